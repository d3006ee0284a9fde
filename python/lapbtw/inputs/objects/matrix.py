"""Graphs from matrices given in Python."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted
from lapbtw.inputs.assemble import GraphFields, assemble_entries
from lapbtw.inputs.matrix_notes import ignored_values_warning, reading_note
from lapbtw.inputs.objects.foreign import is_frame, is_sparse
from lapbtw.inputs.objects.frames import matrix_table
from lapbtw.inputs.square import Square
from lapbtw.inputs.table.alignment import Alignment, align_frame, has_vertex_labels
from lapbtw.inputs.table.ends import seriate_instead
from lapbtw.inputs.table.features import suspect_rectangle
from lapbtw.inputs.table.labels import checked_labels
from lapbtw.inputs.table.matrix_totals import with_figures_doubted, without_totals
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.limits import check_size
from lapbtw.problem.notes import Note

_Entries = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]
"""Rows, columns and values."""


def graph_from_matrix(
    matrix: Any, weighted: bool, labels: Iterable[Hashable] | None, weighing: Weighing
) -> GraphFields:
    """Do the work of `Graph.from_matrix`."""
    if weighing.values == "ratings":
        from lapbtw.inputs.objects.rating_objects import graph_from_chart

        return graph_from_chart(matrix, labels)
    weighted, dense = weighted or weighing.values is not None, not is_sparse(matrix)
    labels = None if labels is None else checked_labels(labels)
    note = reading_note(dense=dense, weighted=weighted, signed=weighing.values == "signed")
    notes = [] if weighing.values == "distances" else [note]
    if is_frame(matrix):
        matrix, alignment = _of_frame(matrix, labels, notes)
    else:
        matrix = _numeric_array(matrix) if dense else matrix
        alignment = _in_order(matrix.shape, labels)
    if dense and (square := _square(matrix, alignment, weighing)) is not None:
        notes += [] if weighted else _warnings(square.telling_values())
        return square.assemble(alignment.labels, notes, weighing, weighted)
    rows, columns, values = (
        _filled(matrix, alignment, weighing, notes) if dense else _stored(matrix, notes)
    )
    places = np.column_stack((alignment.rows[rows], alignment.columns[columns]))

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"entry ({rows[index]}, {columns[index]}): {cause}")

    if not weighted:
        notes += _warnings(values[places[:, 0] != places[:, 1]])
    kept = values if weighted else None
    return assemble_entries(alignment.labels, places, kept, blame, notes, weighing)


def _of_frame(
    frame: Any, labels: Sequence[Hashable] | None, notes: list[str]
) -> tuple[NDArray[Any], Alignment]:
    table = matrix_table(frame)
    table = without_totals(replace(table, columns=_numeric_array(table.columns)))
    table = with_figures_doubted(table)
    if labels is None and has_vertex_labels(table) and (suspicion := suspect_rectangle(table)):
        table = table.noting(suspicion.warning())
    alignment = align_frame(table, labels)
    notes += [*table.notes, *alignment.notes]
    return table.cells, alignment


def _in_order(shape: tuple[int, ...], labels: Sequence[Hashable] | None) -> Alignment:
    if len(shape) != 2 or shape[0] != shape[1]:
        hint = f"; {seriate_instead()}" * (len(shape) == 2)
        raise InputError(f"the matrix must be square, but its shape is {shape}{hint}")
    check_size(shape[0], 0)
    return Alignment.in_order(shape[0], labels)


def _numeric_array(matrix: Any) -> NDArray[Any]:
    with suppress(TypeError, ValueError, OverflowError):
        array = matrix if np.ma.isMaskedArray(matrix) else np.asarray(matrix)
        # NumPy would turn dates and durations into counts of their unit.
        if array.dtype.kind not in "mM":
            return array if array.dtype.kind in "biufc" else array.astype(np.float64)
    raise InputError("the matrix must be a square table of numbers")


def _square(matrix: NDArray[Any], alignment: Alignment, weighing: Weighing) -> Square | None:
    """Return the matrix as a `Square`, if it has a row and a column of plain cells a vertex."""
    vertices = np.arange(len(alignment.labels))
    if matrix.shape != (len(vertices), len(vertices)) or np.ma.isMaskedArray(matrix):
        return None
    for axis, places in enumerate((alignment.rows, alignment.columns)):
        if not np.array_equal(places, vertices):
            matrix = matrix.take(np.argsort(places), axis)
    return Square.of(matrix, weighing)


def _filled(
    matrix: NDArray[Any], alignment: Alignment, weighing: Weighing, notes: list[str]
) -> _Entries:
    """Return the cells that are neither blank nor zero. A distance may be zero."""
    cells = np.asarray(matrix)
    is_blank = np.ma.getmaskarray(matrix) | np.isnan(cells)
    is_proper = alignment.rows[:, None] != alignment.columns
    if blanks := int(np.count_nonzero(is_blank & is_proper)):
        notes.append(f"{counted(blanks, 'blank cell')} (NaN or masked) read as no edge")
    counts = ~is_blank & ((cells != 0) | (is_proper & (weighing.values == "distances")))
    check_size(len(alignment.labels), int(np.count_nonzero(counts)))
    rows, columns = np.nonzero(counts)
    return rows, columns, cells[rows, columns]


def _stored(matrix: Any, notes: list[str]) -> _Entries:
    """Return the stored entries, without the zeros that only fill up a block or a diagonal."""
    check_size(0, matrix.nnz)
    entries = matrix.tocoo()
    is_padded = matrix.format == "dia" or (matrix.format == "bsr" and matrix.blocksize != (1, 1))
    kept = entries.data != 0 if is_padded else slice(None)
    values = entries.data[kept]
    if is_padded and (padding := matrix.nnz - len(values)):
        notes.append(f"{counted(padding, 'zero')} dropped, which the storage format pads with")
    return entries.row[kept], entries.col[kept], values


def _warnings(values: NDArray[Any]) -> list[str]:
    """Return what the pattern hides of the `values` off the diagonal."""
    nonzero = values[values != 0]
    warnings = ignored_values_warning(nonzero, "Graph.from_matrix(matrix, weights=True)")
    if zeros := len(values) - len(nonzero):
        cause = f"the pattern includes {counted(zeros, 'stored zero')}"
        remedy = "if a zero is no edge, call eliminate_zeros() first"
        warnings.append(Note.warning(f"{cause}; {remedy}"))
    return warnings
