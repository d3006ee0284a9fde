"""Graphs whose optimum is known. Each is recognised from its edges alone.

The optima are for costs and lengths of 1. Multiplied by the least cost and the least length, they
are bounds for any others, and optima if all costs are equal and all lengths are.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .container import require
from .families import biclique_optimum
from .part import Part
from .shiloach import Forest


def theorem_bound(part: Part, entry: Any) -> int:
    """Return the optimum of the kind of graph that the entry's method names."""
    optimum = THEOREMS[entry["method"]](part)
    return optimum * int(part.costs.min()) * int(part.lengths.min())


def _clique(part: Part) -> int:
    """Return the optimum of a clique, in which every order has n - k edges of length k."""
    n = part.n
    require(2 * part.m == n * (n - 1), "a part is not a clique")
    return (n**3 - n) // 6


def _cycle(part: Part) -> int:
    """Return the optimum of a cycle, in which at least two edges cross each gap."""
    is_regular = (np.bincount(part.edges.ravel(), minlength=part.n) == 2).all()
    require(is_regular and len(_parents(part)) == part.n, "a part is not a cycle")
    return 2 * (part.n - 1)


def _biclique(part: Part) -> int:
    """Return the optimum of a complete bipartite graph. Vertex 0's neighbours are one side."""
    is_far = np.zeros(part.n, dtype=bool)
    is_far[part.edges[(part.edges == 0).any(axis=1)].max(axis=1)] = True
    p, q = sorted([int(is_far.sum()), int((~is_far).sum())])
    first, second = is_far[part.edges].T
    require(part.m == p * q and (first != second).all(), "a part is not a biclique")
    return biclique_optimum(p, q)


def _hypercube(part: Part) -> int:
    """Return the cost of counting in binary, which is optimal (Harper, 1964)."""
    n, dimension, refusal = part.n, part.n.bit_length() - 1, "a part is not a hypercube"
    tails, heads = np.concatenate([part.edges, part.edges[:, ::-1]]).T
    axes = heads[tails == 0]
    require(n == 2**dimension and len(axes) == dimension and len(tails) == n * dimension, refusal)
    # Going outwards from vertex 0, a corner gets the bits of its nearer neighbours.
    bits = np.zeros(n, dtype=np.int64)
    bits[axes] = 1 << np.arange(dimension)
    for _ in range(dimension - 1):
        is_ahead = (bits[heads] == 0) & (heads != 0)
        tails, heads = tails[is_ahead], heads[is_ahead]
        np.bitwise_or.at(bits, heads, bits[tails])
    # It is a hypercube if the corners differ, and the edges are all the pairs one bit apart.
    flips = np.bitwise_xor(*bits[part.edges].T)
    require(np.bincount(bits).max() == 1 and (np.bitwise_count(flips) == 1).all(), refusal)
    return n * (n - 1) // 2


def _tree(part: Part) -> int:
    """Return the optimum of a tree, by Shiloach's algorithm."""
    require(part.m == part.n - 1, "a part is not a tree")
    parents = _parents(part)
    require(len(parents) == part.n, "a part is not a tree")
    forest = Forest()
    return forest.optimum(forest.plant(parents))


def _parents(part: Part) -> dict[int, int]:
    """Map each vertex that vertex 0 reaches to its parent, listed earlier, and vertex 0 to -1."""
    neighbours: list[list[int]] = [[] for _ in range(part.n)]
    for u, v in zip(*part.edges.T.tolist(), strict=True):
        neighbours[u].append(v)
        neighbours[v].append(u)
    parents, waiting = {0: -1}, [0]
    while waiting:
        for v in neighbours[u := waiting.pop()]:
            if v not in parents:
                parents[v] = u
                waiting.append(v)
    return parents


THEOREMS = {
    "clique": _clique,
    "cycle": _cycle,
    "biclique": _biclique,
    "hypercube": _hypercube,
    "tree": _tree,
}
