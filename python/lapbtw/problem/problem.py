"""The problem: what an order costs, and which symmetries keep that cost."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.decimals import as_ratios, as_scaled_integers, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.units import Multiples, Units, as_number


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph to be ordered, in the user's numbers and in the integers that the solver works in."""

    graph: Graph
    units: Units
    core: _core.Graph
    """The graph in `units`, without the edges of weight 0."""

    @staticmethod
    def of(graph: Graph) -> Problem:
        """Return the problem of ordering `graph`."""
        units = Units.of(graph)
        weights, kept = units.weights.values, units.weights.values > 0
        core = _core.Graph(graph.n, graph.edges[kept], weights[kept], units.lengths.values)
        return Problem(graph, units, core)

    @staticmethod
    def of_core(core: _core.Graph) -> Problem:
        """Return the problem of a part that presolve has split off. Its units are the whole's."""
        weights, lengths = core.weights(), core.lengths()
        graph = Graph(range(core.n), core.edges(), weights, weighted=True, lengths=lengths)
        units = Units(Multiples(weights), Multiples(lengths), core.dropped_halves, whole=True)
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
        lengths, length_scale = np.ones(graph.n, dtype=np.int64), 1
        if graph.lengths is not None:
            lengths, length_scale = as_scaled_integers(graph.lengths) or as_ratios(graph.lengths)
            lengths = widened(lengths, 2 * graph.n)
        # In half lengths, which makes each centre whole.
        centres = np.empty_like(lengths)
        centres[permutation] = 2 * np.cumsum(lengths[permutation]) - lengths[permutation]
        distances = np.abs(centres[graph.edges[:, 0]] - centres[graph.edges[:, 1]])
        if (scaled := as_scaled_integers(graph.weights)) is None:
            return math.fsum((graph.weights * (distances / (2 * length_scale))).tolist())
        weights, scale = scaled
        total = int(widened(weights, int(distances.max(initial=0)) * graph.m) @ distances)
        return as_number(Fraction(total, 2 * length_scale * scale), whole=self.units.whole)
