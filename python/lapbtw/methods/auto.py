"""The default method, which runs the plan of `lapbtw.methods.plan` on each component."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import islice

from lapbtw.bounds import profile
from lapbtw.methods import (
    betweenness,
    dendrogram,
    distance,
    grouped,
    heuristic,
    semidefinite,
    subsets,
    unruled,
)
from lapbtw.methods.facts import Facts
from lapbtw.methods.plan import Plan, Recipe, Standing, plan
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.method import Method


def steps(component: Component) -> Steps:
    """Plan which methods suit the component, and take their steps."""
    yield from run(component, plan(Facts.of(component)))


def run(component: Component, chosen: Plan) -> Steps:
    """Take the steps of each stage in turn. A hand-over replaces the rest of the plan."""
    if chosen.reason:
        component.note(chosen.reason)
    for stage in chosen.stages:
        # The search may have closed the component after the last step of the stage before.
        if component.is_closed:
            return
        with closing(RECIPES[stage.recipe](component, stage.max_work)) as attempt:
            for _ in attempt:
                yield
                if stage.hand_over and stage.hand_over.is_due(_standing(component)):
                    attempt.close()  # This frees the stage's memory for the next plan.
                    yield from run(component, stage.hand_over.to)
                    return


def _standing(component: Component) -> Standing:
    work = component.work + component.incumbent.work
    return Standing(work, component.bound.value, component.cutoff, component.nodes)


def _limited(method: Callable[[Component], Steps], component: Component, max_work: float) -> Steps:
    """Take as many steps of `method` as an engine would take to spend `max_work`."""
    count = None if math.isinf(max_work) else int(max_work // component.step_work)
    with closing(method(component)) as attempt:
        yield from islice(attempt, count)


def _profile_before_linear(component: Component) -> Steps:
    """Find a first order, and take the cut profile if it may beat the early linear bound."""
    component.incumbent.improve(1)
    yield
    # The first rounds of the linear relaxation reach half the cost anyway.
    half = component.incumbent.cost // 2
    yield from profile.steps(component, max(half, distance.forecast(component)), half)


METHOD = Method(steps, settles_tiny=True, recognises=True)

RECIPES: dict[Recipe, Callable[[Component, float], Steps]] = {
    "subsets": partial(_limited, subsets.steps),
    "betweenness": partial(_limited, betweenness.steps),
    "semidefinite": partial(_limited, semidefinite.steps),
    "grouped-bound": partial(grouped.bound_steps, with_profile=True),
    "without-rules": partial(unruled.steps, METHOD),
    "dendrogram": dendrogram.steps,
    "heuristic": partial(_limited, heuristic.steps),
    "distance": partial(_limited, distance.steps),
    "distance-bound": distance.bound_steps,
    "profile": partial(_limited, _profile_before_linear),
}
"""How to run each stage of a plan, given the component and the most work that it may take."""
