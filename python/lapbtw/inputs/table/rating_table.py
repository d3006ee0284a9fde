"""A relationship chart as a table: a matrix or a triangle of closeness letters, or a pair a row."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

import numpy as np

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.ratings import assemble_ratings, is_rating
from lapbtw.inputs.table.cells import is_blank
from lapbtw.inputs.table.columns import find_ends, find_paired_ends
from lapbtw.inputs.table.grid import is_hollow
from lapbtw.inputs.table.table import Table

_REASONS = re.compile(r"\d[\d\s,;/]*")
"""The numbers of the reasons for a rating, which some charts put in the other triangle."""


def is_unrated(cell: object) -> bool:
    """Tell whether a cell of a chart is blank, a dash or the like."""
    return is_blank(cell) or is_hollow(str(cell))


def graph_of_chart(
    table: Table, labels: Sequence[Hashable], rows: Sequence[int], columns: Sequence[int]
) -> GraphFields:
    """Return the graph of a matrix whose `rows` and `columns` are of the vertices given there."""
    entries = {
        (rows[row], columns[column]): (cell, row)
        for (row, column), cell in np.ndenumerate(table.cells)
        if rows[row] != columns[column] and not is_unrated(cell)
    }
    rated = {pair for pair, (cell, _) in entries.items() if is_rating(cell)}
    kept = [
        (u, v)
        for (u, v), (cell, _) in entries.items()
        if not ((v, u) in rated and _REASONS.fullmatch(str(cell)))
    ]
    notes = ["numbers opposite a rating are taken for its reasons"] * (len(kept) < len(entries))

    def blame(index: int, cause: str) -> InputError:
        return table.blame(entries[kept[index]][1], cause)

    ends, cells = np.array(kept, dtype=np.int64).reshape(-1, 2), [entries[at][0] for at in kept]
    return assemble_ratings(labels, ends, cells, blame, [*table.notes, *notes])


def pair_columns(table: Table) -> tuple[int, int, int]:
    """Return the columns of the two ends and of the rating, in a table with a pair a row."""
    ends = find_ends(table.names) or find_paired_ends(table.names)
    others = [at for at in range(table.width) if at not in (ends or (0, 1))]
    rated = [at for at in others if 2 * sum(map(is_rating, table.columns[at])) >= table.height]
    rated = others if len(others) == 1 else rated
    if len(rated) != 1 or not (ends or rated[0] == 2):
        remedy = f"say {option('columns')}" if table.is_text else "keep only these three"
        kinds = "a chart with the same labels on both sides, or two columns of vertices and one"
        raise table.blame_heading(f"expected {kinds} of ratings; for those, {remedy}")
    return *(ends or (0, 1)), rated[0]


def check_distinct(table: Table, side: Sequence[Hashable]) -> None:
    """Refuse a chart if the labels on this `side` of it repeat."""
    if len(set(side)) < len(side):
        twice = next(label for label in side if side.count(label) > 1)
        raise table.blame_heading(f"the chart has the label {quote(twice)} twice")
