"""Dynamic programming over subsets."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps

MAX_CERTIFIED_VERTICES = 20
"""The most that the checker solves again."""


def max_vertices(component: Component) -> int:
    """Return the most vertices that subsets may take: fewer if the checker must repeat them."""
    certify = component.context.settings.certify
    return MAX_CERTIFIED_VERTICES if certify else _core.MAX_SUBSET_VERTICES


def memory(problem: Problem) -> int:
    """Return the bytes of the table."""
    return 8 << problem.n


def fits(component: Component) -> bool:
    """Tell whether the table fits in memory, if need be after other components are done."""
    return memory(component.problem) <= component.context.memory.limit


def work(problem: Problem) -> int:
    """Estimate the work of filling the table."""
    return problem.n << problem.n


def check(component: Component) -> None:
    """Refuse a component that is too large."""
    if component.problem.n > max_vertices(component):
        verb = "certifies" if component.context.settings.certify else "takes"
        raise InputError(
            f"method dp {verb} components of up to {max_vertices(component)} vertices, "
            f"and this graph has one of {component.problem.n}"
            + (" (rules tie all vertices into one)" if component.problem.rules else "")
        )


def steps(component: Component) -> Steps:
    """Solve the component in one step."""
    if not fits(component):
        component.note("the table of subsets does not fit in memory")
        component.is_out_of_memory = True
        yield from heuristic.steps(component)
        return
    yield from component.wait_for_memory(memory(component.problem))
    with component.context.log.timing("subsets"):
        order = component.problem.core.best_order(component.context.pool)
    if order is not None:
        component.incumbent.offer(order)
        component.bound.raise_to(component.incumbent.cost, "subsets")
    yield
