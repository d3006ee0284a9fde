"""Bounds from counting how many edges can be short."""

from __future__ import annotations

import numpy as np

from .part import Part


def degree_bound(part: Part, _entry: object) -> int:
    """Return the bound by degrees, in which each edge counts half at each of its ends.

    At most two edges of a vertex pass over equally many of its neighbours.
    """
    is_dense = part.m >= max(part.n**2 // 8, 2**15)
    twice = _passing_by_rows(part) if is_dense else _passing_by_edges(part)
    return part.base_cost + (twice + 1) // 2


def _passing_by_rows(part: Part) -> int:
    """Return the least that the edges of each vertex pay for passing neighbours, from a matrix."""
    matrix, (u, v) = np.zeros((part.n, part.n), dtype=np.int64), part.edges.T
    matrix[u, v] = matrix[v, u] = part.costs
    total = 0
    for row in matrix:
        costs, lengths = np.sort(row[row > 0])[::-1], np.sort(part.lengths[row > 0])
        total += int(costs @ (np.cumsum(lengths) - lengths)[np.arange(len(costs)) // 2])
    return total


def _passing_by_edges(part: Part) -> int:
    """Return the same as `_passing_by_rows`, from the list of edges."""
    ends, others, costs = part.edges.ravel(), part.edges[:, ::-1].ravel(), np.repeat(part.costs, 2)
    costs = costs[np.lexsort((-costs, ends))]
    lengths = part.lengths[others[np.lexsort((part.lengths[others], ends))]]
    ends = np.sort(ends)
    first = np.searchsorted(ends, ends)
    # The running sums of lengths may overflow, but their differences are right all the same.
    before = np.cumsum(lengths) - lengths
    passed = before[first + (np.arange(len(ends)) - first) // 2] - before[first]
    return int(costs @ passed)


def edge_count_bound(part: Part, _entry: object) -> int:
    """Return the bound from the fact that at most n - 1 - k edges pass over exactly k vertices."""
    fitting = np.minimum(np.cumsum(np.arange(part.n - 1, -1, -1)), part.m)
    shortest = np.sort(part.lengths)
    passed = np.repeat(np.cumsum(shortest) - shortest, np.diff(fitting, prepend=0))
    return part.base_cost + int(np.sort(part.costs)[::-1] @ passed)
