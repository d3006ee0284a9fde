"""The problem: what an order costs, whether it is allowed, and which symmetries hold."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.cost import true_cost
from lapbtw.problem.graph import Graph
from lapbtw.problem.restatement import Restatement
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import ROUNDED_BITS, Multiples, Units

NO_RULES = Rules()


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph to be ordered, in the user's numbers and in the integers that the solver works in."""

    core: _core.Graph
    """The graph in `units`, without the edges of weight 0."""
    given: tuple[Graph, Units] | None = None
    """The user's graph, or its image if it is `restated`, and its units. None for a part."""
    rules: Rules = NO_RULES
    allowed: NDArray[np.integer] | None = None
    """An order that obeys the rules, if there are any."""
    restated: Restatement | None = None
    """How the user's graph was rid of doors and negative weights, if it has any."""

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
        if (restated := Restatement.of(graph, rules)) is None:
            return Problem._of_units(graph, Units.of(graph, large_bits), rules, allowed)
        units = restated.units(Units.of(restated.image, large_bits))
        return Problem._of_units(restated.image, units, rules, allowed, restated)

    @staticmethod
    def _of_units(
        graph: Graph,
        units: Units,
        rules: Rules,
        allowed: NDArray[np.integer] | None,
        restated: Restatement | None = None,
    ) -> Problem:
        edges = np.require(graph.edges, requirements=("C", "ALIGNED"))
        weights = np.require(units.weights.values, requirements=("C", "ALIGNED"))
        core = _core.Graph(graph.n, edges, weights, units.lengths.values)
        return replace(
            Problem.of_core(core, rules, allowed), given=(graph, units), restated=restated
        )

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self.given is None:
            core = self.without_rules().core
            return Problem.of_core, (core, self.rules, self.allowed)
        return Problem._of_units, (*self.given, self.rules, self.allowed, self.restated)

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
        if self.restated is not None:
            return self.restated.graph
        if self.given is not None:
            return self.given[0]
        weights, lengths = self.units.weights.values, self.units.lengths.values
        return Graph(range(self.n), self.core.edges(), weights, weighted=True, lengths=lengths)

    @cached_property
    def units(self) -> Units:
        """The integers of `core`, and the way from its costs to those of `graph`."""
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

    @cached_property
    def tree_shape(self) -> tuple[int, int] | None:
        """The signs and couplings of the tree of groups, if there is one with no node too wide."""
        return _core.Dendrogram.shape(self.core) if self.rules.groups else None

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
        if self.restated is not None:
            return true_cost(self.restated.graph, permutation)
        if self.units.exact:
            return self.units.to_cost(self.core.cost(permutation.astype(np.uint32)))
        weights = self.units.weights
        return true_cost(self.graph, permutation, weights if weights.exact else None)


def _in_core(rules: Rules, n: int) -> _core.Rules:
    return _core.Rules(n, rules.pins, rules.before, rules.groups)
