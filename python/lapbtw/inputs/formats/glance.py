"""Judging a file's format by its first lines."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.errors import InputError
from lapbtw.inputs.source import Source

HEAD_BYTES = 2**16
"""A file of this size is judged whole."""

HEAD_LINES = 500
"""Of a longer one: enough to rule out chance, and few enough to take milliseconds."""


def is_short(source: Source) -> bool:
    """Tell whether the head is the whole file."""
    return len(source.data) <= HEAD_BYTES


def head(source: Source) -> Source:
    """Return the first whole lines."""
    if is_short(source):
        return source
    *lines, _rest = source.data[:HEAD_BYTES].split(b"\n", HEAD_LINES)
    return replace(source, data=b"".join(line + b"\n" for line in lines))


def doubt(content: str, name: str) -> InputError:
    """Return the error for a text that fits both the format `name` and a table."""
    return InputError(
        f"this may be {content} or a list of edges; say --format {name} or --format edges"
    )
