"""Exact minima over all orders of a few vertices, by dynamic programming over subsets."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .container import Integers, require
from .part import Part

LARGEST_SUBSETS = 20
"""The most vertices of a part that is solved again here: about a second."""


def subsets_bound(part: Part, _entry: object) -> int:
    """Return the optimum: each prefix of an order pays for the edges that leave it."""
    require(part.n <= LARGEST_SUBSETS, "a part is too large to be solved by subsets")
    cut = _crossing(part.n, part.edges, part.costs)
    return _cheapest_order([cut] * part.n)


def least_value(size: int, terms: Integers) -> int:
    """Return the minimum of the terms (end, middle, end, coefficient) over all orders."""
    in_layer = [terms[terms[:, 1] == middle] for middle in range(size)]
    return _cheapest_order([_crossing(size, layer[:, [0, 2]], layer[:, 3]) for layer in in_layer])


def _crossing(size: int, pairs: Integers, prices: Integers) -> Integers:
    """For each subset, the total price of the pairs with just one vertex in it."""
    subsets = np.arange(1 << size)
    holds = [(subsets >> v & 1).astype(bool) for v in range(size)]
    total = np.zeros(1 << size, dtype=np.int64)
    for (a, b), price in zip(pairs.tolist(), prices, strict=True):
        total += price * (holds[a] ^ holds[b])
    return total


def _cheapest_order(prices: Sequence[Integers]) -> int:
    """Return the least total, if placing v right after the set S costs ``prices[v][S]``."""
    subsets = np.arange(1 << len(prices))
    sizes = np.bitwise_count(subsets)
    best = np.full(len(subsets), np.iinfo(np.int64).max)
    best[0] = 0
    for size in range(len(prices)):
        prefixes = subsets[sizes == size]
        for v, price in enumerate(prices):
            before = prefixes[prefixes >> v & 1 == 0]
            after = before | 1 << v
            best[after] = np.minimum(best[after], best[before] + price[before])
    return int(best[-1])
