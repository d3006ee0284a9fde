"""The choice of a method for each component, by its size and the time and memory at hand.

It goes by the time limit and not by the clock, so that runs repeat.
"""

from __future__ import annotations

import math
from contextlib import closing
from itertools import islice

from lapbtw.bounds import spectral
from lapbtw.methods import betweenness, distance, subsets
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Take the steps of the methods that suit the component."""
    if component.problem.n <= subsets.max_vertices(component) and subsets.fits(component):
        yield from _small(component)
    elif betweenness.fits(component):
        yield from _medium(component)
    else:
        component.note("auto takes distance, since the betweenness model is too large")
        yield from distance.steps(component)


def _small(component: Component) -> Steps:
    component.note("auto takes betweenness, which is mostly quicker, then subsets, which must end")
    with closing(betweenness.steps(component)) as attempt:
        for _ in islice(attempt, subsets.work(component.problem) // component.step_work):
            yield
    yield from subsets.steps(component)


def _medium(component: Component) -> Steps:
    context, params = component.context, component.context.params.auto
    work = context.settings.time_limit * 1e9 * min(context.threads, params.useful_threads)
    rounds = work / betweenness.round_work(component)
    is_slow = rounds < params.ample_rounds and _is_small_world(component)
    reason = f"since there is time for {rounds:,.0f} rounds of the linear relaxation"
    reason += ", which is slow where paths are this short" if is_slow else ""
    if rounds < (params.small_world_rounds if is_slow else params.min_rounds):
        component.note(f"auto takes distance, {reason}")
        yield from distance.steps(component)
        return
    if is_slow:
        component.note(f"auto takes distance and then betweenness, {reason}")
        yield from distance.bound_steps(component, max_work=params.first_share * work)
    else:
        component.note(f"auto takes betweenness, {reason}")
        component.incumbent.improve(1)
        yield
        # The first rounds of the relaxation reach half the cost anyway.
        yield from spectral.steps(component, wanted=component.incumbent.cost // 2)
    yield from betweenness.steps(component)


def _is_small_world(component: Component) -> bool:
    problem, params = component.problem, component.context.params.auto
    return problem.core.mean_hops() < params.small_world * math.log(problem.n)
