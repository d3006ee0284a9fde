"""Data frames of pandas, Polars and Arrow as a `Table`."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.inputs.objects.foreign import is_dataframe
from lapbtw.inputs.table.alignment import is_default
from lapbtw.inputs.table.columns import find_ends, find_paired_ends, is_numbering
from lapbtw.inputs.table.ends import are_twins
from lapbtw.inputs.table.grid import ROW_AXIS
from lapbtw.inputs.table.table import Column, Table

_SAVED_INDEX = re.compile(r"__index_level_\d+__")
"""What Arrow and Parquet call a level of a pandas index that has no name."""


def edge_table(frame: Any) -> Table:
    """Return a frame's columns, with its index if that holds ends of the edges."""
    if is_dataframe(frame):
        body = Table([column_cells(column) for _, column in frame.items()], list(frame.columns))
        levels = list(frame.index.names)
        index = (frame.index.get_level_values(at).tolist() for at in range(len(levels)))
    else:
        columns = eager(frame).to_dict(as_series=False)
        saved = {name: columns.pop(name) for name in index_columns(frame, list(columns))}
        body = Table(list(columns.values()), list(columns))
        levels = [None if _SAVED_INDEX.fullmatch(name) else name for name in saved]
        index = (cells for cells in saved.values())
    if find_ends(body.names):
        return body
    names = [*levels, *body.names]
    is_paired = len(levels) == 1 and 0 in (find_paired_ends(names) or ())
    if not (find_ends(names) or is_paired):
        has_own_ends = body.width > 1 and (
            None in levels or are_twins(body, 0, 1) or not body.is_numeric(0)
        )
        if len(levels) != 2 or has_own_ends:
            return body
        levels = ["source", "target"]
    return Table([*index, *body.columns], [*levels, *body.names])


def matrix_table(frame: Any) -> Table:
    """Return a frame's cells as one array, with NaN for blanks, and the labels of both axes.

    A first column of labels stands in for an index.
    """
    table, first = _pandas_matrix(frame) if is_dataframe(frame) else _narwhals_matrix(frame)
    if table.is_pivot or not is_default(table.row_labels) or not table.cells.size:
        return table
    # The first column comes apart from the cells, where blanks turn integers into floats.
    labels, (corner, *names) = first(), table.names
    if is_default(table.names) or any(isinstance(cell, str) for cell in table.cells[0, 1:]):
        return table
    rows, columns = set(map(str, labels)), set(map(str, names))
    labelled = Table(table.columns[1:], names, labels, corner=str(corner))
    if len(names) == len(labels) and rows == columns:
        return labelled
    if all(isinstance(label, str) for label in labels) and rows & columns:
        return replace(labelled, is_pivot=bool(ROW_AXIS.fullmatch(labelled.corner)))
    if _is_pivot_of_numbers(labelled) and rows & columns:
        return replace(labelled, names=list(map(int, names)), is_pivot=True)
    return table


def _is_pivot_of_numbers(table: Table) -> bool:
    """Tell a pivot with integers for labels from edges under 0, 1, 2 beside a saved index."""
    names, rows = list(map(str, table.names)), table.row_labels
    if len(names) < 2 or table.corner.isdecimal() or not all(map(str.isdecimal, names)):
        return False
    is_indexed = is_numbering(names) and len(names) <= 3 and not ROW_AXIS.fullmatch(table.corner)
    return not is_indexed and all(type(row) is int for row in rows) and len(set(rows)) == len(rows)


def _pandas_matrix(frame: Any) -> tuple[Table, Callable[[], list[Any]]]:
    """Return a pandas frame as a matrix, and a function that lists its first column."""
    if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:
        frame = frame.droplevel(0, axis=1)
    cells, axes = frame.to_numpy(), [frame.index.name, frame.columns.name]
    if cells.dtype == object:
        cells = np.where(frame.isna().to_numpy(), np.nan, cells)
    titles = ["" if name is None else str(name) for name in axes]
    table = Table(cells.T, list(frame.columns), list(frame.index), corner=titles[0], titles=titles)
    return replace(table, is_pivot=None not in axes), lambda: frame.iloc[:, 0].tolist()


def _narwhals_matrix(native: Any) -> tuple[Table, Callable[[], list[Any]]]:
    """Return a table of Polars or Arrow as a matrix, and a function that lists its first column."""
    frame = eager(native)
    index = index_columns(native, frame.columns)
    names = [name for name in frame.columns if name not in index]
    rows = frame[index[0]].to_list() if len(index) == 1 else list(range(len(frame)))
    columns = [narwhals_cells(frame[name]) for name in names]
    cells = np.array(columns).reshape(len(names), len(rows))
    return Table(cells, names, rows, corner="".join(index)), lambda: frame[names[0]].to_list()


def index_columns(frame: Any, names: list[str]) -> list[str]:
    """Return those `names` of a Polars or Arrow table under which pandas has saved its index."""
    metadata = getattr(frame.schema, "pandas_metadata", None) if hasattr(frame, "num_rows") else {}
    saved = (metadata or {}).get("index_columns", [])
    return [name for name in names if name in saved or _SAVED_INDEX.fullmatch(name)]


def narwhals_cells(column: Any) -> NDArray[Any]:
    """Return a column of Polars or Arrow, as Python objects unless NumPy has its type of number."""
    if re.fullmatch(r"U?Int(8|16|32|64)|Float(32|64)", str(column.dtype)):
        return np.asarray(column.to_numpy())
    return np.fromiter(column.to_list(), object, len(column))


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
