"""A subgraph, with the betweenness variables on it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .classes import merged
from .container import Integers, blocks
from .rules import Rules

NO_RULES = Rules()


@dataclass(frozen=True, eq=False)
class Part:
    """Vertices ``0..n`` with positive integer lengths, and edges with positive integer costs.

    Variable ``j * m + e`` is 1 if vertex j lies strictly between the ends of edge e. An order
    costs `base_cost`, plus the length of j times the cost of e for each variable that is 1.
    Distances are rounded down in this, which takes the same `halves` from every order.
    """

    n: int
    edges: Integers
    costs: Integers
    lengths: Integers
    rules: Rules = NO_RULES

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @property
    def base_cost(self) -> int:
        """What the edges would cost if the ends of each touched."""
        return sum(int(costs @ (lengths // 2)) for costs, lengths in self._touching())

    @property
    def halves(self) -> int:
        """The half units that rounding takes from the cost of any order."""
        return sum(int(costs @ (lengths & 1)) for costs, lengths in self._touching())

    def _touching(self) -> Iterator[tuple[Integers, Integers]]:
        """Yield the costs of some edges at a time, and the sum of the lengths of their ends."""
        for at in blocks(self.m):
            yield self.costs[at], self.lengths[self.edges[at, 0]] + self.lengths[self.edges[at, 1]]

    @property
    def has_lengths(self) -> bool:
        """Whether some length is not 1."""
        return bool((self.lengths != 1).any())

    @cached_property
    def edge_between(self) -> Integers:
        """For each pair of vertices, the number of their edge, or -1."""
        table = np.full((self.n, self.n), -1)
        u, v = self.edges.T
        table[u, v] = table[v, u] = np.arange(self.m)
        return table

    def key(self, a: Integers, middle: Integers, b: Integers) -> Integers:
        """Return a number for the statement that `middle` lies between `a` and `b`."""
        return (middle * self.n + np.minimum(a, b)) * self.n + np.maximum(a, b)

    @contextmanager
    def equal_signs(self, zeros: Integers) -> Iterator[Integers]:
        """Label the pairs (j, i), so that two have one label only if the zeros equate their signs.

        The sign of (j, i) is the side of j that i is on. All leaves share one table, so that each
        pays only for its zeros. The labels therefore hold only inside the ``with`` block.
        """
        n, (i, j, k), label = self.n, self.triples(zeros), self._pair_labels
        ties = np.concatenate([j * n + i, i * n + j, j * n + k, k * n + j])
        pairs, places = np.unique(ties, return_inverse=True)
        label[pairs] = pairs[merged(np.arange(len(pairs)), *places.reshape(2, -1))]
        try:
            yield label.reshape(n, n)
        finally:
            label[pairs] = pairs

    @cached_property
    def _pair_labels(self) -> Integers:
        return np.arange(self.n * self.n)

    def triples(self, keys: Integers) -> tuple[Integers, Integers, Integers]:
        """Return the three vertices of each statement that `key` has numbered."""
        return keys // self.n % self.n, keys // self.n**2, keys % self.n
