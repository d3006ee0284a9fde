"""Bounds from counting how many edges can be short."""

from __future__ import annotations

import numpy as np

from .part import Part


def degree_bound(part: Part, _entry: object) -> int:
    """At most two edges of a vertex have the same length, and every edge has two ends."""
    ends, costs = part.edges.ravel(), np.repeat(part.costs, 2)
    ranking = np.lexsort((-costs, ends))
    ends, costs = ends[ranking], costs[ranking]
    rank = np.arange(len(ends)) - np.searchsorted(ends, ends)
    return (int(costs @ (1 + rank // 2)) + 1) // 2


def edge_count_bound(part: Part, _entry: object) -> int:
    """At most n - k edges have length k."""
    fitting = np.cumsum(np.arange(part.n - 1, 0, -1))
    lengths = 1 + np.searchsorted(fitting, np.arange(part.m), side="right")
    return int(np.sort(part.costs)[::-1] @ lengths)
