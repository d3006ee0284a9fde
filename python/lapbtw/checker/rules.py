"""Placement rules, and what they say about prefixes and about betweenness."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .container import Integers


class Rules(NamedTuple):
    """Vertices with their places from 0, pairs in order, and sets that are consecutive."""

    pins: Sequence[tuple[int, int]] = ()
    before: Sequence[tuple[int, int]] = ()
    groups: Sequence[Sequence[int]] = ()

    def allows(self, order: Integers) -> bool:
        """Tell whether `order` obeys them all."""
        at = np.argsort(order)
        return (
            all(at[v] == place for v, place in self.pins)
            and all(at[u] < at[v] for u, v in self.before)
            and all(np.ptp(at[list(group)]) < len(group) for group in self.groups)
        )

    def allow_step(self, v: int, placed: Sequence[Integers], prefixes: Integers) -> Integers:
        """Tell for each prefix whether `v` may come next. ``placed[u]`` is 1 where it has u."""

        def count(vertices: Sequence[int]) -> Integers:
            return sum((placed[u][prefixes] for u in vertices), np.zeros_like(prefixes))

        faults = count([]) + sum(1 - count([u]) for u, later in self.before if later == v)
        faults += sum(count(range(len(placed))) != place for u, place in self.pins if u == v)
        faults += sum(count(group) % len(group) for group in self.groups if v not in group)
        return np.asarray(faults == 0)

    def zeros(self, n: int) -> Integers:
        """List (i, j, k) with j never between i and k, if a vertex n stands left of all others."""
        before = list(self.before)
        for v, place in self.pins:
            before += [(v, u) for u in range(n) if place == 0 and u != v]
            before += [(u, v) for u in range(n) if place == n - 1 and u != v]
        zeros = [(0, n, v) for v in range(1, n)] + [(n, v, u) for u, v in before]
        for first, *rest in self.groups:
            zeros += [(first, j, v) for j in set(range(n)) - {first, *rest} for v in rest]
        return np.array(zeros, dtype=np.int64).reshape(-1, 3)

    def inner_pins(self, n: int) -> list[tuple[int, int]]:
        """Return the pins that `zeros` leaves out."""
        return [(v, place) for v, place in self.pins if 0 < place < n - 1]
