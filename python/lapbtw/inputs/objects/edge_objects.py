"""Telling apart the many ways in which edges are held in Python."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, ItemsView, Iterable, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.objects.edge_attributes import attributed_edges
from lapbtw.inputs.objects.edge_list import EDGE_SHAPES, Edges, graph_from_rows, table_edges
from lapbtw.inputs.objects.edge_mappings import is_weighted_pair, mapping_edges, pair_edges
from lapbtw.inputs.objects.foreign import has_edge_keys, is_frame, is_network, is_series, is_sparse
from lapbtw.inputs.objects.frames import edge_table
from lapbtw.inputs.objects.networks import network_edges
from lapbtw.inputs.table.labels import checked_labels
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.limits import MAX_EDGES, check_size
from lapbtw.problem.notes import Note


def graph_from_edges(
    source: Any, labels: Iterable[Hashable] | None, weighing: Weighing
) -> GraphFields:
    """Do the work of `Graph.from_edges`."""
    labels, edges = None if labels is None else checked_labels(labels), None
    if weighing.values == "ratings":
        from lapbtw.inputs.objects.rating_objects import rated_pairs

        edges = rated_pairs(source)
    edges = edges or edges_in(source, labels or ())
    return graph_from_rows(edges if labels is None else edges._replace(labels=labels), weighing)


def edges_in(source: Any, labels: Iterable[Hashable]) -> Edges:
    """Return the rows of any container of edges. The caller's `labels` settle some doubts."""
    if isinstance(source, np.ndarray):
        return _array_edges(source)
    if is_frame(source):
        return table_edges(edge_table(source))
    if is_series(source) and source.dtype.kind in "biuf":
        return _series_edges(source)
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


def _series_edges(series: Any) -> Edges:
    """Return the edges of a pandas Series of numbers that has pairs for its index."""
    filled = series.dropna()
    if series.index.nlevels > 2:
        edges = table_edges(edge_table(filled.to_frame("weight")))
    elif all(isinstance(pair, tuple | frozenset) and len(pair) == 2 for pair in filled.index):
        edges = Edges([(*pair, weight) for pair, weight in filled.items()])
    else:
        raise InputError("a Series of weights needs pairs (u, v) for its index, as groupby gives")
    blanks = len(series) - len(filled)
    return edges.noting(f"{counted(blanks, 'blank value')} read as no edge") if blanks else edges


def _array_edges(array: NDArray[Any]) -> Edges:
    if array.dtype.names and array.ndim == 1:
        names = list(array.dtype.names)
        return table_edges(Table([array[name].tolist() for name in names], names))
    if array.size and (array.ndim != 2 or array.shape[1] not in (2, 3)):
        raise InputError(f"an array of edges has 2 or 3 columns, not the shape {array.shape}")
    if np.ma.is_masked(array):
        return table_edges(Table(array.T.tolist(), range(array.shape[1])))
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
        return Edges(items, [Note.warning(f"{cause}; write (u, v, weight) if weights are meant")])
    return pair_edges(items).noting("read as ((u, v), weight); if pairs are vertices, give labels")


def _listed_edges(rows: list[Any]) -> Edges:
    if all(isinstance(row, Mapping) for row in rows):
        return table_edges(Table.of_records(rows))
    if _are_records(rows) and not _has_attributes(rows[0]):
        return table_edges(Table(list(map(list, zip(*rows, strict=True))), rows[0]._fields))
    if any(map(_has_attributes, rows)) and all(_has_attributes(r) or _is_bare(r) for r in rows):
        return attributed_edges([(*row[:2], row[-1] if len(row) > 2 else {}) for row in rows])
    if _counts_parallel_edges(rows):
        cause = "the weights look like the keys of a multigraph's edges"
        return Edges(rows, [Note.warning(f"{cause}; if they are, give the graph itself")])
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
