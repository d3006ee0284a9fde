"""Dynamic programming over subsets."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.methods.facts import Facts
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.settings import Settings

MAX_CERTIFIED_VERTICES = 20
"""The most vertices of a component that the checker will solve again by subsets."""


def max_vertices(settings: Settings) -> int:
    """Return the most vertices that subsets may take: fewer if the checker must repeat them."""
    return MAX_CERTIFIED_VERTICES if settings.certify else _core.MAX_SUBSET_VERTICES


def memory(n: int) -> int:
    """Return the bytes of the table, which has a 64-bit cost for each subset of `n` vertices."""
    return 8 << n


def fits(facts: Facts) -> bool:
    """Tell whether the table fits in memory, if need be after other components are done."""
    return memory(facts.n) <= facts.memory_limit


def work(n: int) -> int:
    """Estimate the work of filling the table: a unit for each subset and each of `n` vertices."""
    return n << n


def check(component: Component) -> None:
    """Refuse a component that has too many vertices for a table of its subsets."""
    settings = component.context.settings
    if component.problem.n > max_vertices(settings):
        verb = "certifies" if settings.certify else "takes"
        raise InputError(
            f"method dp {verb} components of up to {max_vertices(settings)} vertices, "
            f"and this graph has one of {component.problem.n}"
            + (" (rules may tie several into one)" if component.problem.rules else "")
        )


def steps(component: Component) -> Steps:
    """Solve the component in one step."""
    if not fits(Facts.of(component)):
        component.note("the table of subsets does not fit in memory")
        component.is_out_of_memory = True
        yield from heuristic.steps(component)
        return
    yield from component.wait_for_memory(memory(component.problem.n))
    with component.context.log.timing("subsets"):
        order = component.problem.core.best_order(component.context.pool)
    if order is not None:
        component.incumbent.offer(order)
        component.bound.raise_to(component.incumbent.cost, "subsets")
    yield
