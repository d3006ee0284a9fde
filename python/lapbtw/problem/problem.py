"""The problem: what an order costs, whether it is allowed, and which symmetries hold."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.decimals import as_ratios, as_scaled_integers, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import Multiples, Units, as_number

NO_RULES = Rules()


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph to be ordered, in the user's numbers and in the integers that the solver works in."""

    graph: Graph
    units: Units
    core: _core.Graph
    """The graph in `units`, without the edges of weight 0."""
    rules: Rules = NO_RULES
    allowed: NDArray[np.integer] | None = None
    """An order that obeys the rules, if there are any."""

    @staticmethod
    def of(
        graph: Graph, rules: Rules = NO_RULES, allowed: NDArray[np.integer] | None = None
    ) -> Problem:
        """Return the problem of ordering `graph` under `rules`, which the order `allowed` obeys."""
        units = Units.of(graph)
        weights, kept = units.weights.values, units.weights.values > 0
        core = _core.Graph(graph.n, graph.edges[kept], weights[kept], units.lengths.values)
        if not rules:
            return Problem(graph, units, core)
        assert allowed is not None
        core = core.with_rules(_in_core(rules, graph.n), allowed.astype(np.uint32))
        return Problem(graph, units, core, rules, allowed)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self.rules:
            return Problem.of, (self.graph, self.rules, self.allowed)
        return Problem, (self.graph, self.units, self.core)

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
        """All orders, with the symmetries that keep costs. Rules add an anchor, and leave none."""
        if self.rules:
            return _in_core(self.rules, self.n).root_region()
        return self.core.root_region()

    @cached_property
    def orbit_count(self) -> int:
        """The number of classes of vertices that symmetries exchange."""
        return self.root_region.orbit_count(self.n)

    @property
    def inner_pins(self) -> list[tuple[int, int]]:
        """The pins away from the ends, which no region can express."""
        return [(v, place) for v, place in self.rules.pins if 0 < place < self.n - 1]

    def anchored(self) -> Problem:
        """Return the problem without rules, and with a further vertex to mark the left end."""
        core = self.core
        lengths = np.append(core.lengths(), 1)
        return Problem.of_core(_core.Graph(self.n + 1, core.edges(), core.weights(), lengths))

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
        if self.units.weights.exact:
            weights, unit = self.units.weights.values, self.units.weights.unit
        elif (scaled := as_scaled_integers(graph.weights)) is not None:
            weights, unit = scaled[0], Fraction(1, scaled[1])
        else:
            return math.fsum((graph.weights * (distances / (2 * length_scale))).tolist())
        total = int(widened(weights, int(distances.max(initial=0)) * graph.m) @ distances)
        return as_number(total * unit / (2 * length_scale), whole=self.units.whole)


def _in_core(rules: Rules, n: int) -> _core.Rules:
    return _core.Rules(n, rules.pins, rules.before, rules.groups)
