"""Tables in Python that could be a matrix or a list of edges."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.matrix_notes import WARNING
from lapbtw.inputs.objects.edge_frames import frame_columns
from lapbtw.inputs.objects.edge_list import is_number
from lapbtw.inputs.objects.edge_objects import graph_from_edges
from lapbtw.inputs.objects.foreign import is_frame, is_sparse
from lapbtw.inputs.objects.matrix import graph_from_matrix
from lapbtw.inputs.objects.matrix_frames import Chart
from lapbtw.inputs.table.columns import WEIGHT, find_ends, simplified
from lapbtw.inputs.weighing import Weighing

_EDGE_WIDTHS = (2, 3)

_IN_DOUBT = (
    "this array or DataFrame could be a matrix or a table of edges; "
    "say which with Graph.from_matrix or Graph.from_edges"
)


def graph_from_object(source: Any, weighing: Weighing) -> GraphFields:
    """Read `source` as a matrix or as edges, whichever it must be, or raise `InputError`."""
    if is_sparse(source):
        return graph_from_matrix(source, False, None, weighing)
    if _is_dense_matrix(source):
        graph = graph_from_matrix(source, False, None, weighing)
        if any(note.startswith(WARNING) for note in graph.notes):
            raise InputError(
                "the matrix's values differ; say whether they count with "
                "Graph.from_matrix(matrix, weights=True) or weights=False"
            )
        return graph
    graph = graph_from_edges(source, None, weighing)
    return graph._replace(notes=(*_doubts(source), *graph.notes))


def _is_dense_matrix(source: Any) -> bool:
    if is_frame(source):
        return _is_matrix_frame(source)
    if not isinstance(source, np.ndarray):
        return _is_nested_square(source) and len(source) > max(_EDGE_WIDTHS)
    if source.dtype.names:
        return False
    if source.ndim != 2 or len(source) <= max(_EDGE_WIDTHS):
        raise InputError(_IN_DOUBT)
    if source.shape[1] not in _EDGE_WIDTHS:
        return True
    # Points in the plane or in space have this shape too.
    if source.dtype.kind == "f" and (np.rint(source[:, :2]) != source[:, :2]).any():
        raise InputError(_IN_DOUBT)
    return False


def _is_matrix_frame(frame: Any) -> bool:
    chart = Chart.of(frame)
    if find_ends(chart.columns) and not chart.is_pivot:
        return False
    if chart.is_labelled:
        return True
    table = frame_columns(frame)
    height, width = chart.cells.shape
    is_named = find_ends(table.names) or any(simplified(name) in WEIGHT for name in table.names)
    if is_named or not all(map(table.is_numeric, range(len(table.names)))):
        return False
    if height == width and width in _EDGE_WIDTHS:
        raise InputError(_IN_DOUBT)
    return bool(height == width)


def _is_nested_square(source: Any) -> bool:
    return isinstance(source, list | tuple) and all(
        (isinstance(row, list | tuple) or (isinstance(row, np.ndarray) and row.ndim == 1))
        and len(row) == len(source)
        and all(map(is_number, row))
        for row in source
    )


def _doubts(source: Any) -> list[str]:
    """Return a note if edges are written as a small matrix would be."""
    if not _is_nested_square(source) or len(source) not in _EDGE_WIDTHS:
        return []
    note = "each row is read as an edge; if this is a matrix, use Graph.from_matrix"
    square = np.array(source, dtype=object)
    if not square.diagonal().any() or (len(square) == 3 and (square == square.T).all()):
        return [f"{WARNING}{note}"]
    return [] if isinstance(source[0], tuple) else [note]
