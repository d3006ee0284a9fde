"""The methods of `solve`, each as the turns that it takes on one component."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.solver import betweenness
from lapbtw.solver.component import TURN, Component, Turns

TINY = 16
"""Subsets solve a component of this size in about a millisecond."""

LARGEST_AUTO_MODEL = 800
"""Beyond this many vertices the betweenness model gains too slowly to be worth its time."""


@dataclass(frozen=True)
class Method:
    """A way to solve components."""

    turns: Callable[[Component], Turns]
    tiny: int = 0
    """Components up to this size go to subsets at once, in bulk."""
    check: Callable[[Component], None] = lambda _: None
    """Raises `InputError`, before any work, for a component that the method cannot take."""


def _heuristic(component: Component) -> Turns:
    while not component.is_search_stale:
        component.improve_order(TURN)
        yield


def _subsets(component: Component) -> Turns:
    order = component.graph.best_order(component.context.workers)
    if order is not None:
        component.search.offer(order)
        component.raise_bound(component.cost, "subsets")
    yield


def _check_subsets(component: Component) -> None:
    if component.graph.n > _core.MAX_SUBSET_VERTICES:
        raise InputError(
            f"method dp takes components of up to {_core.MAX_SUBSET_VERTICES} vertices, "
            f"and this graph has one of {component.graph.n}"
        )


def _betweenness(component: Component) -> Turns:
    if betweenness.fits(component):
        yield from betweenness.turns(component)
    else:
        component.out_of_memory = True
        yield from _heuristic(component)


def _auto(component: Component) -> Turns:
    n = component.graph.n
    if n <= _core.MAX_SUBSET_VERTICES and component.context.has_free(8 << n):
        # The relaxation is mostly quicker, but subsets are sure to end: give it as long as
        # they would take.
        for _ in zip(range((n << n) // TURN), betweenness.turns(component), strict=False):
            yield
        yield from _subsets(component)
    elif n <= LARGEST_AUTO_MODEL and betweenness.fits(component):
        yield from betweenness.turns(component)
    else:
        yield from _heuristic(component)


METHODS = {
    "auto": Method(_auto, tiny=TINY),
    "betweenness": Method(_betweenness),
    "heuristic": Method(_heuristic),
    "dp": Method(_subsets, tiny=TINY, check=_check_subsets),
}
