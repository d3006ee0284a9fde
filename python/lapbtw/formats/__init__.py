"""Graphs in files. Each format is a module with an entry in `registry.FORMATS`."""

from lapbtw.formats.reading import read
from lapbtw.formats.registry import FORMATS

__all__ = ["FORMATS", "read"]
