"""Branch-and-cut on the betweenness model."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.rounds import Rounds
from lapbtw.solver.tree import Tree

BYTES_PER_VARIABLE = {"first-order": 500, "simplex": 5000}
"""Measured: the point, and the rows when there are most."""


def memory(component: Component) -> int:
    """Estimate the bytes that the relaxation takes."""
    graph, relaxation = component.graph, component.context.settings.relaxation
    return 2 * graph.n**3 + BYTES_PER_VARIABLE[relaxation] * graph.n * graph.m


def fits(component: Component) -> bool:
    """Tell whether the model fits in memory, if need be after other components are done."""
    is_allowed = component.graph.n <= _core.MAX_MODEL_VERTICES
    return is_allowed and memory(component) <= component.context.memory_limit


def turns(component: Component) -> Turns:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    if not fits(component):
        component.out_of_memory = True
        yield from heuristic.turns(component)
        return
    context = component.context
    while True:
        component.improve_order(1)
        yield
        if context.has_free(memory(component)):
            break
    with context.reserve(memory(component)):
        model = _core.Model(component.graph)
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

    from lapbtw.scip import relaxator

    yield from relaxator.turns(component, tree)
