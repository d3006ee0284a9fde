"""The problem: what an order costs, whether it is allowed, and which symmetries hold."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.decimals import as_ratios, as_scaled_integers, blocks, partial_sums, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import ROUNDED_BITS, Multiples, Units, as_number

NO_RULES = Rules()


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph to be ordered, in the user's numbers and in the integers that the solver works in."""

    core: _core.Graph
    """The graph in `units`, without the edges of weight 0."""
    given: tuple[Graph, Units] | None = None
    """The user's graph and its units, or None if `core` is all there is."""
    rules: Rules = NO_RULES
    allowed: NDArray[np.integer] | None = None
    """An order that obeys the rules, if there are any."""

    @staticmethod
    def of(
        graph: Graph,
        rules: Rules = NO_RULES,
        allowed: NDArray[np.integer] | None = None,
        large_bits: int = ROUNDED_BITS,
    ) -> Problem:
        """Return the problem of ordering `graph` under `rules`, which the order `allowed` obeys.

        `large_bits` is as for `Units.of`.
        """
        return Problem._of_units(graph, Units.of(graph, large_bits), rules, allowed)

    @staticmethod
    def _of_units(
        graph: Graph, units: Units, rules: Rules, allowed: NDArray[np.integer] | None
    ) -> Problem:
        edges = np.require(graph.edges, requirements=("C", "ALIGNED"))
        weights = np.require(units.weights.values, requirements=("C", "ALIGNED"))
        core = _core.Graph(graph.n, edges, weights, units.lengths.values)
        return replace(Problem.of_core(core, rules, allowed), given=(graph, units))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self.given is None:
            core = self.without_rules().core
            return Problem.of_core, (core, self.rules, self.allowed)
        return Problem._of_units, (*self.given, self.rules, self.allowed)

    @staticmethod
    def of_core(
        core: _core.Graph, rules: Rules = NO_RULES, allowed: NDArray[np.integer] | None = None
    ) -> Problem:
        """Return the problem of a part that presolve has split off. Its units are the whole's."""
        if not rules:
            return Problem(core)
        assert allowed is not None
        core = core.with_rules(_in_core(rules, core.n), allowed.astype(np.uint32))
        return Problem(core, None, rules, allowed)

    def without_rules(self) -> Problem:
        """Return the problem of the same integer weights and lengths, with every order allowed."""
        if not self.rules:
            return self
        core = self.core
        return Problem(_core.Graph(self.n, core.edges(), core.weights(), core.lengths()))

    @cached_property
    def graph(self) -> Graph:
        """The graph in the user's numbers. A part lists its edges only when this is asked for."""
        if self.given is not None:
            return self.given[0]
        weights, lengths = self.units.weights.values, self.units.lengths.values
        return Graph(range(self.n), self.core.edges(), weights, weighted=True, lengths=lengths)

    @cached_property
    def units(self) -> Units:
        """The weights and lengths of `graph` as the integers of `core`."""
        if self.given is not None:
            return self.given[1]
        weights, lengths = Multiples(self.core.weights()), Multiples(self.core.lengths())
        return Units(weights, lengths, self.core.dropped_halves, whole=True)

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
        return self.n if self.rules else self.root_region.orbit_count(self.n)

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
        if self.units.exact:
            return self.units.to_cost(self.core.cost(permutation.astype(np.uint32)))
        graph = self.graph
        lengths, length_scale = np.ones(graph.n, dtype=np.int64), 1
        if graph.lengths is not None:
            lengths, length_scale = as_scaled_integers(graph.lengths) or as_ratios(graph.lengths)
            lengths = widened(lengths, 2 * graph.n)
        # In half lengths, which makes each centre whole.
        centres = np.empty_like(lengths)
        centres[permutation] = 2 * np.cumsum(lengths[permutation]) - lengths[permutation]

        def distances(block: slice) -> NDArray[Any]:
            ends = centres.take(graph.edges[block])
            return np.asarray(np.abs(ends[:, 0] - ends[:, 1]))

        if self.units.weights.exact:
            weights, unit = self.units.weights.values, self.units.weights.unit
        elif (scaled := as_scaled_integers(graph.weights)) is not None:
            weights, unit = scaled[0], Fraction(1, scaled[1])
        else:
            terms = (
                graph.weights[block] * (distances(block) / (2 * length_scale))
                for block in blocks(graph.m)
            )
            sums = (partial_sums(block.astype(np.float64, copy=False)) for block in terms)
            return math.fsum(chain.from_iterable(sums))
        longest = 2 * int(lengths.sum())
        total = sum(
            int(widened(weights[block], longest * len(weights[block])) @ distances(block))
            for block in blocks(graph.m)
        )
        return as_number(total * unit / (2 * length_scale), whole=self.units.whole)


def _in_core(rules: Rules, n: int) -> _core.Rules:
    return _core.Rules(n, rules.pins, rules.before, rules.groups)
