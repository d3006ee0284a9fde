"""Branch-and-cut on the semidefinite relaxation of the betweenness model."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.engines.anchored import AnchoredConfig
from lapbtw.engines.semidefinite import SemidefiniteConfig
from lapbtw.engines.twins import Twins
from lapbtw.errors import InputError
from lapbtw.methods import betweenness, distance
from lapbtw.methods.facts import Facts
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.tree.local import LocalTree

MAX_VERTICES = 200
"""The most vertices of a semidefinite proof that the checker takes, an anchor included."""

MAX_EXACT = 2**47
"""Beyond this total weight times total length, a proof may have to round the costs down."""


def config(facts: Facts) -> SemidefiniteConfig:
    """Return the engine's settings for a component."""
    settings = facts.settings
    return SemidefiniteConfig(
        facts.has_rules,
        facts.inner_pins,
        settings.certify,
        settings.seed,
        facts.params.semidefinite,
        settings.time_limit if settings.is_resumable else None,
    )


def fits(facts: Facts) -> bool:
    """Tell whether the relaxation fits in memory, if need be after other components are done."""
    return (
        facts.n <= _max_vertices(has_rules=facts.has_rules)
        and config(facts).memory(facts) <= facts.memory_limit
    )


def check(component: Component) -> None:
    """Refuse a component that has more vertices than a proof may have."""
    if component.problem.n > (most := _max_vertices(has_rules=bool(component.problem.rules))):
        raise InputError(
            f"method semidefinite takes components of up to {most} vertices, "
            f"and this graph has one of {component.problem.n:,}"
        )


def steps(component: Component) -> Steps:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    facts = Facts.of(component)
    if not fits(facts):
        component.note("the semidefinite relaxation does not fit in memory")
        component.is_out_of_memory = True
        yield from distance.steps(component)
        return
    component.incumbent.improve(1)
    yield
    inner = replace(config(facts), twins=Twins.of(component.problem))
    engine = AnchoredConfig(inner, knows_pins=True)
    size = engine.memory(facts)
    yield from component.wait_for_memory(size)
    with component.context.memory.reserve(size), LocalTree(component, engine) as tree:
        yield from tree.solve_root()
        if not component.is_closed and _is_exact(component):
            yield from tree.branch()
    if not component.is_closed and not _is_exact(component):
        component.note("the costs have too many digits for a semidefinite proof of the last ones")
        yield from betweenness.steps(component)


def _max_vertices(*, has_rules: bool) -> int:
    return MAX_VERTICES - has_rules  # Rules add an anchor.


def _is_exact(component: Component) -> bool:
    """Tell whether a semidefinite proof is precise enough to close the gap that is asked for."""
    core = component.problem.core
    return bool(component.context.gap) or core.total_weight * core.total_length < MAX_EXACT
