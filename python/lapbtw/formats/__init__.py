"""Reading graphs from files. Each format is a module with an entry in `registry.FORMATS`."""

from lapbtw.formats.registry import FORMATS, read

__all__ = ["FORMATS", "read"]
