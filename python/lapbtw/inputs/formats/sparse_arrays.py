"""The sparse matrices that ``scipy.sparse.save_npz`` writes, in all five layouts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote
from lapbtw.problem.limits import check_size

Arrays = Mapping[str, NDArray[Any]]
_Stored = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]
"""The row, the column and the value of each entry."""


class Entries(NamedTuple):
    """What a square matrix of `n` rows has stored."""

    n: int
    places: NDArray[np.int64]
    values: NDArray[Any]
    notes: list[str]


def is_sparse(arrays: Arrays) -> bool:
    """Tell whether `arrays` are the parts of one matrix."""
    names = set(arrays)
    return {"shape", "data"} <= names and bool(names & {"format", "indptr", "row"})


def entries(arrays: Arrays) -> Entries:
    """Return the stored entries. The zeros that fill up blocks and diagonals are none."""
    shape = _integers(arrays, "shape").tolist()
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        raise InputError(f"the matrix must be square, but its shape is {quote(tuple(shape))}")
    n, layout, data = shape[0], _layout(arrays), arrays["data"]
    check_size(n, 0)
    _require(data.dtype.kind in "biufc", "data")
    # A matrix and its transpose have the same graph, so columns are read as rows.
    readers = {"coo": _coo, "csr": _csr, "csc": _csr, "bsr": _bsr, "dia": _dia}
    if layout not in readers:
        raise InputError(f"unknown sparse layout {quote(layout)}")
    rows, columns, values = readers[layout](arrays, data, n)
    places = np.column_stack((columns, rows) if layout == "csc" else (rows, columns))
    if places.size and not 0 <= places.min() <= places.max() < n:
        raise InputError(f"the sparse matrix is damaged: an entry is outside its {n:,} rows")

    notes = []
    if layout in ("bsr", "dia") and (zeros := data.size - np.count_nonzero(data)):
        notes.append(f"{counted(int(zeros), 'zero')} dropped, as padding of the {layout} layout")
    known = {"_is_array", "format", "shape", "data", "row", "col", "coords"}
    if others := sorted(set(arrays) - known - {"indices", "indptr", "offsets"}):
        notes.append(f"{counted(len(others), 'other array')} ignored, such as {quote(others[0])}")
    return Entries(n, places, values, notes)


def _layout(arrays: Arrays) -> str:
    if "format" not in set(arrays):
        return "csr" if "indptr" in set(arrays) else "coo"
    name = arrays["format"]
    _require(name.size == 1 and name.dtype.kind in "SU", "format")
    return name.tobytes().replace(b"\0", b"").decode(errors="replace")


def _coo(arrays: Arrays, data: NDArray[Any], n: int) -> _Stored:
    if "coords" in set(arrays):
        coordinates = _integers(arrays, "coords", dimensions=2)
        _require(len(coordinates) == 2, "coords")
        rows, columns = coordinates
    else:
        rows, columns = _integers(arrays, "row"), _integers(arrays, "col")
    _require(data.shape == rows.shape == columns.shape, "data")
    return rows, columns, data


def _csr(arrays: Arrays, data: NDArray[Any], n: int) -> _Stored:
    _require(data.ndim == 1, "data")
    starts, columns = _integers(arrays, "indptr"), _integers(arrays, "indices")
    _require(
        len(starts) == n + 1 and starts[0] == 0 and (starts[:-1] <= starts[1:]).all(), "indptr"
    )
    count = int(starts[-1])
    _require(count <= len(columns) == len(data), "indices")
    return np.repeat(np.arange(n), np.diff(starts)), columns[:count], data[:count]


def _bsr(arrays: Arrays, data: NDArray[Any], n: int) -> _Stored:
    _require(data.ndim == 3 and all(side and n % side == 0 for side in data.shape[1:]), "data")
    _, height, width = data.shape
    block_rows, block_columns, _ = _csr(arrays, data[:, 0, 0], n // height)
    _require(((block_columns >= 0) & (block_columns < n // width)).all(), "indices")
    block, row, column = _nonzero(data[: len(block_rows)])
    rows, columns = block_rows[block] * height + row, block_columns[block] * width + column
    return rows, columns, data[block, row, column]


def _dia(arrays: Arrays, data: NDArray[Any], n: int) -> _Stored:
    offsets = _integers(arrays, "offsets")
    _require(data.ndim == 2 and len(data) == len(offsets), "data")
    diagonal, columns = _nonzero(data[:, :n])
    rows = columns - offsets.clip(-n, n)[diagonal]
    inside = (rows >= 0) & (rows < n)
    return rows[inside], columns[inside], data[diagonal, columns][inside]


def _nonzero(data: NDArray[Any]) -> tuple[NDArray[np.intp], ...]:
    check_size(0, int(np.count_nonzero(data)))
    return np.nonzero(data)


def _integers(arrays: Arrays, name: str, dimensions: int = 1) -> NDArray[np.int64]:
    if (array := arrays.get(name)) is None:
        raise InputError(f"the sparse matrix lacks its array {name!r}")
    _require(array.dtype.kind in "iu" and array.ndim == dimensions, name)
    check_size(0, array.size // dimensions)
    return array.astype(np.int64)


def _require(condition: object, name: str) -> None:
    if not condition:
        raise InputError(f"the sparse matrix is damaged: its array {name!r} does not fit")
