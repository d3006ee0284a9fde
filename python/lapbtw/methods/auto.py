"""The choice of a method for each component, by its size and the time and memory at hand.

It goes by the time limit and not by the clock, so that runs repeat.
"""

from __future__ import annotations

import math
from contextlib import closing
from itertools import islice

from lapbtw.bounds import profile
from lapbtw.methods import betweenness, distance, semidefinite, subsets
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Take the steps of the methods that suit the component."""
    if component.problem.n <= component.context.params.presolve.max_tiny:
        yield from subsets.steps(component)
    elif component.problem.n <= subsets.max_vertices(component) and subsets.fits(component):
        yield from _small(component)
    elif _has_tree(component, "semidefinite"):
        component.note("auto goes on with the checkpoint's semidefinite bound")
        yield from semidefinite.steps(component)
    elif _prefers_semidefinite(component):
        component.note("auto takes semidefinite, which suits dense graphs and pins")
        yield from semidefinite.steps(component)
    elif _has_tree(component, "betweenness"):
        component.note("auto goes on with the checkpoint's linear bound")
        yield from _linear_then_semidefinite(component)
    elif betweenness.fits(component):
        yield from _medium(component)
    else:
        component.note("auto takes distance, since the betweenness model is too large")
        yield from distance.steps(component)


def _has_tree(component: Component, method: str) -> bool:
    return component.tree is not None and component.tree.method == method


def _small(component: Component) -> Steps:
    name, method = "betweenness", betweenness.steps
    if _prefers_semidefinite(component):
        name, method = "semidefinite", semidefinite.steps
    component.note(f"auto takes {name}, which is mostly quicker, then subsets, which must end")
    work = subsets.work(component.problem)
    if component.context.settings.certify:
        work *= component.context.params.auto.checker_slowdown
    with closing(method(component)) as attempt:
        for _ in islice(attempt, work // component.step_work):
            yield
    yield from subsets.steps(component)


def _medium(component: Component) -> Steps:
    params, work = component.context.params.auto, component.context.available_work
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
        half = component.incumbent.cost // 2
        yield from profile.steps(component, max(half, distance.forecast(component)), half)
    yield from _linear_then_semidefinite(component)


def _linear_then_semidefinite(component: Component) -> Steps:
    may_hand_over = _affords_semidefinite(component, 0)
    is_small_world = may_hand_over and _is_small_world(component)
    with closing(betweenness.steps(component)) as attempt:
        for _ in attempt:
            yield
            if may_hand_over and _should_hand_over(component, is_small_world=is_small_world):
                break
        else:
            return
    component.note("auto hands over to semidefinite, since the linear bound is not closing the gap")
    yield from semidefinite.steps(component)


def _should_hand_over(component: Component, *, is_small_world: bool) -> bool:
    params, spent = component.context.params.auto, component.work + component.incumbent.work
    trial = spent / semidefinite.round_work(component.problem)
    is_wide = component.bound.value < (1 - params.wide_gap) * component.cutoff
    has_stalled = component.nodes > 0 or (trial > params.short_trial and is_small_world)
    is_due = trial > params.long_trial or (is_wide and has_stalled)
    # What earlier runs have spent is not taken from the time at hand.
    spent *= not component.context.settings.is_resumable
    return is_due and _affords_semidefinite(component, params.sparse_rounds, spent)


def _prefers_semidefinite(component: Component) -> bool:
    problem, params = component.problem, component.context.params.auto
    is_dense = problem.m >= params.min_density * math.comb(problem.n, 2)
    return (is_dense or bool(problem.inner_pins)) and _affords_semidefinite(
        component, params.dense_rounds
    )


def _affords_semidefinite(component: Component, rounds: float, spent: int = 0) -> bool:
    return (
        # These options ask for the linear relaxation.
        not component.context.settings.tunes_linear
        and semidefinite.fits(component)
        and spent + semidefinite.least_work(component.problem, rounds)
        <= component.context.available_work
    )


def _is_small_world(component: Component) -> bool:
    problem, params = component.problem, component.context.params.auto
    return problem.core.mean_hops() < params.small_world * math.log(problem.n)
