"""Judging a file's format by its first lines."""

from __future__ import annotations

import re
from dataclasses import replace

from lapbtw.errors import InputError, option
from lapbtw.inputs.source import Source

HEAD_BYTES = 2**16
"""The format of a file of up to this many bytes is judged by all of it."""

HEAD_LINES = 500
"""The lines by which a longer file is judged. More rule out chance better, and take longer."""


def is_short(source: Source) -> bool:
    """Tell whether the head is the whole file."""
    return len(source.data) <= HEAD_BYTES


def head(source: Source) -> Source:
    """Return the first whole lines."""
    if is_short(source):
        return source
    *lines, _rest = source.data[:HEAD_BYTES].split(b"\n", HEAD_LINES)
    return replace(source, data=b"".join(line + b"\n" for line in lines))


def after_preamble(source: Source, item: re.Pattern[bytes]) -> int:
    """Return where the items at the start of the file end, such as blanks and comments.

    In one pattern with what follows, the items would backtrack, and a possessive repeat of them
    is faulty in early releases of Python 3.11.
    """
    items, at = re.compile(b"(?:%b){1,256}" % item.pattern), 0
    while found := items.match(source.data, at):
        at = found.end()
    return at


def doubt(content: str, name: str) -> InputError:
    """Return the error for a text that fits both the format `name` and a table."""
    remedy = f"say {option('format', name, 'edges')}"
    return InputError(f"this may be {content} or a list of edges; {remedy}")
