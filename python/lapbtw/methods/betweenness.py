"""Branch-and-cut on the betweenness model."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.methods import distance, heuristic
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.rounds import Rounds
from lapbtw.solver.tree import Tree

BYTES_PER_VARIABLE = {"first-order": 500, "simplex": 5000}
"""Measured: the point, and the rows when there are most. Rows lengthen beyond 250 vertices."""


def memory(component: Component, layers: int) -> int:
    """Estimate the bytes that the relaxation takes, with this many orbits of vertices."""
    graph, relaxation = component.graph, component.context.settings.relaxation
    layers = layers if relaxation == "first-order" else graph.n
    rows = BYTES_PER_VARIABLE[relaxation] * layers * graph.m * max(1, graph.n / 250)
    return int(2 * layers * graph.n**2 + rows + 20 * graph.n * graph.m)


def turns(component: Component) -> Turns:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    context = component.context
    model = _core.Model(component.graph) if component.graph.n <= _core.MAX_MODEL_VERTICES else None
    if model is None or (size := memory(component, model.layers())) > context.memory_limit:
        component.out_of_memory = True
        yield from distance.turns(component)
        return
    while True:
        component.improve_order(1)
        yield
        if context.has_free(size):
            break
    with context.reserve(size):
        if context.settings.relaxation == "simplex":
            from lapbtw.scip.simplex import BetweennessProgram

            # What SCIP's tolerances leave open on very large costs, integers must settle.
            if not (yield from BetweennessProgram(component, model).turns()):
                return
        yield from _first_order(component, model)


def _first_order(component: Component, model: _core.Model) -> Turns:
    tree = Tree(component, model, Rounds(component, model))
    yield from tree.solve_root()
    if component.is_closed:
        return
    # Branching gives up symmetry, and with it the saving in memory.
    if memory(component, component.graph.n) > component.context.memory_limit:
        component.out_of_memory = True
        yield from heuristic.turns(component)
        return

    from lapbtw.scip import relaxator

    yield from relaxator.turns(component, tree)
