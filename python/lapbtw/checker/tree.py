"""The tree: its leaves cover all orders, so the least of their bounds holds.

A node stands for the orders in which none of its *zeros* holds, each a statement "j lies between
i and k". The root has none, but for those of the rules. With rules there is one more vertex,
the *anchor*, which has no edge and stands at the left end.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .container import Integers, integer, require
from .counting import degree_bound, edge_count_bound
from .dual import dual_bound
from .part import Part
from .semidefinite import MAX_VERTICES, semidefinite_bound
from .symmetry import Symmetries

MAX_VARIABLES = 2**27


def tree_bound(part: Part, entry: Any) -> int:
    """Walk the nodes, which come in preorder, and return the least bound of a leaf."""
    require(
        part.n * max(part.n, part.m) <= MAX_VARIABLES,
        "a part is too large for the betweenness model",
    )
    anyway = max(degree_bound(part, entry), edge_count_bound(part, entry))
    waiting: list[Integers] = [np.zeros(0, dtype=np.int64)]
    if any(part.rules):
        part = replace(part, n=part.n + 1, lengths=np.append(part.lengths, 1))
        waiting = [part.key(*part.rules.zeros(part.n - 1).T)]
    bounds: list[float] = []
    for node in entry["nodes"]:
        require(waiting, "the tree has a node too many")
        zeros = waiting.pop()
        require(not (any(part.rules) and len(node["symmetries"])), "rules allow no symmetry")
        symmetries = Symmetries(part, node["symmetries"], zeros)
        if "split" not in node:
            bounds.append(max(anyway, _leaf_bound(part, zeros, symmetries, node)))
            continue
        i, j, k = (np.array([integer(v, "a vertex of a split", part.n)]) for v in node["split"])
        require(i != j != k != i, "a split repeats a vertex")
        # If an order has j between i and k, it has neither of those in the middle. If it has an
        # image of that statement, a symmetry turns it into such an order, of the same cost.
        holds = np.union1d(zeros, [part.key(j, i, k), part.key(i, k, j)])
        no_image_holds = np.union1d(zeros, symmetries.orbit(part.key(i, j, k)))
        waiting += [holds, no_image_holds]
    require(not waiting, "a leaf of the tree is missing")
    require(min(bounds) < math.inf, "the tree has no order")
    return int(min(bounds))


def _leaf_bound(part: Part, zeros: Integers, symmetries: Symmetries, node: Any) -> float:
    is_semidefinite = "diagonal" in node
    require(part.n <= MAX_VERTICES or not is_semidefinite, "a semidefinite part is too large")
    label = part.equal_signs(zeros)
    if _is_empty(part, label):
        return math.inf
    if is_semidefinite:
        return semidefinite_bound(part, label, node)
    return dual_bound(part, label, symmetries, node) if "rows" in node else 0


def _is_empty(part: Part, label: Integers) -> bool:
    """Tell whether a sign equals its opposite, or a pin has too many vertices on one side."""
    anchor = part.n - 1
    for v, place in part.rules.inner_pins(anchor):
        left, right = (
            (label[v, :anchor] == it).sum() for it in (label[v, anchor], label[anchor, v])
        )
        if left > place or right >= anchor - place:
            return True
    return bool((label == label.T).sum() > part.n)
