"""Twins, and the region in which they stand in a fixed order.

*Twins* are vertices of equal length, with equal weights to all others and no rule on them. They can
trade places at no cost, so a relaxation need not tell apart the orders that differ only in that.
The betweenness model has no left and right, and sorts twins by how far they stand from a *pivot*.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.engines.protocol import Order
from lapbtw.engines.regions import Triple
from lapbtw.problem.problem import Problem


@dataclass(frozen=True)
class Twins:
    """Classes of twins, each listed from the nearest to the `pivot` to the farthest.

    If the pivot is a twin itself, it comes first in its class, and stands outside all the others.
    """

    classes: list[list[int]]
    pivot: int
    root: _core.Region
    """The region of all allowed orders, as an engine enters it. Only there are twins alike."""

    @staticmethod
    def of(problem: Problem) -> Twins | None:
        """Return the twins of `problem`, or None if it has none."""
        n, core, rules = problem.n, problem.core, problem.rules
        weights, lengths = np.zeros((n, n), dtype=np.int64), core.lengths()
        tails, heads = core.edges().T
        weights[tails, heads] = weights[heads, tails] = core.weights()
        ruled = {v for v, _ in rules.pins}.union(*rules.before, *rules.groups)
        classes = list(_classes(weights, lengths, [v for v in range(n) if v not in ruled]))
        if not classes:
            return None
        if rules:
            return Twins(classes, n, problem.root_region.closure(n + 1) or problem.root_region)
        # A pivot at an end leaves twins no choice, and the lightest vertex is the likeliest there.
        pivot = int(np.argmin(weights.sum(axis=1) / lengths))
        return Twins(classes, pivot, problem.root_region)

    def region(self) -> _core.Region:
        """Return the part of the root in which the twins are sorted. It has an optimal order."""
        return self.root.without(list(self._zeros()))

    def sort(self, order: Order) -> Order:
        """Return an order of the same cost as `order` in which the twins are sorted."""
        places, order = np.argsort(order), order.copy()
        origin = places[self.pivot]
        for members in self.classes:
            if members[0] == self.pivot:
                first, last = places[members].min(), places[members].max()
                origin = first if first + last < len(order) else last
        for members in self.classes:
            order[sorted(places[members], key=lambda place: abs(place - origin))] = members
        return order

    def entries(self) -> dict[str, Any]:
        """Return what the root of a certificate's tree holds to justify the `region`."""
        return {"twins": [np.array(members) for members in self.classes], "pivot": self.pivot}

    def _zeros(self) -> Iterator[Triple]:
        for members in self.classes:
            for near, far in combinations([v for v in members if v != self.pivot], 2):
                yield self.pivot, far, near
                if members[0] == self.pivot:
                    yield near, self.pivot, far


def _classes(
    weights: NDArray[np.int64], lengths: NDArray[np.int64], vertices: list[int]
) -> Iterator[list[int]]:
    """Yield each class of two or more twins among the rising `vertices`, itself in rising order."""
    while vertices:
        first = vertices[0]
        differs = weights != weights[first]
        differs[:, first] = False
        np.fill_diagonal(differs, val=False)
        is_twin = ~differs.any(axis=1) & (lengths == lengths[first])
        if len(members := [v for v in vertices if is_twin[v]]) > 1:
            yield members
        vertices = [v for v in vertices if not is_twin[v]]
