"""One way to read a sheet."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from lapbtw.errors import InputError
from lapbtw.problem.graph import Graph

EITHER_KIND = (
    "this may be a matrix or a list of edges; say --format matrix, or --format edges with --columns"
)


class Doubt(InputError):
    """The cells fit a reading, but in more ways than one."""


class Reading(NamedTuple):
    """A layout that a sheet may have."""

    graph: Callable[[], Graph]
    """Makes the graph, or raises `InputError` at the first cell that does not fit."""
    is_confirmed: bool
    """Whether labels or headings show that this layout is meant, whatever the other cells hold."""


def refusal(error: InputError, *, is_confirmed: bool) -> Reading:
    """Return a reading that is known to end in `error`."""

    def refuse() -> Graph:
        raise error

    return Reading(refuse, is_confirmed)
