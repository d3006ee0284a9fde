"""Relationship charts in Python: a square of closeness letters, or rated pairs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.objects.edge_list import Edges
from lapbtw.inputs.objects.foreign import is_dataframe, is_frame, is_series
from lapbtw.inputs.objects.frames import column_cells, edge_table
from lapbtw.inputs.table.labels import checked_labels
from lapbtw.inputs.table.rating_table import check_distinct, graph_of_chart, pair_columns
from lapbtw.inputs.table.readings import EDGE_WIDTHS
from lapbtw.inputs.table.table import Table


def is_square_chart(source: Any) -> bool:
    """Tell a matrix of ratings from rated pairs."""
    if is_frame(source):
        table = _frame_table(source)
        return not set(table.names).isdisjoint(table.row_labels) and (
            table.width > max(EDGE_WIDTHS) or any(isinstance(name, str) for name in table.names)
        )
    return (
        isinstance(source, list | tuple | np.ndarray)
        and getattr(source, "ndim", 2) == 2
        and len(source) > max(EDGE_WIDTHS)
        and all(isinstance(row, list | tuple | np.ndarray) for row in source)
        and all(len(row) == len(source) for row in source)
    )


def graph_from_chart(matrix: Any, labels: Iterable[Hashable] | None) -> GraphFields:
    """Do the work of `Graph.from_matrix` for ratings. A frame is matched by its labels."""
    if is_frame(matrix):
        table = _frame_table(matrix)
        if set(table.names).isdisjoint(table.row_labels):
            raise InputError("the rows and the columns of the chart must have the same labels")
    else:
        cells = np.array(matrix, dtype=object)
        if cells.ndim != 2 or len(cells) != len(cells.T):
            raise InputError("the chart must be a square table of ratings")
        table = Table(cells.T, range(len(cells)), range(len(cells)))
    check_distinct(table, table.row_labels)
    check_distinct(table, table.names)
    index = {name: at for at, name in enumerate(dict.fromkeys([*table.row_labels, *table.names]))}
    names = checked_labels(index if labels is None else labels)
    if len(names) != len(index):
        raise InputError(f"got {len(names):,} labels for a chart of {len(index):,} vertices")
    if labels is not None and set(names) == set(index) and is_frame(matrix):
        index = {name: at for at, name in enumerate(names)}
    sides = ([index[name] for name in side] for side in (table.row_labels, table.names))
    return graph_of_chart(table, names, *sides)


def _frame_table(frame: Any) -> Table:
    """Return a frame's cells. A first column of labels stands in for an index."""
    if is_dataframe(frame):
        columns = [column_cells(column) for _, column in frame.items()]
        names, rows = list(frame.columns), list(frame.index)
    else:
        table = edge_table(frame)
        columns, names, rows = list(table.columns), list(table.names), []
    if columns and set(names).isdisjoint(rows) and set(columns[0]) == set(names[1:]):
        rows, columns, names = list(columns[0]), columns[1:], names[1:]
    return Table(np.array(columns, dtype=object), names, rows)


def rated_pairs(source: Any) -> Edges | None:
    """Return the triples of a frame, or of a mapping from pairs to ratings; else None."""
    if is_frame(source):
        table = edge_table(source)
        return Edges(list(zip(*(table.columns[at] for at in pair_columns(table)), strict=True)))
    if isinstance(source, Mapping) or is_series(source):
        items = list(source.items())
        if all(isinstance(pair, tuple | frozenset) and isinstance(r, str) for pair, r in items):
            return Edges([(*pair, rating) for pair, rating in items])
    return None
