"""What a checkpoint holds of the tiny components that subsets have solved.

An optimal order says all about such a component, since its cost is the bound and the checker
solves it again. There may be very many, so their orders share one array.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.solver.component import Component
from lapbtw.solver.presolve import Presolved


class TinyParts(NamedTuple):
    """Components that are solved to optimality by subsets."""

    orders: NDArray[np.intp] = np.zeros(0, dtype=np.intp)
    """An optimal order of each component in turn, as vertices of the whole graph."""
    sizes: NDArray[np.intp] = np.zeros(0, dtype=np.intp)
    """The number of vertices of each component."""

    @staticmethod
    def decode(entry: dict[str, Any], n: int) -> TinyParts:
        """Read the entry for a graph of `n` vertices. Raises `ValueError` if it is damaged."""
        orders, sizes = (entry[key].astype(np.intp) for key in TinyParts._fields)
        are_distinct = np.bincount(orders[orders < n], minlength=n).astype(bool).sum() == len(
            orders
        )
        if not are_distinct or sizes.sum() != len(orders) or sizes.min(initial=1) < 1:
            raise ValueError("the tiny components are no disjoint sets of vertices")
        return TinyParts(orders, sizes)

    @staticmethod
    def of(presolved: Presolved) -> TinyParts:
        """Return the tiny components that this run has solved, in presolve or afterwards."""
        orders = [presolved.order[: sum(presolved.tiny_sizes)]]
        orders += [
            part.vertices[part.incumbent.order] for part in presolved.components if is_solved(part)
        ]
        sizes = [*presolved.tiny_sizes, *map(len, orders[1:])]
        return TinyParts(np.concatenate(orders).astype(np.intp), np.array(sizes, dtype=np.intp))

    def joined(self, other: TinyParts) -> TinyParts:
        """Return the components of both, each once."""
        is_new = ~np.isin(other.orders, self.orders)
        return TinyParts(
            np.concatenate([self.orders, other.orders[is_new]]),
            np.concatenate([self.sizes, other.sizes[is_new[other._starts()]]]),
        )

    def restore(self, components: Sequence[Component]) -> None:
        """Give each of the `components` that is among these its optimal order and its bound."""
        if not components or not len(self.sizes):
            return
        starts = self._starts()
        least_vertices = np.minimum.reduceat(self.orders, starts)
        by_least_vertex = dict(zip(least_vertices.tolist(), range(len(starts)), strict=True))
        for component in components:
            if (at := by_least_vertex.get(int(component.vertices.min()))) is None:
                continue
            order = self.orders[starts[at] : starts[at] + self.sizes[at]]
            ranking = np.argsort(component.vertices)
            if not np.array_equal(component.vertices[ranking], np.sort(order)):
                raise ValueError("a tiny component is none of the graph")
            component.incumbent.offer(ranking[np.argsort(np.argsort(order))].astype(np.uint32))
            component.bound.raise_to(component.incumbent.cost, "subsets")

    def _starts(self) -> NDArray[np.intp]:
        return np.cumsum(self.sizes) - self.sizes


def is_solved(component: Component) -> bool:
    """Tell whether `component` is tiny, and subsets have proved its order optimal."""
    is_tiny = component.problem.n <= component.context.params.presolve.max_tiny
    return is_tiny and component.bound.best.method == "subsets"
