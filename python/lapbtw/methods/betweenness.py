"""Branch-and-cut on the linear relaxation of the betweenness model."""

from __future__ import annotations

import math
from dataclasses import replace

from lapbtw import _core
from lapbtw.engines.anchored import AnchoredConfig
from lapbtw.engines.linear import LinearConfig
from lapbtw.methods import distance, heuristic
from lapbtw.methods.facts import Facts
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.tree.local import LocalTree


def config(facts: Facts) -> LinearConfig:
    """Return the engine's settings for a component.

    Whoever asks for this method or chooses its cuts gets plain branch-and-cut, with no enumeration.
    """
    settings, params = facts.settings, facts.params.linear
    enumerates = (
        settings.method == "auto"
        and not (settings.tunes_linear or settings.certify or facts.has_rules)
        and facts.memory_limit >= params.enumeration_bytes
    )
    return LinearConfig(settings.families, settings.certify, settings.seed, params, enumerates)


def memory(facts: Facts) -> int:
    """Estimate the bytes that the chosen relaxation takes at the root."""
    engine = config(facts)
    if facts.settings.relaxation == "first-order":
        return engine.memory(facts)
    # SCIP's LP has the same variables, but they take more memory, and symmetry saves none.
    params = engine.params._replace(bytes_per_variable=facts.params.simplex.bytes_per_variable)
    return replace(engine, params=params).memory(facts, branching=True)


def can_be_built(facts: Facts) -> bool:
    """Tell whether the model is small enough to be set up."""
    return facts.n * max(facts.n, facts.m) <= facts.params.linear.max_columns


def fits(facts: Facts) -> bool:
    """Tell whether the model can be built, and its root fits in memory."""
    # The size comes first, since the estimate of memory has to find the graph's symmetries.
    return can_be_built(facts) and memory(facts) <= facts.memory_limit


def steps(component: Component) -> Steps:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    context, facts = component.context, Facts.of(component)
    if not fits(facts):
        component.note("the betweenness model does not fit in memory")
        component.is_out_of_memory = True
        yield from distance.steps(component)
        return
    engine, size = config(facts), memory(facts)
    yield from _head_start(component, engine)
    yield from component.wait_for_memory(size)
    with context.memory.reserve(size):
        if context.settings.relaxation == "simplex" and component.can_start_scip():
            from lapbtw.scip.simplex import BetweennessProgram

            program = BetweennessProgram(component, _core.Model(component.problem.core))
            # On very large costs SCIP's tolerances leave a gap for the first-order engine.
            if not (yield from program.steps()):
                return
        yield from _first_order(component, engine)


def _head_start(component: Component, engine: LinearConfig) -> Steps:
    """Let the search find a good order before the first round, which may take seconds."""
    params, incumbent = component.context.params, component.incumbent
    work = math.ceil(params.linear.head_start * engine.round_work(component.problem))
    step = params.scheduler.max_step_work
    for goal in [*range(step, work, step), work]:
        if goal > incumbent.work:
            incumbent.improve(goal - incumbent.work)
            yield


def _first_order(component: Component, engine: LinearConfig) -> Steps:
    """Grow the tree of the first-order engine, or only its root if memory allows no more."""
    with LocalTree(component, AnchoredConfig(engine)) as tree:
        yield from tree.solve_root()
        if component.is_closed:
            return
        if engine.memory(component.problem, branching=True) <= component.context.memory.limit:
            yield from tree.branch()
            return
    component.note("the tree does not fit in memory")
    component.is_out_of_memory = True
    yield from heuristic.steps(component)
