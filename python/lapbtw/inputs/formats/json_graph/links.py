"""A list of edges, as pairs or as records, and perhaps a list of nodes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.json_graph.values import attributes_of, flattened, name_of
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.columns import find_column, find_ends
from lapbtw.problem.graph import Graph

_IDENTIFIERS = ("id", "key", "name", "label")

_Edge = tuple[Any, Any, dict[str, str]]
"""The two ends of an edge as JSON has them, and its attributes."""


def ends_among(keys: Sequence[Any], options: ReadOptions) -> tuple[Any, Any] | None:
    """Return the keys of an edge's two ends, if they are named or usual."""
    if options.columns is not None:
        u, v = (find_column(keys, len(keys), wanted) for wanted in options.columns[:2])
        return keys[u], keys[v]
    if found := find_ends(keys):
        return keys[found[0]], keys[found[1]]
    return next((pair for pair in (("u", "v"), ("v", "w")) if all(k in keys for k in pair)), None)


def graph(nodes: Any, links: list[Any], options: ReadOptions, *, keeps_ids: bool = False) -> Graph:
    """Return the graph. Names replace identifiers that are mere numbers, unless it `keeps_ids`."""
    builder = Builder(("weight", "value"))
    if links and isinstance(links[0], list) and find_ends(header := links[0]):
        links = records(header, links[1:])
    edges = [_edge(link, options) for link in links]
    fields = _node_fields(nodes)
    ids = _identifiers(fields)

    if by_place := _are_by_place(edges, fields, ids):
        builder.notes.append("the links name nodes by their place in the list, from 0")
    for name in map(str, range(len(ids))) if by_place else ids:
        builder.declare(name, None)
    for u, v, attributes in edges:
        if not ids:
            builder.mention(name_of(u), name_of(v))
        builder.connect(name_of(u), name_of(v), attributes, None)

    names = ids if by_place else []
    if not keeps_ids and all(re.fullmatch(r"n?\d+", name) for name in ids):
        names = _column(fields, "name", "label") or names
    return builder.graph(options, names)


def _are_by_place(edges: list[_Edge], nodes: list[dict[str, Any]], ids: list[str]) -> bool:
    """Tell whether the ends of the `edges` are places in the list of `nodes`, and not its `ids`."""
    ends = {name_of(end) for u, v, _ in edges for end in (u, v)}
    if not ends or not ends <= set(map(str, range(len(ids)))):
        return False
    # Without an "id" or a "key", numbers are places even if some names are numbers too.
    is_declared = all("id" in node or "key" in node for node in nodes)
    return not ends <= set(ids) or not (is_declared or any(isinstance(u, str) for u, _, _ in edges))


def records(header: Any, rows: Any) -> list[dict[str, Any]]:
    """Return the rows of a table as records."""
    for row in rows:
        if not isinstance(row, list) or len(row) != len(header):
            raise InputError(f"expected a row of {len(header)} values, found {quote(row)}")
    return [dict(zip(map(str, header), row, strict=True)) for row in rows]


def _edge(link: Any, options: ReadOptions) -> _Edge:
    if isinstance(link, list) and options.columns and not any(isinstance(v, dict) for v in link):
        link = {str(place): value for place, value in enumerate(link, start=1)}
    if isinstance(link, list) and len(link) in (2, 3):
        return link[0], link[1], attributes_of(link[2]) if link[2:] else {}
    if not isinstance(link, dict):
        raise InputError(f"expected an edge, as a pair, a triple or an object: {quote(link)}")
    fields = flattened(link)
    # An attribute such as "from" is no end if the edge itself has its ends.
    own = None if options.columns else ends_among(list(link), options)
    if not (keys := own or ends_among(list(fields), options)):
        known, remedy = ", ".join(map(quote, fields)), option("columns")
        raise InputError(f"cannot tell an edge's ends among {known}; name them with {remedy}")
    u, v = (_end(fields.pop(key, None)) for key in keys)
    return u, v, attributes_of(fields)


def _end(value: Any) -> Any:
    """Return an end's identifier. D3 replaces it by the node itself."""
    if isinstance(value, dict):
        return next((value[key] for key in (*_IDENTIFIERS, "index") if key in value), value)
    return value


def _node_fields(nodes: Any) -> list[dict[str, Any]]:
    if isinstance(nodes, dict):
        return [
            (flattened(node) if isinstance(node, dict) else {"name": node}) | {"id": name}
            for name, node in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise InputError(f"expected a list of nodes, found {quote(nodes)}")
    if all(isinstance(node, str) for node in nodes):
        return [{"name": node} for node in nodes]
    return [_fields_of(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _fields_of(node: dict[str, Any]) -> dict[str, Any]:
    """Return a node's fields. Graphology's ``key`` identifies it, whatever its attributes are."""
    is_keyed = "key" in node and "id" not in node and "attributes" in node
    return flattened(node) | ({"id": node["key"]} if is_keyed else {})


def _identifiers(nodes: list[dict[str, Any]]) -> list[str]:
    return _column(nodes, *_IDENTIFIERS) or list(map(str, range(len(nodes))))


def _column(nodes: list[dict[str, Any]], *keys: str) -> list[str]:
    """Return the nodes' values for the first of `keys` that all of them have."""
    for key in keys:
        if all(node.get(key) not in (None, "") for node in nodes):
            return [name_of(node[key]) for node in nodes]
    return []
