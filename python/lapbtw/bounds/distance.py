"""The distance relaxation, for graphs that are too large for an engine."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np

from lapbtw import _core
from lapbtw.bounds import routing
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component, max_work: float = math.inf) -> Steps:
    """Raise the bound, beside the search, until it converges or has had `max_work`."""
    problem, context = component.problem, component.context
    params = context.params.distance
    max_flows = min(params.max_flows, context.memory.limit // params.bytes_per_flow)
    centres = min(problem.n, max_flows // problem.m)
    if centres < min(problem.n, params.min_centres):
        yield from routing.steps(component, max_work)
        return
    # A few centres that converge prove more than many that have no time to.
    work = min(max_work, context.available_work / (1 + params.search_share))
    centre_work = _core.DistanceRelaxation.centre_work(problem.n, problem.m, cliques=0)
    affordable = work / (params.planned_passes * centre_work)
    if affordable < params.all_centres * problem.n:
        mean_cut = component.incumbent.cost / int(problem.core.lengths().sum())
        needed = params.centres_per_edge * mean_cut / problem.core.weights().mean()
        centres = int(min(centres, max(params.min_centres, needed, affordable)))
    size = params.bytes_per_flow * centres * problem.m
    yield from component.wait_for_memory(size)
    with context.memory.reserve(size):
        yield from _iterate(component, centres, max_work)


def _iterate(component: Component, centres: int, max_work: float) -> Steps:
    problem, context, incumbent = component.problem, component.context, component.incumbent
    settings, params = context.settings, context.params.distance
    relaxation = _core.DistanceRelaxation(
        problem.core,
        centres,
        incumbent.cost,
        settings.certify,
        settings.seed,
        params.core,
    )
    step_work = min(
        context.params.scheduler.max_step_work, params.step_work * problem.n * problem.m
    )
    next_look, earlier = params.min_passes // 2, 0
    while max_work > 0:
        with context.log.timing("distance"):
            work = relaxation.run(context.pool, step_work, component.cutoff)
        max_work -= work
        evidence = partial(_evidence, component, relaxation.proof)
        component.bound.raise_to(relaxation.bound, "distance", evidence)
        yield
        if relaxation.passes >= next_look:
            # The relaxation is also left if it rises too slowly to overtake the best bound.
            behind = component.bound.value - relaxation.bound
            least_gain = max(
                params.converged * relaxation.bound, behind / params.catch_up_doublings
            )
            if relaxation.bound - earlier <= least_gain:
                return
            next_look, earlier = 2 * relaxation.passes, relaxation.bound
        incumbent.budget += work * (
            params.stale_share if incumbent.is_stale else params.search_share
        )
        incumbent.spend_budget()


def _evidence(component: Component, proof: _core.FlowProof | None, _claim: int) -> dict[str, Any]:
    """Return the proof, with its flows in the order and direction of the whole graph's edges."""
    assert proof is not None
    entries, ends = proof.entries(), component.vertices[component.problem.core.edges()]
    ranking = np.lexsort((ends.max(axis=1), ends.min(axis=1)))
    flows = entries["flows"].reshape(-1, len(ends))
    return entries | {"flows": np.where(ends[:, 0] < ends[:, 1], flows, -flows)[:, ranking]}
