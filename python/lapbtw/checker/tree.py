"""The tree: its leaves cover all orders, so the least of their bounds holds.

A node stands for the orders in which none of its *zeros* holds, each a statement "j lies between
i and k". The root has none, but for those of the rules and of twins. With rules there is one more
vertex, the *anchor*, which has no edge and stands at the left end.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .container import Integers, integer, require
from .counting import degree_bound, edge_count_bound
from .dual import dual_bound
from .effort import Effort
from .part import Part
from .semidefinite import MAX_VERTICES, semidefinite_bound
from .symmetry import Symmetries
from .twins import twin_zeros

MAX_VARIABLES = 2**27

MAX_GROUP_ZEROS = 2**23
"""The limit on the vertices in groups times all vertices. Their zeros then take about 1 GB."""

MAX_DEPTH = 10_000
"""The most splits above a node. Each node takes time for the zeros of all of them."""


def tree_bound(part: Part, entry: Any) -> int:
    """Walk the nodes, which come in preorder, and return the least bound of a leaf."""
    require(
        part.n * max(part.n, part.m) <= MAX_VARIABLES,
        "a part is too large for the betweenness model",
    )
    anyway = max(degree_bound(part, entry), edge_count_bound(part, entry))
    effort = Effort(part.edges, part.lengths, part.rules, entry["nodes"])
    zeros = np.zeros(0, dtype=np.int64)
    if any(part.rules):
        # Groups may give a zero for each member and each other vertex, before any node is seen.
        members = len(set().union(*part.rules.groups))
        require(members * part.n <= MAX_GROUP_ZEROS, "the groups are too large for a tree")
        part = replace(part, n=part.n + 1, lengths=np.append(part.lengths, 1))
        zeros = part.key(*part.rules.zeros(part.n - 1).T)
    # A node to come has a depth, the number of its parent's zeros, and the zeros that it adds.
    # In preorder, the zeros of the node before it start with those of its parent.
    waiting = [(0, 0, zeros)]
    bounds: list[float] = []
    for node in entry["nodes"]:
        require(waiting, "the tree has a node too many")
        depth, inherited, added = waiting.pop()
        effort.spend(inherited + len(added))
        zeros = np.append(zeros[:inherited], added)
        require(not (any(part.rules) and len(node["symmetries"])), "rules allow no symmetry")
        if "twins" in node or "pivot" in node:
            require(depth == 0, "only the root may list twins")
            zeros = np.append(zeros, twin_zeros(part, node, effort))
        symmetries = Symmetries(part, node["symmetries"], zeros, effort)
        if "split" not in node:
            effort.spend(len(part.rules.pins) * part.n)
            bounds.append(max(anyway, _leaf_bound(part, zeros, symmetries, node)))
            continue
        i, j, k = (integer(v, "a vertex of a split", part.n) for v in node["split"])
        require(i != j != k != i, "a split repeats a vertex")
        require(depth < MAX_DEPTH, "the tree is too deep")
        # If an order has j between i and k, it has neither of those in the middle. If it has an
        # image of that statement, a symmetry turns it into such an order, of the same cost.
        holds = part.key(*np.array([(j, i, k), (i, k, j)]).T)
        no_image_holds = symmetries.orbit(i, j, k)
        waiting += [(depth + 1, len(zeros), holds), (depth + 1, len(zeros), no_image_holds)]
    require(not waiting, "a leaf of the tree is missing")
    require(min(bounds) < math.inf, "the tree has no order")
    return int(min(bounds))


LEAVES: dict[str, Callable[[Part, Integers, Symmetries, Any], int]] = {
    "linear": dual_bound,
    "semidefinite": lambda part, label, _, node: semidefinite_bound(part, label, node),
    "none": lambda *_: 0,
}
"""The bound that each kind of leaf proves, from the part, its signs, symmetries and node."""


def _leaf_bound(part: Part, zeros: Integers, symmetries: Symmetries, node: Any) -> float:
    kind = node["kind"]
    require(kind in LEAVES, "a leaf has an unknown kind")
    require(part.n <= MAX_VERTICES or kind != "semidefinite", "a semidefinite part is too large")
    with part.equal_signs(zeros) as label:
        if _is_empty(part, zeros, label):
            return math.inf
        return LEAVES[kind](part, label, symmetries, node)


def _is_empty(part: Part, zeros: Integers, label: Integers) -> bool:
    """Tell whether a sign equals its opposite, or a pin has too many vertices on one side."""
    anchor = part.n - 1
    for v, place in part.rules.inner_pins(anchor):
        left, right = (
            (label[v, :anchor] == it).sum() for it in (label[v, anchor], label[anchor, v])
        )
        if left > place or right >= anchor - place:
            return True
    # If one sign of a class equals its opposite then all do, so one sign of each zero tells.
    i, j, _ = part.triples(zeros)
    return bool((label[j, i] == label[i, j]).any())
