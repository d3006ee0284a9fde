"""The exception for bad input, the warning for doubtful input, and helpers that word them."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from lapbtw.display import printable

_is_command = ContextVar("is_command", default=False)
_is_for_frames = ContextVar("is_for_frames", default=False)

_TAKEN_EVERYWHERE = ("values", "repeats")
"""The options of `read` that `solve` and `cost` take too, for a file or any other graph."""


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


class InputWarning(UserWarning):
    """An input was read, but may not be the graph or the table that was meant.

    Its text is also among the `notes`, after ``warning:``. To refuse such input, call
    ``warnings.simplefilter("error", lapbtw.InputWarning)``.
    """


Blame: TypeAlias = Callable[[int, str], InputError]
"""Makes the error for an item's index and a cause.

Checks run on arrays and know only indices. The caller knows the line or edge behind each.
"""


def quote(value: object) -> str:
    """Return `value` as a message shows it: like `repr`, but never long."""
    return reprlib.repr(value)


def quote_all(values: Sequence[object]) -> str:
    """Return the first few `values` as a message lists them."""
    return ", ".join(map(quote, values[:4])) + ", ..." * (len(values) > 4)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """Return a count with its noun, such as ``1 loop`` or ``2,000 loops``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


@contextmanager
def wording_for_command() -> Iterator[None]:
    """Have the notes and errors that arise in a ``with`` block name flags, and not keywords."""
    token = _is_command.set(True)
    try:
        yield
    finally:
        _is_command.reset(token)


@contextmanager
def wording_for_frames() -> Iterator[None]:
    """Have the remedies in a ``with`` block name pandas' reader, for a caller that takes frames."""
    token = _is_for_frames.set(True)
    try:
        yield
    finally:
        _is_for_frames.reset(token)


def worded(*, command: str, python: str) -> str:
    """Return the wording of a remedy that suits the caller. Call this when the fault is found."""
    return command if _is_command.get() else python


def option(name: str, *choices: object) -> str:
    """Return a reading option as the caller would type it, with each of the `choices` for it.

    ``option("header", False)`` is ``--no-header`` for the command. For Python it is
    ``lapbtw.read(path, header=False)``, since `solve` has no such keyword.
    """
    return " or ".join(
        worded(command=_flag(name, choice), python=_keyword(name, choice))
        for choice in choices or [...]
    )


def _flag(name: str, value: object) -> str:
    if value is ... or isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {','.join(map(str, value)) if isinstance(value, list) else value}"


def _keyword(name: str, value: object) -> str:
    keyword = f"{name}={'...' if value is ... else repr(value)}"
    if _is_for_frames.get():
        if name == "decimal":
            keyword += f", thousands={'.' if value == ',' else ','!r}"
        return f"seriate(pandas.read_csv(path, {keyword}))"
    return keyword if name in _TAKEN_EVERYWHERE else f"lapbtw.read(path, {keyword})"
