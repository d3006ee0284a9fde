"""Edges from mappings: of pairs to weights, or of vertices to their neighbours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from lapbtw.errors import InputError, quote
from lapbtw.inputs.objects.edge_attributes import as_attributes, attributed_edges
from lapbtw.inputs.objects.edge_list import Edges, labels_of, table_edges
from lapbtw.inputs.table.cells import is_real
from lapbtw.inputs.table.columns import find_ends
from lapbtw.inputs.table.table import Table


def mapping_edges(mapping: Mapping[Any, Any]) -> Edges:
    """Return the edges of a mapping of pairs, of neighbours or of named columns."""
    items = list(mapping.items())
    if all(map(is_weighted_pair, items)):
        return pair_edges(items)
    for key, value in items:
        if not isinstance(value, Collection) or isinstance(value, str | bytes):
            raise InputError(
                "a mapping gives each pair (u, v) a weight or each vertex its neighbours, "
                f"but this one gives {quote(key)} the value {quote(value)}"
            )
    if _may_be_columns(mapping):
        if find_ends(list(mapping)):
            return table_edges(Table(list(map(_cells, mapping.values())), list(mapping)))
        if len(mapping) <= 3 and not _names_a_key(mapping):
            raise InputError(
                "this mapping could hold columns or neighbours; name the columns 'source' and "
                "'target', or give every vertex a key"
            )
    return _adjacency_edges(mapping)


def is_weighted_pair(item: Any) -> bool:
    """Return whether `item` is ``((u, v), weight)``, or has attributes in the weight's place."""
    if not (isinstance(item, tuple | list) and len(item) == 2 and _is_pair(item[0])):
        return False
    data = item[1]
    # Vertices may be pairs too, but then their neighbours are not named by text.
    return is_real(data) or (isinstance(data, Mapping) and all(isinstance(k, str) for k in data))


def pair_edges(items: Sequence[Any]) -> Edges:
    """Return the edges of `items` that pass `is_weighted_pair`."""
    return attributed_edges([(*pair, as_attributes(data)) for pair, data in items])


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | frozenset) and len(value) == 2


def _cells(column: Any) -> list[Any]:
    return list(column.values() if isinstance(column, Mapping) else column)


def _may_be_columns(mapping: Mapping[Any, Any]) -> bool:
    heights = set(map(len, mapping.values()))
    is_named = all(isinstance(key, str) for key in mapping)
    return is_named and len(mapping) > 1 and len(heights) == 1 and heights != {0}


def _names_a_key(mapping: Mapping[Any, Any]) -> bool:
    return any(isinstance(v, str) and v in mapping for _, v, _ in _arcs(mapping))


def _adjacency_edges(mapping: Mapping[Any, Any]) -> Edges:
    """Take an edge once if all are listed alike at both ends. If not, each listing counts."""

    def blame(_: int, cause: str) -> InputError:
        return InputError(f"among the neighbours, {cause}")

    rows, notes, *_ = attributed_edges(list(_arcs(mapping)))
    labels = labels_of([*mapping, *(row[1] for row in rows)], blame)
    if all(is_real(weight) for row in rows for weight in row[2:]):
        listed = Counter(map(tuple, rows))
        if all(listed[v, u, *weight] == count for (u, v, *weight), count in listed.items()):
            index = {label: at for at, label in enumerate(labels)}
            rows = [row for row in rows if index[row[0]] <= index[row[1]]]
    return Edges(rows, notes, labels)


def _arcs(mapping: Mapping[Any, Any]) -> Iterator[tuple[Any, Any, Mapping[Any, Any]]]:
    has_pair_labels = any(map(_is_pair, mapping))
    for u, neighbours in mapping.items():
        if isinstance(neighbours, Mapping):
            for v, data in neighbours.items():
                yield from ((u, v, each) for each in _parallel(as_attributes(data)))
            continue
        for v in neighbours:
            is_weighted = isinstance(v, tuple | list) and len(v) == 2 and is_real(v[1])
            yield (u, v[0], {"weight": v[1]}) if is_weighted and not has_pair_labels else (u, v, {})


def _parallel(data: Mapping[Any, Any]) -> Collection[Mapping[Any, Any]]:
    """Return the attributes of each edge between two vertices: a multigraph has them by key."""
    is_keyed = data and all(isinstance(value, Mapping) for value in data.values())
    return data.values() if is_keyed else [data]
