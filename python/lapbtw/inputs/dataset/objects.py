"""Arrays, nested lists and data frames as a `Dataset`, and the same objects reordered."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.dataset.dataset import Dataset
from lapbtw.inputs.objects.foreign import is_dataframe, is_frame, is_series, is_sparse
from lapbtw.inputs.objects.frames import column_cells, eager, index_columns, narwhals_cells
from lapbtw.inputs.table.table import Table


def dataset_of(data: Any) -> Dataset:
    """Return the numbers in a Python object, or raise `InputError`."""
    if is_dataframe(data):
        return _of_pandas(data)
    if is_frame(data):
        return _of_narwhals(data)
    cells = _array(data)
    if cells.dtype.kind in "biuf":
        return Dataset.of_array(np.asarray(np.ma.filled(cells.astype(np.float64), np.nan)))
    if cells.ndim != 2 or cells.dtype.kind not in "OU":
        raise InputError(
            "expected a data frame, a path, or an array of real numbers with rows of one length, "
            f"not this {type(data).__name__}"
        )
    return Dataset.of(Table(cells.T.tolist()))


def reordered(data: Any, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Any:
    """Return an object of the type of `data`, with the rows and columns at these indices."""
    if is_dataframe(data):
        return data.iloc[rows, columns]
    if is_frame(data):
        frame = eager(data)
        table = frame[rows.tolist(), :].select(frame.columns[at] for at in columns).to_native()
        return table.lazy() if hasattr(data, "collect") else table
    if is_sparse(data):
        return data.tocsr()[rows][:, columns].asformat(data.format)
    if (cells := _array(data)).ndim == 1:
        return _reordered_vector(data, cells, rows)
    if isinstance(data, list | tuple):
        return type(data)([data[row][at] for at in columns] for row in rows)
    return cells[np.ix_(rows, columns)]


def _reordered_vector(data: Any, cells: NDArray[Any], order: NDArray[np.intp]) -> Any:
    from scipy.spatial.distance import squareform

    square = squareform(np.arange(len(cells)))
    taken = squareform(square[np.ix_(order, order)], checks=False)
    if is_series(data):
        return data.iloc[taken]
    return type(data)(data[at] for at in taken) if isinstance(data, list | tuple) else cells[taken]


def _array(data: Any) -> NDArray[Any]:
    if is_sparse(data):
        return np.asarray(data.toarray())
    try:
        cells = np.asanyarray(data)
    except ValueError:
        raise InputError("the rows of the table differ in length") from None
    # NumPy makes text of all cells if one is text.
    return np.array(data, dtype=object) if cells.dtype.kind == "U" else cells


def _of_pandas(frame: Any) -> Dataset:
    columns = [column for _, column in frame.items()]
    is_counted = frame.index.name is None and _labels(frame.index) == list(range(len(frame)))
    labels = () if is_counted else _labels(frame.index)
    names = _labels(frame.columns)
    if names == list(range(len(names))) and frame.columns.name is None and is_counted:
        names = []
    categories = [at for at, column in enumerate(columns) if column.dtype.name == "category"]
    return Dataset.of(Table(list(map(column_cells, columns)), names, labels), categories=categories)


def _labels(index: Any) -> list[Any]:
    """Return the labels of a pandas index, with None for each of its markers for a blank."""
    flat = index.to_flat_index()
    return [None if blank else label for label, blank in zip(flat, flat.isna(), strict=True)]


def _of_narwhals(native: Any) -> Dataset:
    import narwhals

    frame = eager(native)
    columns, index = list(frame.iter_columns()), index_columns(native, frame.columns)
    cells = [
        narwhals_cells(column) if column.dtype.is_numeric() else column.to_list()
        for column in columns
    ]
    kinds = (narwhals.Categorical, narwhals.Enum)
    categories = [
        at for at, column in enumerate(columns) if column.dtype in kinds or column.name in index
    ]
    labels = frame[index[0]].to_list() if len(index) == 1 else ()
    return Dataset.of(Table(cells, frame.columns, labels), categories=categories)
