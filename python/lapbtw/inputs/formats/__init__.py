"""Graphs in files. Each format is a module with an entry in `registry.FORMATS`."""

from lapbtw.inputs.formats.registry import FORMATS

__all__ = ["FORMATS"]
