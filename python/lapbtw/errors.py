"""The one exception for bad input, and helpers that word its messages."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from typing import TypeAlias

from lapbtw.display import printable


class InputError(ValueError):
    """A graph, a file or a setting cannot be used. Prints as ``file:line: cause``.

    Attributes
    ----------
    cause
        What is wrong.
    file
        The file at fault, if there is one.
    line
        The line at fault, counted from 1, if there is one.
    """

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        message = f"{place}: {self.cause}" if place else self.cause
        return printable(message)


Blame: TypeAlias = Callable[[int, str], InputError]
"""Makes the error for an item's index and a cause.

Checks run on arrays and know only indices. The caller knows the line or edge behind each.
"""


def quote(value: object) -> str:
    """Return `value` as a message shows it: like `repr`, but never long."""
    return reprlib.repr(value)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """Return a count with its noun, such as ``1 loop`` or ``2,000 loops``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
