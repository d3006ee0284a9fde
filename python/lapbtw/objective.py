"""The cost of an order."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from lapbtw.inputs.arguments import GraphLike, as_graph, as_permutation
from lapbtw.inputs.objects.rule_objects import as_rules
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.cost import true_cost
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.problem import Problem
from lapbtw.problem.restatement import has_doors, has_negative_weights, require_pinned_doors
from lapbtw.problem.rules import ListsLike, PinsLike


def cost(
    graph: GraphLike,
    order: Iterable[Hashable],
    *,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
) -> float:
    """Return the sum over all edges of weight times the distance between its ends.

    Parameters
    ----------
    graph
        Anything that `solve` takes.
    order
        Every vertex label once, left to right.
    lengths
        The vertices' lengths, as for `solve`.
    pin
        Places that the order must keep, as for `solve`.
    before, together
        Other rules that it must obey, as for `solve`.
    values, repeats
        How the input becomes weights, as for `solve`.

    Returns
    -------
    int or float
        An exact `int` if weights and lengths are integers and the cost is whole. Otherwise, for
        decimals of up to nine places, the float nearest to the exact cost.

    Raises
    ------
    InputError
        If the graph cannot be read, a length or a rule is bad, a label is unknown, repeated or
        missing, or the order breaks a rule.

    Examples
    --------
    >>> cost([("a", "b"), ("b", "c")], ["b", "a", "c"])
    3
    >>> cost([("a", "b"), ("b", "c")], ["b", "a", "c"], lengths={"a": 2, "b": 1, "c": 1})
    4.5
    """
    graph = as_graph(graph, lengths, Weighing(values, repeats))
    permutation = as_permutation(graph, order)
    rules = as_rules(graph.labels, pin, before, together)
    require_pinned_doors(graph, rules)
    rules.require(permutation, graph.labels, "the order")
    if has_doors(graph) or has_negative_weights(graph):
        return true_cost(graph, permutation)
    return Problem.of(graph).cost(permutation)
