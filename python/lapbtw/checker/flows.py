"""The distance bound, from flows.

Let a flow from v leave f(u) at each vertex u. No edge changes the distance from v by more than its
length, so in any order

    sum of f(u) * distance(u, v)  <=  sum of |flow(e)| * length(e).

The left side is least if the largest demands are nearest, two at each distance. With lengths, it is
no less than if the vertices came by falling demand for each unit of length, and each filled both
sides of v at once. Demands that all members of a clique make on
each other are valued apart: p vertices have pairwise distances that sum to (p**3 - p) / 6 at least.
A member need not be a source: its distance from another is at most that by way of its *owner*.

Distances are counted in quarters.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .container import Integers, integer, integers, require
from .part import Part

MAX_CLIQUES = 16
"""The most clique rows of a proof, few enough that the sum of their demands fits 64 bits."""

MAX_SCALE = 2**128
"""The limit on both numbers of the scale, which multiply the cost and the load of every edge."""


def flow_bound(part: Part, entry: Any) -> int:
    """Add up the flows of all sources, and price what they leave of each edge's cost."""
    n, total = part.n, int(part.lengths.sum())
    sources, flows = integers(entry["sources"], "vertices of the sources", n), entry["flows"]
    require(len(np.unique(sources)) == len(sources), "a source is repeated")
    rows = [(row["members"], row["owners"], row["demand"]) for row in entry["cliques"]]
    require(len(rows) <= MAX_CLIQUES, "there are too many cliques")
    cliques = [_checked_clique(*row, sources, n) for row in rows]
    require(flows.dtype.itemsize <= 4, "a flow is out of range")
    require(len(flows) == len(sources) * part.m, "the flows are too many or too few")

    gain = sum(
        4 * demand * (len(members) ** 3 - len(members)) // 3 for members, _, demand in cliques
    )
    # A certificate stores a flow for each source and edge, but nothing for a vertex without edges.
    # The loop over the sources therefore sees only the ends of edges, and so stays linear.
    ends, places = np.unique(part.edges.ravel(), return_inverse=True)
    (tails, heads), lengths = places.reshape(-1, 2).T, part.lengths[ends]
    shares = []
    for members, owners, demand in cliques:
        is_end, owned = np.isin(members, ends), np.bincount(owners, minlength=n)
        if not is_end.all():
            gain -= demand * _farthest_sum(part, members[~is_end], owners[~is_end], owned)
        shares.append((np.searchsorted(ends, members[is_end]), owners[is_end], owned, len(members)))
    loads, has_lengths = np.zeros(part.m, dtype=np.int64), part.has_lengths
    for source, narrow in zip(sources, flows.reshape(-1, part.m), strict=True):
        flow, demands = narrow.astype(np.int64), np.zeros(len(ends), dtype=np.int64)
        loads += np.abs(flow)
        np.add.at(demands, heads, flow)
        np.subtract.at(demands, tails, flow)
        for (at, owners, owned, size), (_, _, demand) in zip(shares, cliques, strict=True):
            demands[at] -= demand * (owned[source] + size * (owners == source))
        others, own = ends != source, int(part.lengths[source])
        gain += _least_sum(demands[others], lengths[others], own, total, has_lengths)

    # An edge with cost to spare is as short as can be, and an overloaded one as long.
    numerator, denominator = (integer(value, "the scale", MAX_SCALE) for value in entry["scale"])
    require(denominator, "the scale is out of range")
    slacks = part.costs.astype(object) * denominator - loads.astype(object) * numerator
    shortest = 2 * part.lengths[part.edges].sum(axis=1).astype(object)
    rest = slacks @ np.where(slacks >= 0, shortest, 4 * total - shortest)
    return math.ceil(Fraction(gain * numerator + rest, 4 * denominator) - Fraction(part.halves, 2))


def _checked_clique(
    members: Any, owners: Any, demand: Any, sources: Integers, n: int
) -> tuple[Integers, Integers, int]:
    members = integers(members, "vertices of the clique", n)
    owners = integers(owners, "owners of the clique", n, len(members))
    require(len(np.unique(members)) == len(members), "the clique repeats a vertex")
    require(np.isin(owners, sources).all(), "a member of the clique has no source")
    return members, owners, integer(demand, "the clique's demand", 2**31)


def _farthest_sum(part: Part, members: Integers, owners: Integers, owned: Integers) -> int:
    """Bound from above what a clique's demand of 1 on these members travels, from all sources.

    The members have no edge, so no flow meets the demand, and each counts as far away as can be.
    Vertex v owns ``owned[v]`` members of the whole clique.
    """
    lengths, size = part.lengths.astype(object), int(owned.sum())
    span = 4 * lengths.sum() - 2 * lengths[members]
    from_all = size * span - 2 * (owned.astype(object) @ lengths)
    from_itself = owned[members].astype(object) * (span - 2 * lengths[members])
    from_owner = size * (span - 2 * lengths[owners]) * (owners != members)
    return int((from_all - from_itself + from_owner).sum())


def _least_sum(
    demands: Integers, lengths: Integers, own: int, total: int, has_lengths: bool
) -> int:
    """Bound the sum of each demand times its distance from a source whose length is `own`.

    The vertices have these `lengths`, and all of the part have the `total`.
    """
    if has_lengths:
        # With this many places, unequal ratios of 64-bit numbers stay unequal.
        ranking = np.argsort(-(demands.astype(object) << 128) // lengths.astype(object))
        demands, lengths = demands[ranking], lengths[ranking].astype(object)
        nearest = 2 * (own + np.cumsum(lengths)) - lengths
    else:
        demands, nearest = np.sort(demands)[::-1], 4 * (np.arange(len(demands)) // 2 + 1)
    # A negative demand counts for most when its vertex is as far away as can be.
    distances = np.where(demands < 0, 4 * total - 2 * (own + lengths), nearest)
    return int(demands.astype(object) @ distances.astype(object))
