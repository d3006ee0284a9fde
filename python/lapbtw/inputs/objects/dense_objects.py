"""Tables in Python that could be a matrix or a list of edges."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.objects.edge_list import Edges, graph_from_rows
from lapbtw.inputs.objects.edge_objects import edges_in, graph_from_edges
from lapbtw.inputs.objects.foreign import is_frame, is_sparse
from lapbtw.inputs.objects.frames import edge_table, matrix_table
from lapbtw.inputs.objects.matrix import graph_from_matrix
from lapbtw.inputs.table.cells import is_real
from lapbtw.inputs.table.ends import SAMPLE_ROWS, condensed_cause, seriate_instead
from lapbtw.inputs.table.features import suspect_edges
from lapbtw.inputs.table.readings import EDGE_WIDTHS, EITHER_OBJECT, is_matrix
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.notes import Note, NoteKind, has_kind


def graph_from_object(source: Any, weighing: Weighing) -> GraphFields:
    """Read `source` as a matrix or as edges, whichever it must be, or raise `InputError`."""
    if is_sparse(source):
        return graph_from_matrix(source, False, None, weighing)
    if weighing.values == "ratings":
        from lapbtw.inputs.objects.rating_objects import is_square_chart

        if is_square_chart(source):
            return graph_from_matrix(source, False, None, weighing)
        return graph_from_edges(source, None, weighing)
    if _is_condensed(source):
        raise InputError(condensed_cause())
    if _is_dense_matrix(source):
        graph = graph_from_matrix(source, False, None, weighing)
        if has_kind(graph.notes, NoteKind.IGNORED_VALUES):
            raise InputError(
                "the matrix's values differ; say whether they count with "
                "Graph.from_matrix(matrix, weights=True) or weights=False"
            )
        return graph
    edges = edges_in(source, ())
    doubts = _doubts(source) or _doubts_of_features(edges, source)
    graph = graph_from_rows(edges, weighing)
    return graph._replace(notes=(*doubts, *graph.notes))


def _is_condensed(source: Any) -> bool:
    """Tell whether `source` is a flat sequence with a number for each pair of some items."""
    is_flat = isinstance(source, list) or (isinstance(source, np.ndarray) and source.ndim == 1)
    if not (is_flat and len(source) > 2 and all(map(is_real, source))):
        return False
    from lapbtw.inputs.dataset.dataset import is_condensed

    return is_condensed(len(source))


def _doubts_of_features(edges: Edges, source: Any) -> list[str]:
    """Return a warning if the edges may be features or points. Refuse those that plainly are."""
    table, rows = edges.table, edges.rows
    if table is None and isinstance(source, list | tuple) and _are_points(rows):
        table = Table(list(zip(*rows, strict=True)))
    suspicion = None if table is None else suspect_edges(table)
    return [suspicion.warning()] if suspicion else []


def _are_points(rows: Any) -> bool:
    """Tell whether `rows` are all two numbers or all three, with floats among the first ends."""
    head = [row for row in rows[:SAMPLE_ROWS] if isinstance(row, list | tuple)]
    if not any(isinstance(cell, float) for row in head for cell in row[:2]):
        return False
    are_numbers = all(isinstance(row, list | tuple) and all(map(is_real, row)) for row in rows)
    return are_numbers and set(map(len, rows)) in ({2}, {3})


def _is_dense_matrix(source: Any) -> bool:
    if is_frame(source):
        return is_matrix(matrix_table(source), lambda: edge_table(source))
    if not isinstance(source, np.ndarray):
        return _is_nested_square(source) and len(source) > max(EDGE_WIDTHS)
    if source.dtype.names:
        return False
    if source.ndim != 2 or len(source) <= max(EDGE_WIDTHS):
        raise InputError(EITHER_OBJECT)
    if source.shape[1] not in EDGE_WIDTHS:
        return True
    # Points in the plane or in space have this shape too.
    if source.dtype.kind == "f" and (np.rint(source[:, :2]) != source[:, :2]).any():
        raise InputError(f"{EITHER_OBJECT}; {seriate_instead()}")
    return False


def _is_nested_square(source: Any) -> bool:
    return isinstance(source, list | tuple) and all(
        (isinstance(row, list | tuple) or (isinstance(row, np.ndarray) and row.ndim == 1))
        and len(row) == len(source)
        and all(map(is_real, row))
        for row in source
    )


def _doubts(source: Any) -> list[str]:
    """Return a note if edges are written as a small matrix would be."""
    if not _is_nested_square(source) or len(source) not in EDGE_WIDTHS:
        return []
    note = "each row is read as an edge; if this is a matrix, use Graph.from_matrix"
    square = np.array(source, dtype=object)
    if not square.diagonal().any() or (len(square) == 3 and (square == square.T).all()):
        return [Note.warning(note)]
    return [] if isinstance(source[0], tuple) else [note]
