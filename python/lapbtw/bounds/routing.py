"""The distance bound of a graph that is too large to keep a flow for each centre."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component, max_work: float) -> Steps:
    """Route from further centres until that gains little. The bound has no certificate."""
    problem, context, incumbent = component.problem, component.context, component.incumbent
    params = context.params.routing
    shared = params.bytes_per_vertex * problem.n + params.bytes_per_edge * problem.m
    each = params.thread_bytes_per_vertex * problem.n + params.thread_bytes_per_edge * problem.m
    threads = min(context.threads, (context.memory.limit - shared) // each)
    # Every centre must reach all vertices, and rules may have tied several components into one.
    is_plain = (problem.core.lengths() == 1).all() and problem.core.component_count() == 1
    if threads < 1 or context.settings.certify or not is_plain:
        component.note("too large for the distance bound")
        return
    yield from component.wait_for_memory(shared + threads * each)
    with context.memory.reserve(shared + threads * each):
        routing = _core.Routing(problem.core, context.settings.seed)
        max_work = min(max_work, params.max_share * context.available_work)
        next_look, earlier = params.min_balls, 0
        while max_work > 0:
            with context.log.timing("distance"):
                max_work -= routing.step(context.pool, threads)
                if routing.balls >= next_look or max_work <= 0:
                    bound = routing.bound()
                    component.bound.raise_to(bound, "distance")
                    if bound - earlier < params.min_gain * incumbent.cost:
                        return
                    next_look, earlier = int(params.ball_growth * routing.balls), bound
            yield
