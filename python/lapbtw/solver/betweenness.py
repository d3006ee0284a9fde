"""The betweenness method: search and relaxation take turns."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.solver.component import TURN, Component, Turns

BYTES_PER_VARIABLE = 500
"""Measured: the point, and the rows with their paths when the pool is fullest."""

SEARCH_SHARE = 0.1
"""The search's work per unit of the relaxation's, unless the order is what seems to be missing."""


def memory(graph: _core.Graph) -> int:
    """Estimate the bytes that the relaxation takes."""
    return 2 * graph.n**3 + BYTES_PER_VARIABLE * graph.n * graph.m


def fits(component: Component) -> bool:
    """Tell whether the model fits in memory, if need be after other components are done."""
    graph = component.graph
    return graph.n <= _core.MAX_MODEL_VERTICES and memory(graph) <= component.context.memory_limit


def turns(component: Component) -> Turns:
    """Work on `component` until it is closed."""
    context, size = component.context, memory(component.graph)
    component.improve_order(1)
    yield
    while not context.has_free(size):
        component.improve_order(1)
        yield
    with context.reserve(size):
        relaxation = _core.Relaxation(context.workers, component.graph, context.settings.seed)
        credit = 0.0
        while True:
            work = relaxation.run(context.workers, _turn(component), component.target)
            component.raise_bound(relaxation.bound, "betweenness")
            yield
            credit += work * (1 if _order_is_suspect(component, relaxation) else SEARCH_SHARE)
            if credit > 0:
                component.search.offer(relaxation.suggest_order())
                credit -= component.improve_order(int(credit))


def _turn(component: Component) -> int:
    # A small graph must not spend a whole turn on a target that a better order would lower.
    return min(TURN, 1000 * component.graph.n * component.graph.m)


def _order_is_suspect(component: Component, relaxation: _core.Relaxation) -> bool:
    """Tell whether the relaxation is settling below the cost, while the search has hope."""
    to_rise = relaxation.estimate - component.bound
    beyond = component.target - relaxation.estimate
    return beyond > max(0.5, 4 * to_rise) and not component.is_search_stale
