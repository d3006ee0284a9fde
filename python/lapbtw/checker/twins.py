"""Twins: vertices that can trade places in any allowed order, at no cost.

Take any order. If the pivot is a twin, let it trade places with the leftmost of its class. Then let
the others of each class trade places until they are listed by how many places they stand from the
pivot. The cost is the same, and no twin lies between the pivot and one that is listed before it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .container import Integers, integer, integers, require
from .effort import Effort
from .part import Part

MAX_TWINS = 512
"""The most twins of a part, whose zeros number up to their square. The solver lists at most 200."""


def twin_zeros(part: Part, node: Any, effort: Effort) -> Integers:
    """Check the twins that the root `node` lists, and return the zeros that sort them."""
    rules, pivot = part.rules, integer(node["pivot"], "the pivot", part.n)
    has_anchor = any(rules)
    classes = [integers(members, "twins", part.n - has_anchor) for members in node["twins"]]
    listed = [v for members in classes for v in members.tolist()]
    require(len(listed) <= MAX_TWINS, "a part has too many twins")
    require(len(set(listed)) == len(listed), "a twin is listed twice")
    ruled = {v for v, _ in rules.pins}.union(*rules.before, *rules.groups)
    require(ruled.isdisjoint(listed), "a rule names a twin")
    effort.spend(len(listed) * part.n)
    costs = np.append(part.costs, 0)
    zeros = [np.zeros(0, dtype=np.int64)]
    for members in classes:
        require(len(members) > 1, "a class of twins is too small")
        require(np.ptp(part.lengths[members]) == 0, "twins differ in length")
        rows = costs[part.edge_between[members]]
        # Each member is compared with the first, at all vertices but those two.
        differs = rows != rows[0]
        differs[:, members[0]] = differs[np.arange(len(members)), members] = False
        require(not differs.any(), "twins differ in their edges or weights")
        others = members[members != pivot]
        near, far = others[np.array(np.triu_indices(len(others), 1))]
        pivots = np.full_like(near, pivot)
        zeros.append(part.key(pivots, far, near))
        if pivot in members:
            zeros.append(part.key(near, pivots, far))
    return np.concatenate(zeros)
