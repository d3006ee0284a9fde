"""Splits a problem into components, and settles those that need no method."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.context import Context
from lapbtw.solver.method import Method
from lapbtw.solver.settings import FORMULATIONS


class Presolved(NamedTuple):
    """The components that are left, and the rest of the problem."""

    order: NDArray[np.integer]
    """The order of the vertices in none of `components`: the tiny parts, then isolated vertices."""
    bound: int
    """A lower bound on the cost of the edges in none of `components`."""
    bound_method: str
    tiny_sizes: Sequence[int] = ()
    """The number of vertices of each tiny part, as they follow each other in `order`."""
    components: Sequence[Component] = ()

    @staticmethod
    def trivial(problem: Problem) -> Presolved:
        """Return what is known before any work."""
        order = np.arange(problem.n) if problem.allowed is None else problem.allowed
        return Presolved(order, problem.core.base_cost, "edge-count")

    def tiny_parts(self) -> list[NDArray[np.integer]]:
        """Return the vertices of each part that subsets solved."""
        return np.split(self.order, np.cumsum(self.tiny_sizes, dtype=int))[:-1]


def presolve(
    problem: Problem, method: Method, context: Context, initial: NDArray[np.intp] | None
) -> Presolved:
    """Split `problem`, and give each component its first orders."""
    if problem.rules:
        return _keep_whole(problem, method, context, initial)
    tiny = context.params.presolve.max_tiny if method.settles_tiny else 0
    order, sizes, cost, parts = problem.core.split(context.pool, tiny, method.recognises)
    position = None if initial is None else np.argsort(initial)
    components, families = [], Counter[str]()
    for vertices, core, known in sorted(parts, key=lambda part: part[1].n):
        component = Component(vertices, Problem.of_core(core), context)
        method.check(component)
        if known is not None:
            family, best = known
            families[family] += 1
            component.incumbent.offer(best)
            component.bound.raise_to(component.incumbent.cost, family)
        # Inputs often come in a good order already.
        component.incumbent.offer(np.argsort(vertices).astype(np.uint32))
        if position is not None:
            component.incumbent.offer(np.argsort(position[vertices]).astype(np.uint32))
        components.append(component)
    presolved = Presolved(order, cost, "subsets" if cost else "edge-count", sizes, components)
    context.log.note(f"presolve: {_summary(problem, presolved, families)}")
    return presolved


def _keep_whole(
    problem: Problem, method: Method, context: Context, initial: NDArray[np.intp] | None
) -> Presolved:
    """Make one component of a problem with rules, which tie its parts and void closed forms."""
    if context.settings.relaxation == "simplex" or context.settings.method in FORMULATIONS:
        raise InputError(
            "the simplex relaxation and the thesis's other formulations take no placement rules"
        )
    vertices = np.arange(problem.n, dtype=np.uint32)
    component = Component(vertices, problem, context)
    method.check(component)
    component.incumbent.offer(vertices)
    if initial is not None:
        component.incumbent.offer(initial.astype(np.uint32))
    context.log.note("presolve: the rules tie all vertices into one component, with no symmetry")
    return Presolved(vertices[:0], 0, "edge-count", components=[component])


def _summary(problem: Problem, presolved: Presolved, families: Counter[str]) -> str:
    tiny, left = presolved.tiny_sizes, presolved.components
    done = {
        "edges of weight 0 dropped": problem.graph.m - problem.m,
        "isolated vertices": len(presolved.order) - sum(tiny),
        "solved by subsets": len(tiny),
        **{f"recognised as {family}": count for family, count in families.items()},
    }
    return ", ".join(
        [
            counted(len(tiny) + len(left), "component"),
            *(f"{count:,} {what}" for what, count in done.items() if count),
            f"{sum(not component.is_closed for component in left):,} left open",
        ]
    )
