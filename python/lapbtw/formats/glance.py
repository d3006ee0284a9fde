"""Judging a file's format by its first lines."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.errors import InputError
from lapbtw.formats.source import Source

HEAD_BYTES = 2**16
"""Enough lines to rule out chance, and few enough to take milliseconds."""


def is_short(source: Source) -> bool:
    """Tell whether the head is the whole file."""
    return len(source.data) <= HEAD_BYTES


def head(source: Source) -> Source:
    """Return the first whole lines."""
    if is_short(source):
        return source
    return replace(source, data=source.data[: source.data.rfind(b"\n", 0, HEAD_BYTES) + 1])


def doubt(content: str, name: str) -> InputError:
    """Return the error for a text that fits both the format `name` and a table."""
    return InputError(
        f"this may be {content} or a list of edges; say --format {name} or --format edges"
    )
