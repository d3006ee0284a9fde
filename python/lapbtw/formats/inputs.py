"""What `solve` and `cost` accept as a graph and as an order."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.formats.reading import read
from lapbtw.problem.edge_list import graph_from_networkx
from lapbtw.problem.foreign import is_dataframe, is_networkx, is_sparse
from lapbtw.problem.graph import Graph
from lapbtw.problem.labels import indices_of
from lapbtw.problem.length_objects import LengthsLike, attach_lengths
from lapbtw.problem.weighing import AS_GIVEN, Weighing

GraphLike: TypeAlias = Graph | str | os.PathLike[str] | Iterable[Any]
"""A `Graph`, a path, an iterable of edges, a NetworkX graph or a SciPy sparse matrix."""


def as_graph(
    source: GraphLike, lengths: LengthsLike | None = None, weighing: Weighing = AS_GIVEN
) -> Graph:
    """Return `source` as a `Graph`, with `lengths` in place of its own, or raise `InputError`."""
    graph = _converted(source, weighing)
    return graph if lengths is None else attach_lengths(graph, lengths, source)


def _converted(source: GraphLike, weighing: Weighing) -> Graph:
    if isinstance(source, str | os.PathLike):
        return read(source, values=weighing.values, repeats=weighing.repeats)
    if weighing != AS_GIVEN:
        raise InputError("values and repeats apply to files only")
    if isinstance(source, Graph):
        return source
    if is_networkx(source):
        return Graph(*graph_from_networkx(source))
    if is_sparse(source):
        return Graph.from_matrix(source)
    if isinstance(source, np.ndarray) or is_dataframe(source):
        raise InputError(
            "a dense array or DataFrame could be a matrix or a table of edges; "
            "say which with Graph.from_matrix or Graph.from_edges"
        )
    return Graph.from_edges(source)


def as_permutation(graph: Graph, order: Iterable[Hashable]) -> NDArray[np.intp]:
    """Return the vertex indices of the labels in `order`, which must name each vertex once."""
    # A set has no order, and a dict of positions would be read as its keys.
    unordered = isinstance(order, set | frozenset | dict)
    if unordered or isinstance(order, str | bytes) or not isinstance(order, Iterable):
        raise InputError(f"an order is a sequence of vertex labels, not {type(order).__name__}")

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"position {index} of the order: {cause}")

    return indices_of(graph.labels, order, blame)
