"""Dynamic programming over subsets."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.solver.component import Component, Turns

TINY = 16
"""Subsets solve a component of this size in about a millisecond."""


def memory(graph: _core.Graph) -> int:
    """Return the bytes of the table."""
    return 8 << graph.n


def work(graph: _core.Graph) -> int:
    """Estimate the work of filling the table."""
    return graph.n << graph.n


def check(component: Component) -> None:
    """Refuse a component that is too large."""
    if component.graph.n > _core.MAX_SUBSET_VERTICES:
        raise InputError(
            f"method dp takes components of up to {_core.MAX_SUBSET_VERTICES} vertices, "
            f"and this graph has one of {component.graph.n}"
        )


def turns(component: Component) -> Turns:
    """Solve the component in one turn."""
    order = component.graph.best_order(component.context.workers)
    if order is not None:
        component.search.offer(order)
        component.raise_bound(component.cost, "subsets")
    yield
