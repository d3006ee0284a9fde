"""The choice of a method for each component."""

from __future__ import annotations

from contextlib import closing
from itertools import islice

from lapbtw.methods import betweenness, heuristic, subsets
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.rounds import turn_work

LARGEST_MODEL = 800
"""Beyond this many vertices the betweenness model gains too slowly to be worth its time."""


def turns(component: Component) -> Turns:
    """Take the turns of the method that suits the component's size."""
    graph = component.graph
    if graph.n <= subsets.largest(component) and component.context.has_free(subsets.memory(graph)):
        # The relaxation is mostly quicker, but subsets are sure to end: give it as long as
        # they would take.
        with closing(betweenness.turns(component)) as attempt:
            for _ in islice(attempt, subsets.work(graph) // turn_work(graph)):
                yield
        yield from subsets.turns(component)
    elif graph.n <= LARGEST_MODEL and betweenness.fits(component):
        yield from betweenness.turns(component)
    else:
        yield from heuristic.turns(component)
