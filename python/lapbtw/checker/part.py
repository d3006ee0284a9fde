"""A subgraph, with the betweenness variables on it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .container import Integers


@dataclass(frozen=True, eq=False)
class Part:
    """Vertices ``0..n``, and edges with positive integer costs.

    Variable ``j * m + e`` is 1 if vertex j lies strictly between the ends of edge e. An order
    costs the sum of all costs, plus the cost of the edge of each variable that is 1.
    """

    n: int
    edges: Integers
    costs: Integers

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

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

    def triples(self, keys: Integers) -> tuple[Integers, Integers, Integers]:
        """Undo `key`."""
        return keys // self.n % self.n, keys // self.n**2, keys % self.n
