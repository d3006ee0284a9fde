"""The optima of many small parts at once, by dynamic programming over the sets of vertices placed.

A graph may have a hundred thousand tiny components. Those of one size share every operation on
arrays, whose last axis runs over the parts. A set of vertices is numbered by its bits.
"""

from __future__ import annotations

import numpy as np

from .container import Integers

MAX_TINY_VERTICES = 16
"""The most vertices of a part that is solved with others. A larger one fills arrays by itself."""

MAX_ENTRIES = 2**19
"""The most sets of all parts in one array, which then takes 4 MB."""


def twice_optima(lengths: Integers, parts: Integers, edges: Integers, costs: Integers) -> int:
    """Return twice the sum of the optima, with no distance rounded.

    `lengths` has a row for each part. Each edge is in one of the `parts`, which are sorted.
    """
    count, n = lengths.shape
    total, batch = 0, MAX_ENTRIES >> n
    for first in range(0, count, batch):
        sizes = np.ascontiguousarray(lengths[first : first + batch].T)
        ours = slice(*np.searchsorted(parts, [first, first + batch]))
        weights = np.zeros((n, n, sizes.shape[1]), dtype=np.int64)
        weights[edges[ours, 0], edges[ours, 1], parts[ours] - first] = costs[ours]
        total += int(_cheapest(sizes, _cuts(weights + weights.transpose(1, 0, 2))).sum())
    return total


def _cuts(weights: Integers) -> Integers:
    """Return for each set of vertices the cost of the edges that leave it."""
    cuts = np.zeros((1, weights.shape[2]), dtype=np.int64)
    for v, row in enumerate(weights):
        # Adding v to a set of earlier vertices cuts its edges, but mends those into the set.
        changes = row.sum(axis=0, keepdims=True)
        for weight in row[:v]:
            changes = np.concatenate([changes, changes - 2 * weight])
        cuts = np.concatenate([cuts, cuts + changes])
    return cuts


def _cheapest(lengths: Integers, cuts: Integers) -> Integers:
    """Return twice each optimum: each half of a vertex pays for the edges that cross its end."""
    sets = np.arange(len(cuts))
    counts = np.bitwise_count(sets)
    best = np.full_like(cuts, np.iinfo(np.int64).max)
    best[0] = 0
    for count in range(len(lengths)):
        prefixes = sets[counts == count]
        for v, length in enumerate(lengths):
            before = prefixes[prefixes >> v & 1 == 0]
            after = before | 1 << v
            grown = best[before] + length * (cuts[before] + cuts[after])
            best[after] = np.minimum(best[after], grown)
    return np.asarray(best[-1])
