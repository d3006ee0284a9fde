"""Local search alone."""

from __future__ import annotations

from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Search until the search is stale: it has long found no better order, or the same one."""
    incumbent, params = component.incumbent, component.context.params
    while not incumbent.is_stale:
        work = max(params.search.step_share * incumbent.patience, 1)
        incumbent.improve(int(min(work, params.scheduler.max_step_work)))
        yield
