"""Model (2.2) of the thesis: a variable for each vertex and position, and one for each edge."""

from __future__ import annotations

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from lapbtw.scip.formulations.formulation import Formulation, Point


class Program(Formulation):
    """Variable ``v * n + p`` puts vertex v at position p. The lengths come after those."""

    def state(self) -> None:
        """Add the variables and all constraints."""
        n = self.n
        at = [[self.add_variable() for _ in range(n)] for _ in range(n)]
        for line in (*at, *zip(*at, strict=True)):
            self.add_constraint(self.sum((index, 1) for index in line) == 1)
        for (u, v), weight in zip(self.edges, self.weights, strict=True):
            length = self.add_variable(weight, kind="C", upper=n - 1)
            for p, q in permutations(range(n), 2):
                span = abs(p - q)
                self.add_constraint(
                    self.sum([(length, 1), (at[u][p], -span), (at[v][q], -span)]) >= -span
                )

    def values(self, order: NDArray[np.uint32]) -> Point:
        """Return the point of `order`."""
        position = np.argsort(order)
        return np.append(np.eye(self.n)[position], np.ptp(position[self.edges], axis=1))

    def order(self, x: Point) -> NDArray[np.intp]:
        """Return the vertices by their positions."""
        return np.argsort(x[: self.n**2].reshape(self.n, self.n).argmax(axis=1))
