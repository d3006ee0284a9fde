"""The cost of an order."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

from lapbtw.decimals import as_scaled_integers, widened
from lapbtw.graph import Graph
from lapbtw.inputs import GraphLike, as_graph, as_permutation


def cost(graph: GraphLike, order: Iterable[Hashable]) -> float:
    """Return the sum over all edges of weight times length.

    Parameters
    ----------
    graph
        Anything that `solve` takes.
    order
        Every vertex label once, left to right.

    Returns
    -------
    int or float
        An exact `int` if the weights are integers. For decimal weights of up to nine places, the
        float nearest to the exact cost.

    Raises
    ------
    InputError
        If the graph cannot be read, or a label is unknown, repeated or missing.

    Examples
    --------
    >>> cost([("a", "b"), ("b", "c")], ["b", "a", "c"])
    3
    """
    graph = as_graph(graph)
    return permutation_cost(graph, as_permutation(graph, order))


def permutation_cost(graph: Graph, permutation: NDArray[np.integer]) -> float:
    """Return the `cost` of the vertex indices in `permutation`, which is trusted to be one."""
    position = np.empty(graph.n, dtype=np.int64)
    position[permutation] = np.arange(graph.n)
    lengths = np.abs(position[graph.edges[:, 0]] - position[graph.edges[:, 1]])
    if (scaled := as_scaled_integers(graph.weights)) is None:
        return math.fsum((graph.weights * lengths).tolist())
    integers, scale = scaled
    total = int(widened(integers, graph.n * graph.m) @ lengths)
    # Python rounds a quotient of integers correctly, however long they are.
    return total if graph.weights.dtype.kind == "i" else total / scale
