"""Between orders and the 0/1 points of the betweenness model.

A point is a Boolean array of shape ``(m, n)``. Entry ``[e, j]`` says whether the vertex of index j
lies strictly between the ends of ``graph.edges[e]``; it is False for the ends themselves.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.inputs.arguments import GraphLike, as_graph, as_permutation
from lapbtw.problem.graph import Graph

__all__ = ["order", "vector"]


def vector(graph: GraphLike, order: Iterable[Hashable]) -> NDArray[np.bool_]:
    """Return the point of `order`. An edge's length is 1 plus the sum of its row.

    Parameters
    ----------
    graph
        Anything that `solve` takes.
    order
        Every vertex label once, left to right.

    Returns
    -------
    numpy.ndarray
        Booleans, with a row for each edge and a column for each vertex.

    Raises
    ------
    InputError
        If the graph is bad or too large, or a label is unknown, repeated or missing.

    Examples
    --------
    >>> vector([("a", "b"), ("b", "c")], ["a", "c", "b"]).astype(int).tolist()
    [[0, 0, 1], [0, 0, 0]]
    """
    graph = _small_graph(graph)
    position = np.argsort(as_permutation(graph, order))
    ends = np.sort(position[graph.edges])
    return (ends[:, :1] < position) & (position < ends[:, 1:])


def order(graph: GraphLike, vector: ArrayLike) -> list[Any] | None:
    """Return the labels of an order whose point is `vector`, or None if there is no such order.

    A PQ-tree decides that in linear time. Orders may share a point; mirror images always do.

    Parameters
    ----------
    graph
        Anything that `solve` takes.
    vector
        Zeros and ones, with a row for each edge and a column for each vertex.

    Returns
    -------
    list or None
        The labels, left to right.

    Raises
    ------
    InputError
        If the graph is bad or too large, or `vector` has another shape or other values.
    """
    graph, point = _small_graph(graph), np.asarray(vector)
    if point.shape != (graph.m, graph.n) or not np.isin(point, (0, 1)).all():
        raise InputError(f"expected zeros and ones in the shape {(graph.m, graph.n)}")
    if graph.m == 0:
        return list(graph.labels)
    if np.take_along_axis(point, graph.edges, axis=1).any():
        return None
    model = _core.Model(_core.Graph(graph.n, graph.edges, np.ones(graph.m, dtype=np.int64)))
    found = model.arrange(point.T.astype(bool).ravel())
    return None if found is None else [graph.labels[index] for index in found.tolist()]


def _small_graph(source: GraphLike) -> Graph:
    graph = as_graph(source)
    if graph.n > _core.MAX_MODEL_VERTICES:
        raise InputError(f"the betweenness model takes up to {_core.MAX_MODEL_VERTICES:,} vertices")
    return graph
