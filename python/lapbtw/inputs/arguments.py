"""What `solve` and `cost` accept as a graph and as an order."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.reading import read
from lapbtw.inputs.weighing import AS_GIVEN, Weighing
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.notes import warn_of


class _Copyable(Protocol):
    """What the graphs of igraph and rustworkx, which cannot be iterated, have in common."""

    def copy(self) -> Any: ...


GraphLike: TypeAlias = Graph | str | os.PathLike[str] | Iterable[Any] | _Copyable
"""A `Graph`, a path, edges in any usual container, another library's graph, or a matrix."""


def as_graph(
    source: GraphLike, lengths: LengthsLike | None = None, weighing: Weighing = AS_GIVEN
) -> Graph:
    """Return `source` as a `Graph`, with `lengths` in place of its own, or raise `InputError`."""
    graph = _converted(source, weighing)
    if lengths is None:
        return graph
    from lapbtw.inputs.objects.length_objects import attach_lengths

    return attach_lengths(graph, lengths, source)


def _converted(source: GraphLike, weighing: Weighing) -> Graph:
    if isinstance(source, Graph):
        return source if weighing == AS_GIVEN else _weighed_again(source, weighing)
    if isinstance(source, str | os.PathLike):
        return read(source, values=weighing.values, repeats=weighing.repeats)
    from lapbtw.inputs.objects.dense_objects import graph_from_object

    graph = Graph(*graph_from_object(source, weighing))
    warn_of(graph.notes)
    return graph


def _weighed_again(graph: Graph, weighing: Weighing) -> Graph:
    """Apply `weighing` to a graph that still has all of its input, as its lack of notes shows."""
    from lapbtw.inputs.objects.edge_list import Edges, graph_from_rows

    if graph.notes:
        raise InputError(
            "this Graph has settled its weights already; give values and repeats to read, "
            "Graph.from_edges or Graph.from_matrix when it is made"
        )
    columns = [*graph.edges.T.tolist(), *([graph.weights.tolist()] if graph.weighted else [])]
    rows = list(zip(*columns, strict=True))
    weighed = Graph(*graph_from_rows(Edges(rows, labels=range(graph.n)), weighing))
    return replace(weighed, labels=graph.labels, lengths=graph.lengths)


def as_permutation(graph: Graph, order: Iterable[Hashable]) -> NDArray[np.intp]:
    """Return the vertex indices of the labels in `order`, which must name each vertex once."""
    from lapbtw.inputs.table.labels import indices_of

    # A set has no order, and a dict of positions would be read as its keys.
    unordered = isinstance(order, set | frozenset | dict)
    if unordered or isinstance(order, str | bytes) or not isinstance(order, Iterable):
        raise InputError(f"an order is a sequence of vertex labels, not {type(order).__name__}")

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"position {index} of the order: {cause}")

    return indices_of(graph.labels, order, blame)
