"""The inequalities that hold for every order of the vertices ``0..size``.

A term (i, j, k, a) adds a if j lies between i and k.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np

from .container import Integers, integer, require
from .subsets import least_value

LARGEST_LISTED = 14
LARGEST_COEFFICIENT = 2**20

Term = tuple[int, int, int, int]
Inequality = tuple[Iterable[Term], int]


def derive(group: Any, size: int, expected_terms: int) -> tuple[Integers, int]:
    """Return the terms of the group's family, and the least value of their sum."""
    require(group["family"] in FAMILIES, "a row has an unknown family")
    terms, rhs = FAMILIES[group["family"]](group, size)
    # A size can imply far more terms than the file has paths for.
    listed = list(islice(terms, expected_terms + 1))
    require(listed and len(listed) == expected_terms, "the paths do not match the terms")
    return np.array(listed, dtype=np.int64), rhs


def _triangle(_group: Any, size: int) -> Inequality:
    """One of three vertices is in the middle."""
    require(size == 3, "a triangle has three vertices")
    return [(1, 0, 2, 1), (0, 1, 2, 1), (0, 2, 1, 1)], 1


def _spokes(hub_weights: list[int], size: int) -> Iterator[Term]:
    """Count the vertices inside each edge from a hub to a leaf. The hubs come first."""
    for hub, weight in enumerate(hub_weights):
        for leaf in range(len(hub_weights), size):
            yield from ((hub, j, leaf, weight) for j in range(size) if j not in (hub, leaf))


def _star(_group: Any, size: int) -> Inequality:
    """Each pair of leaves on one side of the hub counts once, and a fair split has fewest."""
    leaves = size - 1
    return _spokes([1], size), (leaves - 1) ** 2 // 4


def _double_star(_group: Any, size: int) -> Inequality:
    """Inequality (3.17) of Schwarz's thesis."""
    leaves = size - 2
    require(leaves % 2 == 1, "a double star has an odd number of leaves")
    return _spokes([2, 1], size), 3 * (leaves**2 - 1) // 4


def _biclique(group: Any, size: int) -> Inequality:
    """Take the known optimum of the complete bipartite graph, less its number of edges."""
    p = integer(group["hubs"], "the number of hubs", size // 2 + 1)
    q = size - p
    optimum = p * (3 * q**2 + 6 * p * q - p**2 + (1 if size % 2 else 4)) // 12
    return _spokes([1] * p, size), optimum - p * q


def _cycle(group: Any, size: int) -> Inequality:
    """Vertex 0 is inside an even number of a cycle's steps: never just the marked ones."""
    marked = [mark is True for mark in group["marked"]]
    require(len(marked) == size - 1 and sum(marked) % 2, "a cycle needs an odd number of marks")
    terms = [
        (1 + at, 0, 1 + (at + 1) % len(marked), -1 if mark else 1) for at, mark in enumerate(marked)
    ]
    return terms, 1 - sum(marked)


def _listed(group: Any, size: int) -> Inequality:
    """Any terms on a few vertices. Their least value is computed."""
    require(size <= LARGEST_LISTED, "a listed inequality has too many vertices")
    terms = []
    for *vertices, coefficient in group["terms"]:
        i, j, k = (integer(v, "a vertex of a term", size) for v in vertices)
        require(i != j != k != i, "a term repeats a vertex")
        terms.append((i, j, k, integer(coefficient, "a coefficient", LARGEST_COEFFICIENT)))
    return terms, least_value(size, np.array(terms, dtype=np.int64).reshape(-1, 4))


FAMILIES = {
    "triangle": _triangle,
    "star": _star,
    "double-star": _double_star,
    "biclique": _biclique,
    "cycle": _cycle,
    "listed": _listed,
}
