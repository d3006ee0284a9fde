"""Dynamic programming over subsets."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.checker.subsets import LARGEST_SUBSETS
from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component, Turns

TINY = 16
"""Subsets solve a component of this size in about a millisecond."""


def largest(component: Component) -> int:
    """Return the most vertices that subsets may take: fewer if the checker must repeat them."""
    return LARGEST_SUBSETS if component.context.settings.certify else _core.MAX_SUBSET_VERTICES


def memory(graph: _core.Graph) -> int:
    """Return the bytes of the table."""
    return 8 << graph.n


def fits(component: Component) -> bool:
    """Tell whether the table fits in memory, if need be after other components are done."""
    return memory(component.graph) <= component.context.memory_limit


def work(graph: _core.Graph) -> int:
    """Estimate the work of filling the table."""
    return graph.n << graph.n


def check(component: Component) -> None:
    """Refuse a component that is too large."""
    if component.graph.n > largest(component):
        verb = "certifies" if component.context.settings.certify else "takes"
        raise InputError(
            f"method dp {verb} components of up to {largest(component)} vertices, "
            f"and this graph has one of {component.graph.n}"
        )


def turns(component: Component) -> Turns:
    """Solve the component in one turn."""
    if not fits(component):
        component.out_of_memory = True
        yield from heuristic.turns(component)
        return
    yield from component.wait_for_memory(memory(component.graph))
    order = component.graph.best_order(component.context.workers)
    if order is not None:
        component.search.offer(order)
        component.raise_bound(component.cost, "subsets")
    yield
