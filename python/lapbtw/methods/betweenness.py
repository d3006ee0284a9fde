"""Branch-and-cut on the linear relaxation of the betweenness model."""

from __future__ import annotations

import math

from lapbtw import _core
from lapbtw.engines.anchored import AnchoredConfig
from lapbtw.engines.linear import LinearConfig
from lapbtw.methods import distance, heuristic
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.tree.local import LocalTree

BYTES_PER_VARIABLE = {"first-order": 500, "simplex": 5000}
"""Measured: the point, and the rows when there are most. Rows lengthen beyond 250 vertices."""


def round_work(component: Component) -> float:
    """Estimate the work of a round. Symmetry saves time, if less of it than of memory."""
    problem, params = component.problem, component.context.params.betweenness
    return params.round_work * math.sqrt(problem.orbit_count * problem.n) * problem.m * problem.n


def memory(component: Component, layers: int) -> int:
    """Estimate the bytes that the relaxation takes, with this many orbits of vertices."""
    n, m = component.problem.n, component.problem.m
    relaxation = component.context.settings.relaxation
    layers = layers if relaxation == "first-order" else n
    rows = BYTES_PER_VARIABLE[relaxation] * layers * m * max(1, n / 250)
    return int(2 * layers * n**2 + rows + 20 * n * m)


def fits(component: Component) -> bool:
    """Tell whether the model fits at the root, where symmetry saves layers."""
    problem, context = component.problem, component.context
    if problem.n * max(problem.n, problem.m) > context.params.betweenness.max_columns:
        return False
    return memory(component, problem.orbit_count) <= context.memory.limit


def steps(component: Component) -> Steps:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    context = component.context
    if not fits(component):
        component.note("the betweenness model does not fit in memory")
        component.is_out_of_memory = True
        yield from distance.steps(component)
        return
    yield from _head_start(component)
    size = memory(component, component.problem.orbit_count)
    yield from component.wait_for_memory(size)
    with context.memory.reserve(size):
        if context.settings.relaxation == "simplex" and component.can_start_scip():
            from lapbtw.scip.simplex import BetweennessProgram

            program = BetweennessProgram(component, _core.Model(component.problem.core))
            # What SCIP's tolerances leave open on very large costs, integers must settle.
            if not (yield from program.steps()):
                return
        yield from _first_order(component)


def _head_start(component: Component) -> Steps:
    params, incumbent = component.context.params, component.incumbent
    work = math.ceil(params.betweenness.head_start * round_work(component))
    step = params.scheduler.max_step_work
    for goal in [*range(step, work, step), work]:
        if goal > incumbent.work:
            incumbent.improve(goal - incumbent.work)
            yield


def _first_order(component: Component) -> Steps:
    settings = component.context.settings
    config = LinearConfig(
        settings.families, settings.certify, settings.seed, settings.params.linear
    )
    with LocalTree(component, AnchoredConfig(config)) as tree:
        yield from tree.solve_root()
        if component.is_closed:
            return
        # Branching gives up symmetry, and with it the saving in memory.
        if memory(component, component.problem.n) <= component.context.memory.limit:
            yield from tree.branch()
            return
    component.note("the tree does not fit in memory")
    component.is_out_of_memory = True
    yield from heuristic.steps(component)
