"""Branch-and-cut on the semidefinite relaxation of the betweenness model."""

from __future__ import annotations

import math

from lapbtw.engines.anchored import AnchoredConfig
from lapbtw.errors import InputError
from lapbtw.methods import betweenness, distance
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.tree.local import LocalTree

MAX_VERTICES = 200
"""The most that the checker takes."""

BYTES_PER_ROW = 100
"""In the engine with room to grow, and in two proofs."""

MAX_EXACT = 2**47
"""Beyond this total weight times total length, a proof may have to round the costs down."""


def round_work(problem: Problem) -> float:
    """Estimate the work of a round, once the rank and the rows have grown."""
    return 1300 * problem.n**3


def least_work(problem: Problem, rounds: float) -> float:
    """Estimate the work of this many rounds and of the time kept for a proof."""
    return rounds * round_work(problem) + math.comb(problem.n, 2) ** 3 / 60


def max_rows(component: Component) -> int:
    """Return the rows at which separation pauses."""
    return int(component.context.params.vectors.rows_per_triple * math.comb(component.problem.n, 3))


def memory(component: Component) -> int:
    """Estimate the bytes of the proof's matrix, the layers, the vectors and the rows."""
    n = component.problem.n
    pairs = math.comb(n, 2)
    dense = 4 * pairs * min(2 * pairs, pairs + 256) + 30 * n**3 + 16_000 * pairs
    return dense + BYTES_PER_ROW * max_rows(component)


def _max_vertices(component: Component) -> int:
    return MAX_VERTICES - bool(component.problem.rules)  # Rules add an anchor.


def fits(component: Component) -> bool:
    """Tell whether the relaxation fits in memory, if need be after other components are done."""
    return (
        component.problem.n <= _max_vertices(component)
        and memory(component) <= component.context.memory.limit
    )


def check(component: Component) -> None:
    """Refuse a component that is too large."""
    if component.problem.n > _max_vertices(component):
        raise InputError(
            f"method semidefinite takes components of up to {_max_vertices(component)} vertices, "
            f"and this graph has one of {component.problem.n:,}"
        )


def steps(component: Component) -> Steps:
    """Work on `component` until it is closed. SCIP is loaded only if it is needed."""
    from lapbtw.engines.semidefinite import SemidefiniteConfig

    context, settings = component.context, component.context.settings
    if not fits(component):
        component.note("the semidefinite relaxation does not fit in memory")
        component.is_out_of_memory = True
        yield from distance.steps(component)
        return
    component.incumbent.improve(1)
    yield
    yield from component.wait_for_memory(memory(component))
    with context.memory.reserve(memory(component)):
        config = SemidefiniteConfig(
            component.problem.inner_pins,
            max_rows(component),
            settings.certify,
            settings.seed,
            settings.params.semidefinite,
            settings.time_limit if settings.is_resumable else None,
        )
        with LocalTree(component, AnchoredConfig(config, knows_pins=True)) as tree:
            yield from tree.solve_root()
            if not component.is_closed and _is_exact(component):
                yield from tree.branch()
    if not component.is_closed and not _is_exact(component):
        component.note("the costs have too many digits for a semidefinite proof of the last ones")
        yield from betweenness.steps(component)


def _is_exact(component: Component) -> bool:
    units = component.problem.units
    return bool(component.context.gap) or units.weights.total * units.lengths.total < MAX_EXACT
