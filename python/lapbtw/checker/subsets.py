"""Exact minima over all orders, by dynamic programming over the sets of vertices placed.

Vertices may come in *classes* whose members are treated alike. A set is then known by how many it
has of each class, and is numbered with those counts as its digits.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from .container import Integers, require
from .part import Part

MAX_SUBSET_VERTICES = 20
"""The most vertices of a part that is solved again here: about a second."""

NEVER = np.iinfo(np.int64).max
"""The price of a step that is not allowed."""


def subsets_bound(part: Part, _entry: object) -> int:
    """Return the optimum: each half of a vertex pays for the edges that cross its end."""
    require(part.n <= MAX_SUBSET_VERTICES, "a part is too large to be solved by subsets")
    placed = _counts([1] * part.n)
    cut = np.zeros(1 << part.n, dtype=np.int64)
    for (a, b), cost in zip(part.edges.tolist(), part.costs, strict=True):
        cut += cost * (placed[a] != placed[b])

    def price(v: int, left: Integers, grown: Integers) -> Integers:
        is_allowed = part.rules.allow_step(v, placed, left)
        return np.where(is_allowed, part.lengths[v] * (cut[left] + cut[grown]), NEVER)

    twice = _cheapest_order([1] * part.n, price)
    return (twice - part.halves) // 2


def least_value(sizes: Sequence[int], terms: Sequence[tuple[int, int, int, int]]) -> int:
    """Return the least sum of the terms (end, middle, other end, coefficient) on the classes."""
    left = [count.astype(np.int64) for count in _counts(sizes)]
    prices = [np.zeros_like(left[0]) for _ in sizes]
    for a, middle, b, coefficient in terms:
        right_a, right_b = (sizes[end] - left[end] - (end == middle) for end in (a, b))
        prices[middle] += coefficient * (left[a] * right_b + right_a * left[b])
    return _cheapest_order(sizes, lambda c, before, _: prices[c][before])


def _counts(sizes: Sequence[int]) -> list[Integers]:
    """For each class, how many of its members each set has."""
    shape = [size + 1 for size in sizes]
    return list(np.indices(shape, dtype=np.int16).reshape(len(sizes), -1))


def _cheapest_order(
    sizes: Sequence[int], price: Callable[[int, Integers, Integers], Integers]
) -> int:
    """Return the least total, if growing S to T by a member of class c costs price(c, S, T)."""
    counts = _counts(sizes)
    totals = sum(counts[1:], counts[0])
    best = np.full(len(totals), NEVER)
    best[0] = 0
    for total in range(sum(sizes)):
        prefixes = np.flatnonzero((totals == total) & (best < NEVER))
        for c, size in enumerate(sizes):
            before = prefixes[counts[c][prefixes] < size]
            after = before + math.prod(later + 1 for later in sizes[c + 1 :])
            step = price(c, before, after)
            best[after] = np.minimum(
                best[after], np.where(step < NEVER, best[before] + step, NEVER)
            )
    return int(best[-1])
