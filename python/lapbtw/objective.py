"""The cost of an order."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from lapbtw.formats.inputs import GraphLike, as_graph, as_permutation
from lapbtw.problem.problem import Problem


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
    return Problem.of(graph).cost(as_permutation(graph, order))
