"""The graphs of NetworkX, igraph and rustworkx."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from lapbtw.errors import InputError, quote
from lapbtw.inputs.objects.edge_attributes import as_attributes, attributed_edges
from lapbtw.inputs.objects.edge_list import Edges
from lapbtw.inputs.objects.foreign import is_igraph, is_networkx
from lapbtw.inputs.table.cells import is_real
from lapbtw.inputs.table.labels import checked_labels

_NAMES = ("name", "_nx_name", "__networkx_node__")
"""The attributes that name a vertex. Conversions from NetworkX leave the last two."""


def network_edges(network: Any) -> Edges:
    """Return the edges of a library's graph, and all its vertices."""
    if is_networkx(network):
        return attributed_edges(list(network.edges(data=True)))._replace(labels=network.nodes)
    if is_igraph(network):
        indices: Sequence[int] = range(network.vcount())
        names = [_name(data) for data in vertex_attributes(network)]
        rows = [(*edge.tuple, edge.attributes()) for edge in network.es]
        notes: list[str] = []
    else:
        indices = list(network.node_indices())
        names = [_name(data) if isinstance(data, Mapping) else data for data in network.nodes()]
        rows, notes = _payload_rows(network.weighted_edge_list())
    label_of = dict(zip(indices, _labels(names, indices, notes), strict=True))
    edges = attributed_edges([(label_of[u], label_of[v], data) for u, v, data in rows])
    return Edges(edges.rows, [*notes, *edges.notes], label_of.values())


def vertex_attributes(network: Any) -> list[Mapping[Any, Any]]:
    """Return the attributes of each vertex, in the order of the labels."""
    if is_networkx(network):
        return [data for _, data in network.nodes(data=True)]
    if is_igraph(network):
        return [vertex.attributes() for vertex in network.vs]
    return [data if isinstance(data, Mapping) else {} for data in network.nodes()]


def _name(attributes: Mapping[Any, Any]) -> Any:
    return next((attributes[key] for key in _NAMES if key in attributes), None)


def _labels(names: list[Any], indices: Sequence[int], notes: list[str]) -> Sequence[Hashable]:
    """Return the `names` if they tell the vertices apart, and else the `indices`."""
    if all(name is None for name in names):
        return indices
    cause = "some have no name"
    if all(name is not None for name in names):
        try:
            return checked_labels(names)
        except InputError as error:
            cause = str(error)
    notes.append(f"the vertices go by their indices: {cause}")
    return indices


def _payload_rows(edges: Sequence[Any]) -> tuple[list[Any], list[str]]:
    """Return rows with attributes for the edges of rustworkx, which may carry any object."""
    payloads = [data for _, _, data in edges if data is not None]
    if payloads and not any(is_real(data) or isinstance(data, Mapping) for data in payloads):
        note = f"the edges' data, such as {quote(payloads[0])}, are no weights and are ignored"
        return [(u, v, {}) for u, v, _ in edges], [note]
    return [(u, v, as_attributes(data)) for u, v, data in edges], []
