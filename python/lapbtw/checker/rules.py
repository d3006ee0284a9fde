"""Placement rules, and what they say about prefixes and about betweenness."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .classes import merged
from .container import Integers


class Rules(NamedTuple):
    """Vertices with their places from 0, pairs in order, and sets that are consecutive."""

    pins: Sequence[tuple[int, int]] = ()
    before: Sequence[tuple[int, int]] = ()
    groups: Sequence[Sequence[int]] = ()

    def allows(self, order: Integers) -> bool:
        """Tell whether `order` obeys all the rules."""
        at = np.argsort(order)
        return (
            all(at[v] == place for v, place in self.pins)
            and all(at[u] < at[v] for u, v in self.before)
            and all(np.ptp(at[list(group)]) < len(group) for group in self.groups)
        )

    def restricted(self, owner: Integers, local: Integers, sizes: Integers) -> dict[int, Rules]:
        """Return for each part some rules that any allowed order obeys on that part's vertices.

        Vertex v is number ``local[v]`` of the part ``owner[v]``, or has the owner -1.
        """
        part_of, number, last = owner.tolist(), local.tolist(), len(owner) - 1
        pins, before, groups = defaultdict(list), defaultdict(list), defaultdict(list)
        for v, place in self.pins:
            if part_of[v] >= 0 and place in (0, last):
                pins[part_of[v]].append((number[v], int(sizes[part_of[v]]) - 1 if place else 0))
        for u, v in self.before:
            if part_of[u] == part_of[v]:
                before[part_of[u]].append((number[u], number[v]))
        for group in self.groups:
            shares = defaultdict(list)
            for v in group:
                shares[part_of[v]].append(number[v])
            for part, members in shares.items():
                if part >= 0 and 1 < len(members) < sizes[part]:
                    groups[part].append(tuple(sorted(members)))
        return {
            part: Rules(pins[part], before[part], sorted(set(groups[part])))
            for part in {*pins, *before, *groups} - {-1}
        }

    def allow_step(self, v: int, placed: Sequence[Integers], prefixes: Integers) -> Integers:
        """Tell for each prefix whether `v` may come next. ``placed[u]`` is 1 where it has u."""

        def count(vertices: Iterable[int]) -> Integers:
            return sum((placed[u][prefixes] for u in vertices), np.zeros_like(prefixes))

        # The sets drop repeats. Rules that some order obeys are then fewer than n * n.
        earlier = {u for u, later in self.before if later == v}
        places = {place for u, place in self.pins if u == v}
        groups = {frozenset(group) for group in self.groups if v not in group}
        faults = len(earlier) - count(earlier)
        faults += sum(count(range(len(placed))) != place for place in places)
        faults += sum(count(group) % len(group) for group in groups)
        return np.asarray(faults == 0)

    def zeros(self, n: int) -> Integers:
        """List (i, j, k) with j never between i and k, if a vertex n stands left of all others."""
        before = list(self.before)
        for v, place in dict(self.pins).items():
            if place == 0:
                before += [(v, u) for u in range(n) if u != v]
            if place == n - 1:
                before += [(u, v) for u in range(n) if u != v]
        zeros = [(0, n, v) for v in range(1, n)] + [(n, v, u) for u, v in before]
        return np.vstack([np.array(zeros, dtype=np.int64).reshape(-1, 3), *self._group_zeros(n)])

    def _group_zeros(self, n: int) -> Iterator[Integers]:
        """Yield fewer than n zeros for each vertex j, however many groups there are.

        A group without j lies on one side of j, and so does a union of such groups that overlap.
        """
        if not self.groups:
            return
        sizes = [len(group) for group in self.groups]
        members = np.concatenate(self.groups).astype(np.int64)
        owners = np.repeat(np.arange(len(sizes)), sizes)
        firsts = np.repeat([group[0] for group in self.groups], sizes)
        for j in range(n):
            lacks_j = np.ones(len(sizes), dtype=bool)
            lacks_j[owners[members == j]] = False
            is_tied = lacks_j[owners]
            least = merged(np.arange(n), firsts[is_tied], members[is_tied])
            others = np.flatnonzero(least != np.arange(n))
            yield np.column_stack([least[others], np.full_like(others, j), others])

    def inner_pins(self, n: int) -> list[tuple[int, int]]:
        """Return the pins that `zeros` leaves out."""
        return [(v, place) for v, place in self.pins if 0 < place < n - 1]
