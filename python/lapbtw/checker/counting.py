"""Bounds from counting how many edges can be short."""

from __future__ import annotations

import numpy as np

from .part import Part


def degree_bound(part: Part, _entry: object) -> int:
    """Return the bound by degrees, in which each edge counts half at each of its ends.

    At most two edges of a vertex pass over equally many of its neighbours.
    """
    ends, others, costs = part.edges.ravel(), part.edges[:, ::-1].ravel(), np.repeat(part.costs, 2)
    costs = costs[np.lexsort((-costs, ends))]
    lengths = part.lengths[others[np.lexsort((part.lengths[others], ends))]]
    ends = np.sort(ends)
    first = np.searchsorted(ends, ends)
    # The running sums of lengths may overflow, but their differences are right all the same.
    before = np.cumsum(lengths) - lengths
    passed = before[first + (np.arange(len(ends)) - first) // 2] - before[first]
    return part.base_cost + (int(costs @ passed) + 1) // 2


def edge_count_bound(part: Part, _entry: object) -> int:
    """Return the bound from the fact that at most n - 1 - k edges pass over exactly k vertices."""
    fitting = np.cumsum(np.arange(part.n - 1, 0, -1))
    counts = np.searchsorted(fitting, np.arange(part.m), side="right")
    shortest = np.concatenate([[0], np.cumsum(np.sort(part.lengths))])
    return part.base_cost + int(np.sort(part.costs)[::-1] @ shortest[counts])
