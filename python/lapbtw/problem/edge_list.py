"""Graphs from edges given in Python."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, quote
from lapbtw.problem.assemble import GraphFields, assemble_edges
from lapbtw.problem.columns import WEIGHT, find_ends, simplified
from lapbtw.problem.decimals import narrowed
from lapbtw.problem.foreign import is_dataframe, is_networkx, is_sparse
from lapbtw.problem.labels import checked_labels, plain, renumbered
from lapbtw.problem.limits import MAX_EDGES, check_size

_EDGE_SHAPES = "(u, v) or (u, v, weight)"
_REAL_TYPES = (int, float, Real, Decimal, np.bool_)


def graph_from_edges(edges: Any, labels: Iterable[Hashable] | None) -> GraphFields:
    """Do the work of `Graph.from_edges`."""
    if isinstance(edges, np.ndarray):
        edges = np.asarray(edges)
        if edges.size and (edges.ndim != 2 or edges.shape[1] not in (2, 3)):
            raise InputError(f"an array of edges has 2 or 3 columns, not the shape {edges.shape}")
        if edges.size and labels is None and _has_integer_ends(edges):
            return _from_numbered_array(edges)
        edges = edges.tolist()
    elif is_dataframe(edges):
        edges = _edge_columns(edges)
        # pandas has several markers for an empty cell; None stands for them all.
        edges = edges.astype(object).where(edges.notna(), None).itertuples(index=False, name=None)
    elif not _lists_edges(edges):
        raise InputError(f"expected an iterable of {_EDGE_SHAPES}, not {type(edges).__name__}")

    rows = [_row(edge, index) for index, edge in enumerate(islice(edges, MAX_EDGES + 1))]
    check_size(0, len(rows))

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {index}, {quote(rows[index])}: {cause}")

    names = [name for row in rows for name in row[:2]]
    labels = _labels_of(names, blame) if labels is None else checked_labels(labels)
    return assemble_edges(labels, _ends(names, labels, blame), _weights(rows, blame), blame)


def graph_from_networkx(graph: Any) -> GraphFields:
    """Convert a NetworkX graph, with its ``weight`` attribute if any edge has one."""
    edges = list(graph.edges(data="weight"))
    if all(weight is None for _, _, weight in edges):
        edges = [(u, v) for u, v, _ in edges]
    return graph_from_edges(edges, graph.nodes)


def _edge_columns(table: Any) -> Any:
    """Return a DataFrame's source, target and weight if they are so named, or else all of it."""
    if (ends := find_ends(list(table.columns))) is None:
        return table
    names = [simplified(name) for name in table.columns]
    weights = [names.index(name) for name in WEIGHT if name in names]
    if not weights and len(names) == 3:
        weights = [at for at in range(3) if at not in ends and table.dtypes.iloc[at].kind in "iuf"]
    return table.iloc[:, [*ends, *weights[:1]]]


def _lists_edges(edges: object) -> bool:
    # A dict of weights would yield its keys alone. NetworkX's edge views are mappings too, but
    # they are also sets of edges.
    if isinstance(edges, Mapping) and not isinstance(edges, Set):
        return False
    if isinstance(edges, str | bytes) or is_networkx(edges) or is_sparse(edges):
        return False
    return isinstance(edges, Iterable)


def _has_integer_ends(edges: NDArray[Any]) -> bool:
    if edges.dtype.kind not in "iuf" or not np.isfinite(edges[:, :2]).all():
        return False
    return narrowed(edges[:, :2]).dtype.kind == "i"


def _from_numbered_array(edges: NDArray[Any]) -> GraphFields:
    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {index}, {tuple(edges[index].tolist())}: {cause}")

    check_size(0, len(edges))
    labels, ends = renumbered(narrowed(edges[:, :2]))
    weights = edges[:, 2] if edges.shape[1] == 3 else None
    return assemble_edges(labels, ends, weights, blame)


def _row(edge: Any, index: int) -> Sequence[Any]:
    # The usual case comes first: the tests against abstract classes below are slow.
    if isinstance(edge, (tuple, list)) and len(edge) in (2, 3):
        return edge
    if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping):
        row = tuple(edge)
        # A set has no third place for a weight.
        if len(row) == 2 or (len(row) == 3 and not isinstance(edge, Set)):
            return row
    raise InputError(f"edge {index}, {quote(edge)}: expected {_EDGE_SHAPES}")


def _labels_of(names: list[Any], blame: Blame) -> Sequence[Hashable]:
    seen: dict[Hashable, None] = {}
    try:
        for name in names:
            seen[name] = None
    except TypeError:
        index = next(index for index, other in enumerate(names) if other is name)
        raise blame(index // 2, f"the label {quote(name)} is not hashable") from None
    for name in seen:
        if name is None or (isinstance(name, float) and math.isnan(name)):
            raise blame(names.index(name) // 2, "a vertex is missing")
    labels = [plain(name) for name in seen]
    return tuple(sorted(labels) if all(isinstance(label, int) for label in labels) else labels)


def _ends(names: list[Any], labels: Sequence[Hashable], blame: Blame) -> NDArray[np.int64]:
    index_of = {label: index for index, label in enumerate(labels)}
    ends = []
    try:
        for name in names:
            ends.append(index_of[name])
    except (KeyError, TypeError):
        raise blame(len(ends) // 2, f"{quote(name)} is not among the labels") from None
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def _weights(rows: list[Sequence[Any]], blame: Blame) -> NDArray[Any] | None:
    if all(len(row) == 2 for row in rows):
        return None
    weights = []
    for index, row in enumerate(rows):
        weight = row[2] if len(row) == 3 else None
        if weight is None:
            raise blame(index, "the weight is missing; give one for every edge or for none")
        if not isinstance(weight, _REAL_TYPES):
            raise blame(index, "the weight is not a real number")
        try:
            rounded = float(weight)
        except (OverflowError, ValueError):
            raise blame(index, "the weight does not fit a float") from None
        # Integers stay as they are: a float would lose the last digits of a long one.
        weights.append(int(weight) if isinstance(weight, (int, np.integer)) else rounded)
    return np.array(weights, dtype=object)
