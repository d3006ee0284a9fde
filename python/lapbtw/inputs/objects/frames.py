"""Data frames of pandas, Polars and Arrow as a `Table`."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.inputs.objects.foreign import is_dataframe
from lapbtw.inputs.table.alignment import is_default
from lapbtw.inputs.table.columns import find_ends
from lapbtw.inputs.table.ends import are_twins
from lapbtw.inputs.table.table import Column, Table


def edge_table(frame: Any) -> Table:
    """Return a frame's columns, with its index if that holds ends of the edges."""
    if not is_dataframe(frame):
        columns = eager(frame).to_dict(as_series=False)
        return Table(list(columns.values()), list(columns))
    body = Table([column_cells(column) for _, column in frame.items()], list(frame.columns))
    if find_ends(body.names):
        return body
    levels = list(frame.index.names)
    if not find_ends([*levels, *body.names]):
        has_own_ends = body.width > 1 and (
            None in levels or are_twins(body, 0, 1) or not body.is_numeric(0)
        )
        if len(levels) != 2 or has_own_ends:
            return body
        levels = ["source", "target"]
    index = [frame.index.get_level_values(at).tolist() for at in range(len(levels))]
    return Table([*index, *body.columns], [*levels, *body.names])


def matrix_table(frame: Any) -> Table:
    """Return a frame's cells as one array, with NaN for blanks, and the labels of both axes.

    A first column of labels stands in for an index.
    """
    if is_dataframe(frame):
        if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:
            frame = frame.droplevel(0, axis=1)
        cells, rows = frame.to_numpy(), list(frame.index)
        if cells.dtype == object:
            cells = np.where(frame.isna().to_numpy(), np.nan, cells)
        is_pivot = frame.index.name is not None and frame.columns.name is not None
    else:
        frame = eager(frame)
        cells, rows, is_pivot = frame.to_numpy(), list(range(len(frame))), False
    columns = list(frame.columns)
    if not is_pivot and is_default(rows) and _begins_with_labels(cells, columns):
        return Table(cells.T[1:], columns[1:], cells[:, 0].tolist())
    return Table(cells.T, columns, rows, is_pivot=is_pivot)


def eager(frame: Any) -> Any:
    """Return a table of Polars or Arrow as a Narwhals DataFrame."""
    import narwhals

    table = narwhals.from_native(frame)
    return table.collect() if isinstance(table, narwhals.LazyFrame) else table


def column_cells(column: Any) -> Column:
    """Return a pandas column. Of its several markers for a blank, only NaN and None remain."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return np.asarray(column)
    cells = column.astype(object).to_numpy()
    return list(np.where(column.isna().to_numpy(), np.array(None), cells))


def _begins_with_labels(cells: NDArray[Any], columns: list[Any]) -> bool:
    if not cells.size or is_default(columns) or any(isinstance(c, str) for c in cells[0, 1:]):
        return False
    first, others = set(map(str, cells[:, 0].tolist())), set(map(str, columns[1:]))
    if len(columns) == len(cells) + 1 and first == others:
        return True
    return all(isinstance(cell, str) for cell in cells[:, 0]) and bool(first & others)
