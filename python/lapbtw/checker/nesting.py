"""The tree of a part's nested groups, and twice the cost as a quadratic form in its signs.

Each two children p < q of a node have a *sign*, which is 1 if p comes first. Two vertices part at
one node, into its children p and q. If p comes first, twice their distance is the lengths of p and
q, plus twice those of the siblings between them, plus twice the second's offset from the centre of
q, less twice the first's from that of p. A child's centre is offset from its parent's by half the
length of each earlier sibling, less half that of each later one. So the sign of p and q is
*coupled* to each sign below them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, permutations

import numpy as np

from .container import Integers, require
from .part import Part

MAX_VERTICES = 10_000
"""The sums of the weights then take 800 MB."""

MAX_CHILDREN = 16

MAX_COUPLINGS = 2**26
"""The most products of signs, which then take 540 MB."""


@dataclass(eq=False)
class Node:
    """A vertex, a group or the root. Its vertices have the places from `start` up to `end`."""

    least_vertex: int
    size: int
    children: list[Node] = field(default_factory=list)
    start: int = 0
    length: int = 0
    first_sign: int = 0
    sign_count: int = 0
    """The number of signs in the subtree: the node's own, and then those under each child."""
    earlier: list[int] = field(default_factory=list)
    """For each child, the set of its siblings that the rules put before it, as bits."""
    across: dict[tuple[int, int], int] = field(default_factory=dict)
    """The weight between each two children, in either order."""
    couplings: list[Integers] = field(default_factory=list)
    """For each child a matrix, whose row for a sibling is what that adds to the coefficients of the
    signs under the child if it comes earlier, and takes from them if it comes later."""

    @property
    def end(self) -> int:
        """The place after the node's last vertex."""
        return self.start + self.size

    def pairs(self) -> Iterator[tuple[int, int]]:
        """Yield each two children, in the order of their signs."""
        return ((p, q) for q in range(len(self.children)) for p in range(q))

    def sign(self, first: int, second: int) -> tuple[int, int]:
        """Return the node's own sign for two children, and its value if `first` comes first."""
        p, q = sorted((first, second))
        return q * (q - 1) // 2 + p, 1 if first < second else -1


def form_of(part: Part) -> tuple[list[Node], int]:
    """Return the nodes in preorder, and twice the cost without its terms in the signs.

    Those terms are the couplings, and twice the lengths of the siblings that edges pass over.
    """
    require(part.n <= MAX_VERTICES, "a part is too large for a dendrogram")
    nodes = _in_preorder(_nested(part), part.lengths.tolist())
    require(all(len(node.children) <= MAX_CHILDREN for node in nodes), "a node is too wide")
    size = sum(len(node.children) * node.sign_count for node in nodes)
    require(size <= MAX_COUPLINGS, "a dendrogram is too large")
    places = np.argsort([node.least_vertex for node in nodes if not node.children])
    _add_precedences(nodes, part, places)
    return nodes, _add_weights(nodes, part, places)


def _nested(part: Part) -> Node:
    """Return the root. A group is left out if it overlaps a larger one, which only allows more."""
    inner, owner = [Node(0, part.n)], np.zeros(part.n, dtype=np.int64)
    groups = [sorted(set(group)) for group in part.rules.groups]
    for group in sorted(groups, key=lambda group: (-len(group), group)):
        members = np.array(group, dtype=np.int64)
        owners = owner[members]
        if len(group) > 1 and (owners == owners[0]).all() and len(group) < inner[owners[0]].size:
            owner[members] = len(inner)
            inner.append(Node(group[0], len(group)))
            inner[owners[0]].children.append(inner[-1])
    for v, at in enumerate(owner.tolist()):
        inner[at].children.append(Node(v, 1))
    return inner[0]


def _in_preorder(root: Node, lengths: list[int]) -> list[Node]:
    nodes, stack, place, sign = [], [root], 0, 0
    while stack:
        nodes.append(node := stack.pop())
        node.children.sort(key=lambda child: child.least_vertex)
        node.start, node.first_sign, node.earlier = place, sign, [0] * len(node.children)
        node.sign_count = math.comb(len(node.children), 2)
        place, sign = place + (not node.children), sign + node.sign_count
        stack += reversed(node.children)
    for node in reversed(nodes):
        node.length = sum(child.length for child in node.children) or lengths[node.least_vertex]
        node.sign_count += sum(child.sign_count for child in node.children)
    return nodes


def _add_precedences(nodes: list[Node], part: Part, places: Integers) -> None:
    """Fill in the earlier siblings, with work that does not grow with the depth of the tree."""
    precedes = np.zeros((part.n, part.n), dtype=bool)
    firsts, seconds = places[np.array(part.rules.before, dtype=np.int64).reshape(-1, 2)].T
    precedes[firsts, seconds] = True
    for v, place in set(part.rules.pins):
        if place == 0:
            precedes[places[v]] = True
        elif place == part.n - 1:
            precedes[:, places[v]] = True
    for node in nodes if part.rules.before or part.rules.pins else ():
        for (first, p), (second, q) in permutations(enumerate(node.children), 2):
            if precedes[p.start : p.end, q.start : q.end].any():
                node.earlier[second] |= 1 << first


def _add_weights(nodes: list[Node], part: Part, places: Integers) -> int:
    """Fill in the weights and couplings, and return the constant of twice the cost."""
    # sums[i, k] is the weight from the first i places to the first k. No sum exceeds 2**63.
    sums, (u, v) = np.zeros((part.n + 1, part.n + 1), dtype=np.int64), places[part.edges].T + 1
    sums[u, v] = sums[v, u] = part.costs
    np.cumsum(sums, axis=1, out=sums)
    for above, row in pairwise(sums):
        row += above
    pairs = [(node.children[p], node.children[q]) for node in nodes for p, q in node.pairs()]
    ends = np.array([[p.start, p.end, q.start, q.end] for p, q in pairs], dtype=np.int64).T
    factors = np.array([[q.length, p.length] for p, q in pairs], dtype=np.int64).T
    constant = 0
    for node in nodes:
        for own, child in enumerate(node.children):
            under = slice(child.first_sign, child.first_sign + child.sign_count)
            node.couplings.append(np.zeros((len(node.children), child.sign_count), dtype=np.int64))
            for other, sibling in enumerate(node.children):
                if other == own:
                    continue
                within = slice(child.start, child.end + 1)
                weights = sums[sibling.end, within] - sums[sibling.start, within]
                node.across[own, other] = int(weights[-1] - weights[0])
                constant += node.across[own, other] * child.length
                if child.sign_count:
                    a, b, c, d = weights[ends[:, under] - child.start]
                    row = (d - c) * factors[1, under] - (b - a) * factors[0, under]
                    node.couplings[own][other] = row
    return constant
