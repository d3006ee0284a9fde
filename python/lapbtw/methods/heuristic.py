"""Local search alone."""

from __future__ import annotations

from lapbtw.solver.component import TURN, Component, Turns


def turns(component: Component) -> Turns:
    """Search until nothing has been found for long."""
    while not component.is_search_stale:
        component.improve_order(TURN)
        yield
