"""Chapter 6 of the thesis: the order as a path, and each edge as the stretch between its ends.

The printed model needs the linking rows (6.12) to be exact, and in (6.8) to (6.10) k may be an end
of the edge.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lapbtw.scip.formulations.formulation import VIOLATION, Formulation, Point
from lapbtw.scip.formulations.odd_cycles import violated_odd_cycle
from lapbtw.scip.lp_model import Row


class Program(Formulation):
    """``self._path[p]`` makes pair p consecutive; ``self._inside[e, p]`` does so within edge e."""

    def state(self) -> None:
        """Add the variables, and the degree and path constraints."""
        n = self.n
        self._pairs = np.array(list(combinations(range(n), 2)))
        pair_of = {frozenset(pair): at for at, pair in enumerate(self._pairs.tolist())}
        self._own = [pair_of[frozenset(edge)] for edge in self.edges]
        weight_of = dict(zip(self._own, self.weights, strict=True))
        self._path = np.array([self.add_variable(weight_of.get(at, 0)) for at in pair_of.values()])
        for index in self._path:
            self.scip.chgVarBranchPriority(self.variables[index], 1)
        # An edge's own pair is consecutive within it whenever it is consecutive at all.
        self._inside = np.array(
            [
                [
                    self._path[at] if at == own else self.add_variable(weight)
                    for at in pair_of.values()
                ]
                for own, weight in weight_of.items()
            ]
        )

        touching = [np.flatnonzero((self._pairs == v).any(axis=1)) for v in range(n)]
        self.add_constraint(self.sum((index, 1) for index in self._path) == n - 1)
        for v in range(n):
            self.add_constraint(
                (self.sum((index, 1) for index in self._path[touching[v]]) >= 1) <= 2
            )
            for edge, inside in zip(self.edges, self._inside[:, touching[v]].tolist(), strict=True):
                degree = self.sum((index, 1) for index in inside)
                self.add_constraint(degree == 1 if v in edge else degree <= 2)
                for entering in inside if v not in edge else ():
                    self.add_constraint(
                        self.sum((index, -1 if index == entering else 1) for index in inside) >= 0
                    )

    def values(self, order: NDArray[np.uint32]) -> Point:
        """Return the point of `order`."""
        position = np.argsort(order)
        pairs, edges = np.sort(position[self._pairs]), np.sort(position[self.edges])
        is_consecutive = pairs[:, 1] == pairs[:, 0] + 1
        x = np.zeros(len(self.variables))
        x[self._path] = is_consecutive
        x[self._inside] = (
            is_consecutive & (edges[:, :1] <= pairs[:, 0]) & (pairs[:, 1] <= edges[:, 1:])
        )
        return x

    def order(self, x: Point) -> NDArray[np.intp] | None:
        """Follow the path from one end, and see whether the rest of `x` agrees."""
        steps = self._pairs[x[self._path] > 0.5]
        order = [int(np.bincount(steps.ravel(), minlength=self.n).argmin())]
        while onward := set(steps[(steps == order[-1]).any(axis=1)].ravel().tolist()) - set(order):
            order.append(onward.pop())
        agrees = len(order) == self.n and np.array_equal(self.values(np.array(order)), np.rint(x))
        return np.array(order) if agrees else None

    def violated_rows(self, x: Point) -> Iterator[Row]:
        """Yield subtour, linking, narrow-edge and odd-cut rows."""
        yield from self._subtours(x[self._path])
        inside = x[self._inside]
        for edge, pair in np.argwhere(inside > x[self._path] + VIOLATION):
            yield [(self._path[pair], 1), (self._inside[edge, pair], -1)], 0
        for edge, pair in np.argwhere(inside + x[self._path[self._own]][:, None] > 1 + VIOLATION):
            if pair != self._own[edge]:
                yield [(self._path[self._own[edge]], -1), (self._inside[edge, pair], -1)], -1
        for pair in np.flatnonzero(inside.max(axis=0) > VIOLATION):
            apart = [
                at
                for at, edge in enumerate(self.edges)
                if not set(edge) & set(self._pairs[pair].tolist())
            ]
            if cycle := violated_odd_cycle(
                [self.edges[at] for at in apart], inside[apart, pair].tolist()
            ):
                entries = [
                    (self._inside[apart[at], pair], -1 if marked else 1) for at, marked in cycle
                ]
                yield entries, 1 - sum(marked for _, marked in cycle)
            self.pause()

    def _subtours(self, path: Point) -> Iterator[Row]:
        """Join vertices along the largest values first, and test each set that arises."""
        component = np.arange(self.n)
        for u, v in self._pairs[np.argsort(-path)[: np.count_nonzero(path > VIOLATION)]]:
            if component[u] != component[v]:
                component[component == component[v]] = component[u]
                is_member = component == component[u]
                within = is_member[self._pairs].all(axis=1)
                if path[within].sum() > is_member.sum() - 1 + VIOLATION:
                    yield [(index, -1) for index in self._path[within]], 1 - int(is_member.sum())
