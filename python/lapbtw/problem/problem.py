"""The problem: what an order costs, and which symmetries keep that cost."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.decimals import as_scaled_integers, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.weights import IntegerWeights, integer_weights


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph to be ordered, in the user's numbers and in the integers that the solver works in."""

    graph: Graph
    units: IntegerWeights
    core: _core.Graph
    """The graph in `units`, without the edges of weight 0."""

    @staticmethod
    def of(graph: Graph) -> Problem:
        """Return the problem of ordering `graph`."""
        units = integer_weights(graph)
        kept = units.values > 0
        return Problem(graph, units, _core.Graph(graph.n, graph.edges[kept], units.values[kept]))

    @staticmethod
    def of_core(core: _core.Graph) -> Problem:
        """Return the problem of a part that presolve has split off. Its unit is the whole's."""
        graph = Graph(range(core.n), core.edges(), core.weights(), weighted=True)
        units = IntegerWeights(graph.weights, Fraction(1), exact=True, whole=True)
        return Problem(graph, units, core)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.core.n

    @property
    def m(self) -> int:
        """The number of edges that have a weight."""
        return self.core.m

    @cached_property
    def root_region(self) -> _core.Region:
        """All orders, with the symmetries that map each to one of the same cost."""
        return self.core.root_region()

    @cached_property
    def orbit_count(self) -> int:
        """The number of classes of vertices that symmetries exchange."""
        return self.root_region.orbit_count(self.n)

    def cost(self, permutation: NDArray[np.integer]) -> float:
        """Return the true cost of the vertex indices in `permutation`, which must be one."""
        graph = self.graph
        position = np.empty(graph.n, dtype=np.int64)
        position[permutation] = np.arange(graph.n)
        distances = np.abs(position[graph.edges[:, 0]] - position[graph.edges[:, 1]])
        if (scaled := as_scaled_integers(graph.weights)) is None:
            return math.fsum((graph.weights * distances).tolist())
        integers, scale = scaled
        total = int(widened(integers, graph.n * graph.m) @ distances)
        # Python rounds a quotient of integers correctly, however long they are.
        return total if graph.weights.dtype.kind == "i" else total / scale
