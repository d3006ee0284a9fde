"""Whether a table is a matrix or a list of edges.

A reading is accepted if labels or headings confirm it, or else if it accounts for every cell and
no other does. Otherwise the error names the doubt, and what settles it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lapbtw.errors import InputError, option, worded
from lapbtw.inputs.table.alignment import has_vertex_labels
from lapbtw.inputs.table.columns import WEIGHT, find_ends, simplified
from lapbtw.inputs.table.table import Table
from lapbtw.problem.graph import Graph

EDGE_WIDTHS = (2, 3)
"""How many columns a plain list of edges has. A square of such a size may be either kind."""

EITHER_OBJECT = (
    "this array or DataFrame could be a matrix or a table of edges; "
    "say which with Graph.from_matrix or Graph.from_edges"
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


def either_kind() -> str:
    """Return the cause for refusing a file that fits both readings, with the remedy."""
    edges = worded(
        command="--format edges with --columns",
        python="lapbtw.read(path, format='edges', columns=...)",
    )
    return f"this may be a matrix or a list of edges; say {option('format', 'matrix')}, or {edges}"


def chosen_graph(readings: Sequence[Reading], line: int) -> Graph:
    """Return the graph of the one reading that fits a file's table, which begins on `line`."""
    if confirmed := [reading for reading in readings if reading.is_confirmed]:
        return confirmed[0].graph()
    outcomes = list(map(_outcome, readings))
    fits = [outcome for outcome in outcomes if isinstance(outcome, Graph | Doubt)]
    if len(fits) > 1:
        raise InputError(either_kind(), line=line)
    if not outcomes:
        cause = "expected a square matrix, or one whose rows and columns have labels"
        raise InputError(cause, line=line)
    outcome = (fits or outcomes)[0]
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _outcome(reading: Reading) -> Graph | InputError:
    try:
        return reading.graph()
    except InputError as error:
        return error


def is_matrix(as_matrix: Table, as_edges: Callable[[], Table]) -> bool:
    """Tell whether a frame is a matrix, from its table for each of the two readings."""
    if find_ends(as_matrix.names) and not as_matrix.is_pivot:
        return False
    if has_vertex_labels(as_matrix):
        return True
    if as_matrix.height != as_matrix.width:
        return False
    table = as_edges()
    is_named = find_ends(table.names) or any(simplified(name) in WEIGHT for name in table.names)
    if is_named or not all(map(table.is_numeric, range(table.width))):
        return False
    if as_matrix.width in EDGE_WIDTHS:
        raise InputError(EITHER_OBJECT)
    return True
