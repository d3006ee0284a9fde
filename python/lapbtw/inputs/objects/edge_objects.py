"""Telling apart the many ways in which edges are held in Python."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, ItemsView, Iterable, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.matrix_notes import WARNING
from lapbtw.inputs.objects.edge_attributes import attributed_edges
from lapbtw.inputs.objects.edge_frames import Columns, column_edges, frame_columns, series_edges
from lapbtw.inputs.objects.edge_list import EDGE_SHAPES, Edges, graph_from_rows
from lapbtw.inputs.objects.edge_mappings import is_weighted_pair, mapping_edges, pair_edges
from lapbtw.inputs.objects.foreign import has_edge_keys, is_frame, is_network, is_series, is_sparse
from lapbtw.inputs.objects.networks import network_edges
from lapbtw.inputs.table.labels import checked_labels
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.limits import MAX_EDGES, check_size


def graph_from_edges(
    source: Any, labels: Iterable[Hashable] | None, weighing: Weighing
) -> GraphFields:
    """Do the work of `Graph.from_edges`."""
    if labels is None:
        return graph_from_rows(_edges(source, ()), weighing)
    labels = checked_labels(labels)
    return graph_from_rows(_edges(source, labels)._replace(labels=labels), weighing)


def _edges(source: Any, labels: Iterable[Hashable]) -> Edges:
    if isinstance(source, np.ndarray):
        return _array_edges(source)
    if is_frame(source):
        return column_edges(frame_columns(source))
    if is_series(source) and source.dtype.kind in "biuf":
        return series_edges(source)
    if is_network(source):
        return network_edges(source)
    # NetworkX's edge views are mappings too, but they are also sets of edges.
    if isinstance(source, Mapping) and not isinstance(source, Set):
        return mapping_edges(source)
    if isinstance(source, str | bytes) or is_sparse(source) or not isinstance(source, Iterable):
        raise InputError(f"expected an iterable of {EDGE_SHAPES}, not {type(source).__name__}")

    rows = list(islice(source, MAX_EDGES + 1))
    check_size(0, len(rows))
    if has_edge_keys(source):
        rows = [(u, v, *data) for u, v, _, *data in rows]
    if rows and all(map(is_weighted_pair, rows)) and rows[0][0] not in labels:
        return _paired_edges(rows, is_certain=isinstance(source, ItemsView))
    edges = _listed_edges(rows) if rows else Edges([])
    if isinstance(source, Mapping) and any(map(_has_weight, source.values())):
        return edges.noting("this view has no weights; give the graph itself to use them")
    return edges


def _has_weight(data: object) -> bool:
    return isinstance(data, Mapping) and "weight" in data


def _array_edges(array: NDArray[Any]) -> Edges:
    if array.dtype.names and array.ndim == 1:
        names = list(array.dtype.names)
        return column_edges(Columns(names, [array[name].tolist() for name in names]))
    if array.size and (array.ndim != 2 or array.shape[1] not in (2, 3)):
        raise InputError(f"an array of edges has 2 or 3 columns, not the shape {array.shape}")
    if np.ma.is_masked(array):
        return column_edges(Columns(list(range(array.shape[1])), array.T.tolist()))
    return Edges(np.asarray(array) if array.size else [])


def _paired_edges(items: list[Any], *, is_certain: bool) -> Edges:
    """Read ``((u, v), weight)``, which could also join a vertex ``(u, v)`` to a number."""
    if is_certain or isinstance(items[0][1], Mapping):
        return pair_edges(items)
    try:
        pairs = {pair for pair, _ in items}
    except TypeError:
        return Edges(items)
    if len(pairs) < len(items):
        cause = "each item joins a vertex (u, v) to a vertex that is a number"
        return Edges(items, [f"{WARNING}{cause}; write (u, v, weight) if weights are meant"])
    return pair_edges(items).noting("read as ((u, v), weight); if pairs are vertices, give labels")


def _listed_edges(rows: list[Any]) -> Edges:
    if all(isinstance(row, Mapping) for row in rows):
        names = list({name: None for row in rows for name in row})
        return column_edges(Columns(names, [[row.get(name) for row in rows] for name in names]))
    if _are_records(rows) and not _has_attributes(rows[0]):
        return column_edges(
            Columns(list(rows[0]._fields), list(map(list, zip(*rows, strict=True))))
        )
    if any(map(_has_attributes, rows)) and all(_has_attributes(r) or _is_bare(r) for r in rows):
        return attributed_edges([(*row[:2], row[-1] if len(row) > 2 else {}) for row in rows])
    if _counts_parallel_edges(rows):
        cause = "the weights look like the keys of a multigraph's edges"
        return Edges(rows, [f"{WARNING}{cause}; if they are, give the graph itself"])
    return Edges(rows)


def _are_records(rows: list[Any]) -> bool:
    """Tell whether `rows` are named tuples of one kind, as `DataFrame.itertuples` yields."""
    fields = getattr(rows[0], "_fields", None)
    return bool(fields) and all(getattr(row, "_fields", None) == fields for row in rows)


def _has_attributes(row: Any) -> bool:
    """Tell whether `row` is ``(u, v, attributes)`` or ``(u, v, key, attributes)``."""
    return isinstance(row, tuple | list) and len(row) in (3, 4) and isinstance(row[-1], dict)


def _is_bare(row: Any) -> bool:
    return isinstance(row, tuple | list) and len(row) == 2


def _counts_parallel_edges(rows: list[Any]) -> bool:
    """Tell whether the third items count 0, 1, 2 and so on for each pair."""
    seen: Counter[Hashable] = Counter()
    try:
        for row in rows:
            if type(row) is not tuple or len(row) != 3 or type(row[2]) is not int:
                return False
            if row[2] != seen[row[:2]]:
                return False
            seen[row[:2]] += 1
    except TypeError:
        return False
    return True
