"""The distance bound, from flows.

Let a flow from v leave f(u) at each vertex u. No edge changes the distance from v by more than its
length, so in any order

    sum of f(u) * distance(u, v)  <=  sum of |flow(e)| * length(e).

The left side is least if the largest demands are nearest, two at each distance. Demands that all
members of a clique make on each other are valued apart: p vertices have pairwise distances that sum
to (p**3 - p) / 6 at least.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .container import integer, integers, require
from .part import Part


def flow_bound(part: Part, entry: Any) -> int:
    """Add up the flows of all sources, and price what they leave of each edge's cost."""
    n, (tails, heads) = part.n, part.edges.T
    sources, clique = (
        integers(entry[key], f"vertices of the {key}", n) for key in ("sources", "clique")
    )
    require(len(np.unique(sources)) == len(sources), "a source is repeated")
    require(len(np.unique(clique)) == len(clique), "the clique repeats a vertex")
    require(np.isin(clique, sources).all(), "a member of the clique is no source")
    flows, demand = entry["flows"], integer(entry["demand"], "the clique's demand", 2**31)
    require(flows.dtype.itemsize <= 4, "a flow is out of range")
    require(len(flows) == len(sources) * part.m, "the flows are too many or too few")

    gain = demand * (len(clique) ** 3 - len(clique)) // 3
    loads = np.zeros(part.m, dtype=np.int64)
    for source, narrow in zip(sources, flows.reshape(-1, part.m), strict=True):
        flow, demands = narrow.astype(np.int64), np.zeros(n, dtype=np.int64)
        loads += np.abs(flow)
        np.add.at(demands, heads, flow)
        np.subtract.at(demands, tails, flow)
        if source in clique:
            demands[clique] -= demand
        demands = np.sort(np.delete(demands, source))[::-1]
        # A negative demand counts for most when its vertex is as far away as can be.
        distances = np.where(demands < 0, n - 1, np.arange(n - 1) // 2 + 1)
        gain += demands.astype(object) @ distances.astype(object)

    # An edge with cost to spare has length 1 at least, and an overloaded one n - 1 at most.
    numerator, denominator = (integer(value, "the scale") for value in entry["scale"])
    require(denominator, "the scale is out of range")
    slacks = part.costs.astype(object) * denominator - loads.astype(object) * numerator
    rest = sum(slack if slack >= 0 else slack * (n - 1) for slack in slacks)
    return math.ceil(Fraction(gain * numerator + rest, denominator))
