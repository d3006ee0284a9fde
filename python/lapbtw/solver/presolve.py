"""Splits a problem into components, and settles those that need no method."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.errors import InputError, counted
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.context import Context
from lapbtw.solver.dual_bound import Claim
from lapbtw.solver.method import Method
from lapbtw.solver.settings import FORMULATIONS
from lapbtw.solver.ties import own_rules, part_ranks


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
    ranks: NDArray[np.intp] | None = None
    """For each vertex, the place of its part in the row, if rules decide on the row."""

    @staticmethod
    def trivial(problem: Problem) -> Presolved:
        """Return what is known before any work."""
        order = np.arange(problem.n) if problem.allowed is None else problem.allowed
        return Presolved(order, problem.core.base_cost, "edge-count")

    def tiny_parts(self) -> list[NDArray[np.integer]]:
        """Return the vertices of each part that subsets solved."""
        return np.split(self.order, np.cumsum(self.tiny_sizes, dtype=int))[:-1]

    def tiny_claims(self) -> list[tuple[NDArray[np.integer], Claim]]:
        """Return each part that subsets solved, with a claim whose value `bound` already counts."""
        return [(vertices, Claim(0, "subsets")) for vertices in self.tiny_parts()]

    def claims(self) -> list[tuple[NDArray[np.integer], Claim]]:
        """Return the vertices of each part, with the best claim on it."""
        claims = self.tiny_claims()
        for part in self.components:
            has_own_rules = part.problem.rules and self.ranks is not None
            claim = part.bound.best
            claims.append((part.vertices, claim.under_rules() if has_own_rules else claim))
        return claims

    def best_order(self) -> NDArray[np.intp]:
        """Return the best orders of all parts, in a row that obeys the rules."""
        orders = [part.vertices[part.incumbent.order] for part in self.components]
        row = np.concatenate([*orders, self.order]).astype(np.intp)
        return row if self.ranks is None else row[np.argsort(self.ranks[row], kind="stable")]


def presolve(
    problem: Problem,
    method: Method,
    context: Context,
    initial: NDArray[np.intp] | None,
    *,
    keep_whole: bool = False,
) -> Presolved:
    """Split `problem`, and give each component its first orders.

    With `keep_whole`, a problem with rules stays one component.
    """
    position = None if initial is None else np.argsort(initial)
    if not problem.rules:
        presolved, families = _split(problem.core, method, context)
    elif context.settings.relaxation == "simplex" or context.settings.method in FORMULATIONS:
        raise InputError(
            "the simplex relaxation and the thesis's other formulations take no placement rules"
        )
    elif not keep_whole and (ranks := part_ranks(problem)).any():
        presolved, families = _split_by_ranks(problem, ranks, method, context)
    else:
        vertices = np.arange(problem.n, dtype=np.uint32)
        whole = Component(vertices, problem, context)
        presolved, families = Presolved(vertices[:0], 0, "edge-count", (), [whole]), Counter()
    for component in presolved.components:
        method.check(component)
        # Inputs often come in a good order already.
        component.incumbent.offer(np.argsort(component.vertices).astype(np.uint32))
        if position is not None:
            component.incumbent.offer(np.argsort(position[component.vertices]).astype(np.uint32))
    context.log.note(f"presolve: {_summary(problem, presolved, families)}")
    return presolved


def _split(core: _core.Graph, method: Method, context: Context) -> tuple[Presolved, Counter[str]]:
    """Split a graph without rules, and count the components of each known family."""
    tiny = context.params.presolve.max_tiny if method.settles_tiny else 0
    order, sizes, cost, parts = core.split(context.pool, tiny, method.recognises)
    components, families = [], Counter[str]()
    for vertices, part, known in sorted(parts, key=lambda part: part[1].n):
        component = Component(vertices, Problem.of_core(part), context)
        if known is not None:
            family, best = known
            families[family] += 1
            component.incumbent.offer(best)
            component.bound.raise_to(component.incumbent.cost, family)
        components.append(component)
    return Presolved(order, cost, "subsets" if cost else "edge-count", sizes, components), families


def _split_by_ranks(
    problem: Problem, ranks: NDArray[np.intp], method: Method, context: Context
) -> tuple[Presolved, Counter[str]]:
    """Make a component of each part with rules of its own, and split the rest as without rules."""
    assert problem.allowed is not None
    edges, weights, lengths = problem.core.edges(), problem.core.weights(), problem.core.lengths()
    rules, position = own_rules(problem.rules, ranks), np.argsort(problem.allowed)
    count = int(ranks.max()) + 1
    vertices_of, edges_of = _by_rank(ranks, count), _by_rank(ranks[edges[:, 0]], count)
    ruled, is_free = [], np.ones(problem.n, dtype=bool)
    for rank, own in rules.items():
        vertices, inside = vertices_of[rank], edges_of[rank]
        if len(inside):
            ends = np.searchsorted(vertices, edges[inside]).astype(np.uint32)
            core = _core.Graph(len(vertices), ends, weights[inside], lengths[vertices])
            part = Problem.of_core(core, own, np.argsort(position[vertices]))
            ruled.append(Component(vertices.astype(np.uint32), part, context))
            is_free[vertices] = False

    kept = is_free[edges[:, 0]]
    rest = _core.Graph(problem.n, edges[kept], weights[kept], lengths)
    free, families = _split(rest, method, context)
    tiny, isolated = np.split(free.order, [sum(free.tiny_sizes)])
    isolated = isolated[is_free[isolated]]
    # A part without edges may have rules too, which the allowed order obeys.
    order = np.concatenate([tiny, isolated[np.argsort(position[isolated])]])
    components = sorted([*free.components, *ruled], key=lambda part: part.problem.n)
    return free._replace(order=order, components=components, ranks=ranks), families


def _by_rank(ranks: NDArray[np.intp], count: int) -> list[NDArray[np.intp]]:
    """Return for each of `count` ranks the indices at which it stands, rising."""
    ends = np.cumsum(np.bincount(ranks, minlength=count))
    return np.split(np.argsort(ranks, kind="stable"), ends[:-1])


def _summary(problem: Problem, presolved: Presolved, families: Counter[str]) -> str:
    tiny, left = presolved.tiny_sizes, presolved.components
    done = {
        "edges of weight 0 dropped": problem.given[0].m - problem.m if problem.given else 0,
        "isolated vertices": len(presolved.order) - sum(tiny),
        "solved by subsets": len(tiny),
        "with rules": sum(bool(component.problem.rules) for component in left),
        **{f"recognised as {family}": count for family, count in families.items()},
    }
    return ", ".join(
        [
            counted(len(tiny) + len(left), "component"),
            *(f"{count:,} {what}" for what, count in done.items() if count),
            f"{sum(not component.is_closed for component in left):,} left open",
        ]
    )
