"""The bound by groups of layers, beside the search."""

from __future__ import annotations

import math

from lapbtw.bounds import grouped
from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.methods.facts import Facts
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps

MAX_VERTICES = 10_000
"""The most vertices of a bound by groups that the checker takes."""


def fits(facts: Facts) -> bool:
    """Tell whether the first stage fits in memory, if need be after other components are done."""
    size = grouped.Size.first(facts.n, facts.params.grouped)
    return facts.n <= MAX_VERTICES and size.memory(facts.threads) <= facts.memory_limit


def first_work(facts: Facts) -> int:
    """Return the work up to the first bound."""
    size = grouped.Size.first(facts.n, facts.params.grouped)
    return size.rounds * size.round_work + size.proof_work


def check(component: Component) -> None:
    """Refuse a component that has more vertices than a proof may have."""
    if component.problem.n > MAX_VERTICES:
        raise InputError(
            f"method grouped takes components of up to {MAX_VERTICES:,} vertices, "
            f"and this graph has one of {component.problem.n:,}"
        )


def steps(component: Component) -> Steps:
    """Work until the bound has converged and the search has long found nothing."""
    yield from bound_steps(component)
    yield from heuristic.steps(component)


def bound_steps(
    component: Component, max_work: float = math.inf, *, with_profile: bool = False
) -> Steps:
    """Find a first order, and give the bound by groups up to `max_work`."""
    component.incumbent.improve(1)
    yield
    if fits(Facts.of(component)):
        yield from grouped.steps(component, max_work, with_profile=with_profile)
    else:
        component.note("the bound by groups does not fit in memory")
        component.is_out_of_memory = True
