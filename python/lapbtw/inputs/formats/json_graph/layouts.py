"""The ways in which a JSON value holds a graph."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.json_graph import links
from lapbtw.inputs.formats.json_graph.values import attributes_of, flattened, name_of
from lapbtw.inputs.formats.numbers import number, weight_array
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.columns import find_ends
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.problem.graph import Graph


def links_key(value: dict[str, Any]) -> str | None:
    """Return the key of the list of edges, if there is one."""
    for key in value:
        is_list = key.lower() in ("links", "edges") and isinstance(value[key], list)
        if is_list and not any(isinstance(link, str) for link in value[key]):
            return key
    return None


def graph(value: Any, options: ReadOptions) -> Graph:
    """Return the graph in a JSON value."""
    if isinstance(value, list):
        return _of_list(value, options)
    if not isinstance(value, dict):
        raise InputError(f"expected a JSON object or list, found {quote(value)}")
    if "order" in value and any(
        isinstance(value.get(key), str | int | float) for key in ("cost", "status", "version")
    ):
        raise InputError("this is a result or a certificate, not a graph; give the graph's file")

    nodes: Any = next((value[key] for key in value if key.lower() in ("nodes", "vertices")), [])
    if key := links_key(value):
        # A count of the vertices, as some write it, declares none.
        listed = [] if type(nodes) is int else nodes
        return links.graph(listed, value[key], options, keeps_ids="multigraph" in value)
    if isinstance(nodes, list) and nodes and isinstance(lists := value.get("adjacency"), list):
        if len(nodes) != len(lists):
            raise InputError(f"there are {len(nodes):,} nodes, but {len(lists):,} adjacency lists")
        pairs = zip((_target(node)[0] for node in nodes), lists, strict=True)
        return _of_mapping(dict(pairs), options, is_directed=value.get("directed") is True)
    if "elements" in value or (isinstance(value.get("graph"), dict) and _is_wrapper(value)):
        return graph(value.get("elements", value.get("graph")), options)
    if (table := _table(value, options)) is not None:
        return links.graph([], table, options)
    return _of_mapping(value, options)


def _is_wrapper(value: dict[str, Any]) -> bool:
    return len(value) == 1 or links_key(value["graph"]) is not None


def _table(value: dict[str, Any], options: ReadOptions) -> list[dict[str, Any]] | None:
    """Return the records of an edge table that is stored as a data frame is."""
    if isinstance(value.get("data"), list) and isinstance(value.get("columns"), list):
        return links.records(value["columns"], value["data"])
    if isinstance(value.get("data"), list) and "schema" in value:
        return list(value["data"])
    columns = list(value.values())
    if columns and all(isinstance(column, dict) for column in columns):
        are_records = all(find_ends(list(column)) for column in columns)
        return columns if are_records else _of_indexed_columns(value)
    are_lists = all(isinstance(column, list) for column in columns)
    if are_lists and len(set(map(len, columns))) == 1 and links.ends_among(list(value), options):
        return links.records(value, [list(row) for row in zip(*columns, strict=True)])
    return None


def _of_indexed_columns(columns: dict[str, dict[str, Any]]) -> list[dict[str, Any]] | None:
    """Return the records if each column maps the same row numbers to its cells, as in pandas."""
    keys, *others = map(list, columns.values())
    is_numbered = keys and all(map(str.isdigit, keys)) and not any(map(str.isdigit, columns))
    if not is_numbered or any(other != keys for other in others):
        return None
    return links.records(columns, [[column[key] for column in columns.values()] for key in keys])


def _of_list(items: list[Any], options: ReadOptions) -> Graph:
    if not items:
        raise InputError("there is no graph in this json file")
    if all(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in items):
        # Cytoscape mixes nodes and edges.
        nodes = [item for item in items if not find_ends(list(flattened(item)))]
        edges = [item for item in items if find_ends(list(flattened(item)))]
        if edges:
            return links.graph(nodes, edges, options)
    if options.columns is None and _is_square(items):
        if len(items) > 3:
            return _of_matrix(items, options)
        is_symmetric = items == [list(column) for column in zip(*items, strict=True)]
        has_fractions = any(end % 1 for row in items for end in row[:2])
        if is_symmetric or has_fractions or not any(items[at][at] for at in range(3)):
            raise InputError(
                f"this may be a 3 by 3 matrix or three edges; say {option('columns', [1, 2, 3])} "
                f"for edges, or give the matrix as CSV with {option('format', 'matrix')}"
            )
    return links.graph([], items, options)


def _is_square(rows: list[Any]) -> bool:
    return len(rows) > 2 and all(
        isinstance(row, list)
        and len(row) == len(rows)
        and all(type(cell) in (int, float) for cell in row)
        for row in rows
    )


def _of_matrix(rows: list[list[float]], options: ReadOptions) -> Graph:
    n = len(rows)

    def blame(at: int, cause: str) -> InputError:
        return InputError(f"row {at // n + 1}, column {at % n + 1}: {cause}")

    values = weight_array([number(str(cell), None) for row in rows for cell in row])
    places = np.column_stack(np.divmod(np.arange(n * n), n))
    return matrix_graph(range(1, n + 1), places, values, blame, options, dense=True)


def _of_mapping(lists: dict[str, Any], options: ReadOptions, *, is_directed: bool = False) -> Graph:
    if not lists:
        raise InputError("there is no graph in this json file")
    builder = Builder(("weight", "value"), both_ends=not is_directed)
    builder.notes.append("read as adjacency lists: a vertex, then its neighbours")
    builder.mention(*map(name_of, lists))
    for vertex, others in lists.items():
        if isinstance(others, dict):
            # Zeros fill a matrix that is stored by its labels.
            has_zeros = options.values == "distances"
            targets = [(name_of(v), data) for v, data in others.items() if has_zeros or data != 0]
        elif isinstance(others, list | None):
            targets = [_target(other) for other in others or ()]
        else:
            raise InputError(
                "expected 'links' or 'edges', or a list of neighbours for each vertex; "
                f"found {quote(others)} under {quote(vertex)}"
            )
        for name, data in targets:
            builder.mention(name)
            builder.connect(vertex, name, attributes_of(data), None)
    return builder.graph(options)


def _target(value: Any) -> tuple[str, Any]:
    """Return a neighbour, and its weight or attributes."""
    if isinstance(value, list) and len(value) == 2:
        return name_of(value[0]), value[1]
    if isinstance(value, dict):
        for key in ("target", "to", "node", "id", "name"):
            if key in value and not find_ends(list(value)):
                return name_of(value[key]), {k: v for k, v in value.items() if k != key}
    if isinstance(value, list):
        raise InputError(f"expected a neighbour, perhaps with its weight, found {quote(value)}")
    return name_of(value), None
