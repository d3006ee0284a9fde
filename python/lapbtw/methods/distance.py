"""The bounds for large graphs, beside the search."""

from __future__ import annotations

import math
from contextlib import closing

from lapbtw.bounds import distance, profile
from lapbtw.engines.protocol import WORK_PER_SECOND
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Work until the bound has converged and the search has long found nothing."""
    yield from bound_steps(component)
    yield from heuristic.steps(component)


def bound_steps(component: Component, max_work: float = math.inf) -> Steps:
    """Find a first order, take the cut profile, and give the distance bound up to `max_work`.

    Where the profile has a clear lead, the distance bound gets only a short trial to overtake it.
    """
    context, params = component.context, component.context.params.profile
    component.incumbent.improve(1)
    yield
    expected = forecast(component)
    wanted = min(expected, int(params.good_share * component.incumbent.cost))
    yield from profile.steps(component, wanted)
    trial_steps = math.inf
    if component.bound.value > max(params.lead * expected, component.incumbent.cost / 2):
        work = params.trial_share * context.settings.time_limit * WORK_PER_SECOND
        trial_steps = work / context.params.scheduler.max_step_work
    with closing(distance.steps(component, max_work)) as attempt:
        for step, _ in enumerate(attempt, 1):
            yield
            if step >= trial_steps and component.bound.best.method != "distance":
                component.note("the distance bound is left, since it is far behind")
                return


def forecast(component: Component) -> int:
    """Guess the distance bound of an expander. Other graphs mostly stay far below this.

    There, all edges are about equally long, and just long enough for the shortest paths to span
    a third of the line on average, as the distances in an order do.
    """
    graph = component.problem.core
    return int(graph.total_weight * graph.total_length / (3 * graph.mean_hops()))
