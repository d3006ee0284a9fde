"""Graphs from edges given in Python."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.construct.assemble import assemble_edges
from lapbtw.construct.foreign import is_dataframe, is_networkx, is_sparse
from lapbtw.construct.labels import checked_labels, plain
from lapbtw.decimals import narrowed
from lapbtw.errors import Blame, InputError, quote
from lapbtw.graph import Graph
from lapbtw.limits import MAX_EDGES, check_size

_EDGE_SHAPES = "(u, v) or (u, v, weight)"


def graph_from_edges(edges: Any, labels: Iterable[Hashable] | None) -> Graph:
    """Do the work of `Graph.from_edges`."""
    if isinstance(edges, np.ndarray):
        edges = np.asarray(edges)
        if edges.size and (edges.ndim != 2 or edges.shape[1] not in (2, 3)):
            raise InputError(f"an array of edges has 2 or 3 columns, not the shape {edges.shape}")
        if edges.size and labels is None and _has_integer_ends(edges):
            return _from_numbered_array(edges)
        edges = edges.tolist()
    elif is_dataframe(edges):
        # pandas has several markers for an empty cell; None stands for them all.
        edges = edges.astype(object).where(edges.notna(), None).itertuples(index=False, name=None)
    elif not _lists_edges(edges):
        raise InputError(f"expected an iterable of {_EDGE_SHAPES}, not {type(edges).__name__}")

    rows = [_row(edge, index) for index, edge in enumerate(islice(edges, MAX_EDGES + 1))]
    check_size(0, len(rows))

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {index}, {quote(rows[index])}: {cause}")

    labels = _labels_of(rows, blame) if labels is None else checked_labels(labels)
    return assemble_edges(labels, _ends(rows, labels, blame), _weights(rows, blame), blame)


def graph_from_networkx(graph: Any) -> Graph:
    """Convert a NetworkX graph, with its ``weight`` attribute if any edge has one."""
    edges = list(graph.edges(data="weight"))
    if all(weight is None for _, _, weight in edges):
        edges = [(u, v) for u, v, _ in edges]
    return graph_from_edges(edges, graph.nodes)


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


def _from_numbered_array(edges: NDArray[Any]) -> Graph:
    def blame(index: int, cause: str) -> InputError:
        return InputError(f"edge {index}, {tuple(edges[index].tolist())}: {cause}")

    check_size(0, len(edges))
    labels, ends = np.unique(narrowed(edges[:, :2]).ravel(), return_inverse=True)
    weights = edges[:, 2] if edges.shape[1] == 3 else None
    return assemble_edges(tuple(labels.tolist()), ends.reshape(-1, 2), weights, blame)


def _row(edge: Any, index: int) -> tuple[Any, ...]:
    if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping):
        row = tuple(edge)
        # A set has no third place for a weight.
        if len(row) == 2 or (len(row) == 3 and not isinstance(edge, Set)):
            return row
    raise InputError(f"edge {index}, {quote(edge)}: expected {_EDGE_SHAPES}")


def _labels_of(rows: list[tuple[Any, ...]], blame: Blame) -> Sequence[Hashable]:
    seen: dict[Hashable, None] = {}
    for index, row in enumerate(rows):
        for label in row[:2]:
            if label is None or (isinstance(label, float) and np.isnan(label)):
                raise blame(index, "a vertex is missing")
            try:
                seen[label] = None
            except TypeError:
                raise blame(index, f"the label {quote(label)} is not hashable") from None
    labels = [plain(label) for label in seen]
    return tuple(sorted(labels) if all(isinstance(label, int) for label in labels) else labels)


def _ends(
    rows: list[tuple[Any, ...]], labels: Sequence[Hashable], blame: Blame
) -> NDArray[np.int64]:
    index_of = {label: index for index, label in enumerate(labels)}
    ends = []
    for index, row in enumerate(rows):
        for label in row[:2]:
            try:
                ends.append(index_of[label])
            except (KeyError, TypeError):
                raise blame(index, f"{quote(label)} is not among the labels") from None
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def _weights(rows: list[tuple[Any, ...]], blame: Blame) -> NDArray[Any] | None:
    if all(len(row) == 2 for row in rows):
        return None
    weights = []
    for index, row in enumerate(rows):
        weight = plain(row[2]) if len(row) == 3 else None
        if weight is None:
            raise blame(index, "the weight is missing; give one for every edge or for none")
        if not isinstance(weight, int | float | Real | Decimal | np.bool_):
            raise blame(index, "the weight is not a real number")
        try:
            rounded = float(weight)
        except (OverflowError, ValueError):
            raise blame(index, "the weight does not fit a float") from None
        # Integers stay as they are: a float would lose the last digits of a long one.
        weights.append(int(weight) if isinstance(weight, int) else rounded)
    return np.array(weights, dtype=object)
