"""Graphs from matrices given in Python."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.problem.assemble import GraphFields, assemble_entries
from lapbtw.problem.foreign import is_dataframe, is_sparse
from lapbtw.problem.labels import checked_labels
from lapbtw.problem.limits import check_size
from lapbtw.problem.matrix_notes import reading_note


def graph_from_matrix(
    matrix: Any, weighted: bool, labels: Iterable[Hashable] | None
) -> GraphFields:
    """Do the work of `Graph.from_matrix`."""
    if is_dataframe(matrix) and labels is None:
        labels = checked_labels(matrix.index)
        # A table that was read from a file has text for column names even if they are numbers.
        column_of = {str(name): at for at, name in enumerate(matrix.columns)}
        if len(labels) != len(matrix.columns) or sorted(map(str, labels)) != sorted(column_of):
            raise InputError("the DataFrame's rows and columns must have the same labels")
        matrix = matrix.iloc[:, [column_of[str(label)] for label in labels]]
    dense = not is_sparse(matrix)
    if dense:
        matrix = _numeric_array(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix must be square, but its shape is {matrix.shape}")
    n = matrix.shape[0]
    check_size(n, int(np.count_nonzero(matrix)) if dense else matrix.nnz)
    labels = range(n) if labels is None else checked_labels(labels)
    if len(labels) != n:
        raise InputError(f"the matrix has {n:,} rows, but there are {len(labels):,} labels")

    if dense:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    else:
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"entry ({rows[index]}, {columns[index]}): {cause}")

    if dense and (missing := np.flatnonzero(np.isnan(values))).size:
        raise blame(int(missing[0]), "the value is missing (NaN); write 0 for no edge")
    places = np.column_stack((rows, columns)).astype(np.int64)
    note = reading_note(dense=dense, weighted=weighted)
    return assemble_entries(labels, places, values if weighted else None, blame, [note])


def _numeric_array(matrix: Any) -> NDArray[Any]:
    try:
        array = np.asarray(matrix)
        return array if array.dtype.kind in "biufc" else array.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the matrix must be a square table of numbers") from None
