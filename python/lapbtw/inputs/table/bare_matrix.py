"""Whether a file's square of values, with labels on one side or none, is a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import is_number, labels_of, unguarded
from lapbtw.inputs.table.columns import find_ends
from lapbtw.inputs.table.grid import (
    graph_of_grid,
    has_hollow_diagonal,
    is_hollow,
    is_symmetric,
    may_be_shifted,
)
from lapbtw.inputs.table.readings import Reading, either_kind, refusal
from lapbtw.inputs.table.table import Table

MIN_PLAIN_SIZE = 6
"""From this many rows on, a square of numbers is a matrix whatever it holds."""

WITHOUT_DIAGONAL = (
    "cannot tell whether the triangle includes the diagonal; "
    "write zeros there, or label both the rows and the columns"
)


def find(table: Table, options: ReadOptions) -> Reading | None:
    """Return the reading as a matrix, unless the square is plainly something else."""
    if (size := table.height) < 2 - (options.format == "matrix"):
        return None
    names: Sequence[str] = next(filter(any, (table.row_labels, table.names)), [])
    labels = labels_of(map(unguarded, names)) or range(1, size + 1)
    if len(set(labels)) < size or (find_ends(table.names) and not is_symmetric(table)):
        return None
    graph = partial(graph_of_grid, table, labels, range(size), options)
    if may_be_shifted(table) and size > 2:
        return refusal(table.blame_heading(WITHOUT_DIAGONAL), is_confirmed=False)
    if options.format == "matrix" or size >= MIN_PLAIN_SIZE:
        return Reading(graph, is_confirmed=True)
    if _has_the_looks(table):
        diagonal = list(filter(None, table.cells.diagonal()))
        has_marks = not (diagonal and all(map(is_number, diagonal)))
        is_unlike_edges = size > 3 or (size == 3 and (has_marks or any(table.row_labels)))
        return Reading(graph, is_confirmed=is_unlike_edges)
    return refusal(table.blame_heading(either_kind()), is_confirmed=False) if size > 3 else None


def _has_the_looks(table: Table) -> bool:
    """Tell whether a small square is unlikely to be a list of edges."""
    is_binary = all(cell == "1" or is_hollow(cell) for cell in table.cells.flat)
    is_uniform = len(set(table.cells.diagonal())) == 1
    is_mirrored = is_symmetric(table) and (table.height > 3 or is_uniform)
    return has_hollow_diagonal(table) or (table.height > 2 and (is_binary or is_mirrored))
