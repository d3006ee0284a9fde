"""Local search alone."""

from __future__ import annotations

from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Search until the search is stale: it has long found no better order, or the same one."""
    while not component.incumbent.is_stale:
        component.incumbent.improve(component.context.params.scheduler.max_step_work)
        yield
