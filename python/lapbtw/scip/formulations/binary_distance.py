"""Model (2.6) of the thesis: a variable for each pair of vertices and each distance.

As printed, (2.6d) starts one distance too early: the middle one of five vertices has two others at
distance 2. The model also has integral points that are no order, so triangle inequalities, and
failing those a no-good, are added when they are violated.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lapbtw.scip.formulations.formulation import VIOLATION, Formulation, Point
from lapbtw.scip.lp_model import Row


class Program(Formulation):
    """``self._at[i, j, k - 1]`` is the variable that puts i and j at distance k."""

    def state(self) -> None:
        """Add the variables and constraints (2.6a) to (2.6d)."""
        n = self.n
        weight_of = {frozenset(edge): w for edge, w in zip(self.edges, self.weights, strict=True)}
        self._at = at = np.zeros((n, n, n - 1), dtype=int)
        for i, j in combinations(range(n), 2):
            weight = weight_of.get(frozenset((i, j)), 0)
            at[i, j] = at[j, i] = [self.add_variable(weight * k) for k in range(1, n)]
            self.add_constraint(self.sum((index, 1) for index in at[i, j]) == 1)
        for k in range(1, n):
            self.add_constraint(
                self.sum((index, 1) for index in at[np.triu_indices(n, 1)][:, k - 1]) == n - k
            )
            for i in range(n):
                others = np.delete(at[i], i, axis=0)
                if 2 * k < n:
                    both_ways = others[:, [k - 1, n - k - 1]].ravel()
                    self.add_constraint(self.sum((index, 1) for index in both_ways) == 2)
                else:
                    self.add_constraint(self.sum((index, 1) for index in others[:, k - 1]) <= 1)

    def values(self, order: NDArray[np.uint32]) -> Point:
        """Return the point of `order`."""
        position, (i, j) = np.argsort(order), np.triu_indices(self.n, 1)
        x = np.zeros(len(self.variables))
        x[self._at[i, j, np.abs(position[i] - position[j]) - 1]] = 1
        return x

    def order(self, x: Point) -> NDArray[np.intp] | None:
        """Sort by the distance from an end, and see whether all other distances agree."""
        distances = np.rint(self._distances(x))
        position = distances[distances.max(axis=1).argmax()]
        agree = np.array_equal(np.abs(position[:, None] - position), distances)
        return np.argsort(position) if agree else None

    def violated_rows(self, x: Point) -> Iterator[Row]:
        """Yield triangle inequalities, and for an integral point that is no order a no-good."""
        distances = self._distances(x)
        for middle in range(self.n):
            detours = distances[middle][:, None] + distances[middle]
            for i, j in np.argwhere(np.triu(distances > detours + VIOLATION)):
                sides = ((i, middle, 1), (middle, j, 1), (i, j, -1))
                yield (
                    [
                        (index, sign * k)
                        for a, b, sign in sides
                        for k, index in enumerate(self._at[a, b].tolist(), start=1)
                    ],
                    0,
                )
        if np.abs(x - np.rint(x)).max() < 1e-5 and self.order(x) is None:
            ones = np.flatnonzero(x > 0.5).tolist()
            yield [(index, -1) for index in ones], 1 - len(ones)

    def _distances(self, x: Point) -> Point:
        distances: Point = x[self._at] @ np.arange(1, self.n)
        np.fill_diagonal(distances, 0)
        return distances
