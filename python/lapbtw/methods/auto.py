"""The choice of a method for each component, by its size and the time and memory at hand."""

from __future__ import annotations

from contextlib import closing
from itertools import islice

from lapbtw.methods import betweenness, distance, spectral, subsets
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.rounds import turn_work

ROUND_WORK = 10
"""The work of a round of the betweenness relaxation, per variable and vertex."""

FEWEST_ROUNDS = 10
"""With time for fewer rounds, the distance bound is the better one."""

AMPLE_ROUNDS = 60
"""With time for fewer, the distance bound runs briefly first, since it may still win."""

ROUGHLY_SETTLED = 0.05


def turns(component: Component) -> Turns:
    """Take the turns of the methods that suit the component."""
    graph = component.graph
    if graph.n <= subsets.largest(component) and subsets.fits(component):
        # The relaxation is mostly quicker, but subsets are sure to end: give it as long as
        # they would take.
        with closing(betweenness.turns(component)) as attempt:
            for _ in islice(attempt, subsets.work(graph) // turn_work(graph)):
                yield
        yield from subsets.turns(component)
        return
    rounds = _affordable_rounds(component)
    if rounds < FEWEST_ROUNDS:
        yield from distance.turns(component)
        return
    if rounds < AMPLE_ROUNDS and graph.n > 300:
        yield from distance.bound_turns(component, 1, ROUGHLY_SETTLED)
    else:
        component.improve_order(1)
        yield
        # The first rounds of the relaxation reach half the cost anyway.
        yield from spectral.turns(component, wanted=component.cost // 2)
    yield from betweenness.turns(component)


def _affordable_rounds(component: Component) -> float:
    """Go by the time limit and not by the clock, so that runs repeat."""
    graph, context = component.graph, component.context
    if (layers := betweenness.fitting_layers(component)) is None:
        return 0
    work = context.settings.time_limit * 1e9 * min(context.threads, 4)
    return work / (ROUND_WORK * layers * graph.m * graph.n)
