"""The inequalities that hold for every order of the vertices ``0..size``.

A term (i, j, k, a) adds a if j lies between i and k.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, islice, product
from typing import Any

import numpy as np

from .container import Integers, integer, require
from .subsets import least_value

# Limits on listed rows, which keep their check quick and within 64 bits.
MAX_SETS = 2**16
MAX_CLASS_SIZE = 256
MAX_COEFFICIENT = 2**20

Term = tuple[int, int, int, int]
Inequality = tuple[Iterable[Term], int]

_least_value = lru_cache(maxsize=256)(least_value)
"""The leaves of a tree list the same rows again and again, and each is solved once."""


def derive(group: Any, size: int, expected_terms: int) -> tuple[Integers, int]:
    """Return the terms of the group's family, and the least value of their sum."""
    require(group["family"] in FAMILIES, "a row has an unknown family")
    terms, rhs = FAMILIES[group["family"]](group, size)
    # A size can imply far more terms than the file has paths for.
    listed = list(islice(terms, expected_terms + 1))
    require(listed and len(listed) == expected_terms, "the paths do not match the terms")
    return np.array(listed, dtype=np.int64), rhs


def _triangle(_group: Any, size: int) -> Inequality:
    """Derive the triangle row: one of three vertices is in the middle."""
    require(size == 3, "a triangle has three vertices")
    return [(1, 0, 2, 1), (0, 1, 2, 1), (0, 2, 1, 1)], 1


def _spokes(hub_weights: list[int], size: int) -> Iterator[Term]:
    """Count the vertices inside each edge from a hub to a leaf. The hubs come first."""
    for hub, weight in enumerate(hub_weights):
        for leaf in range(len(hub_weights), size):
            yield from ((hub, j, leaf, weight) for j in range(size) if j not in (hub, leaf))


def _star(_group: Any, size: int) -> Inequality:
    """Derive a star row. It counts pairs of leaves on one side, and a fair split has fewest."""
    leaves = size - 1
    return _spokes([1], size), (leaves - 1) ** 2 // 4


def _double_star(_group: Any, size: int) -> Inequality:
    """Derive a double-star row, which is inequality (3.17) of Schwarz's thesis."""
    leaves = size - 2
    require(leaves % 2 == 1, "a double star has an odd number of leaves")
    return _spokes([2, 1], size), 3 * (leaves**2 - 1) // 4


def _biclique(group: Any, size: int) -> Inequality:
    """Take the known optimum of the complete bipartite graph, less its number of edges."""
    p = integer(group["hubs"], "the number of hubs", size // 2 + 1)
    q = size - p
    return _spokes([1] * p, size), biclique_optimum(p, q) - p * q


def biclique_optimum(p: int, q: int) -> int:
    """Return the least cost of K(p, q) for p <= q (Juvan and Mohar, 1992)."""
    return p * (3 * q**2 + 6 * p * q - p**2 + (1 if (p + q) % 2 else 4)) // 12


def _cycle(group: Any, size: int) -> Inequality:
    """Derive a cycle row: vertex 0 is inside an even number of steps, never just the marked."""
    marked = [mark is True for mark in group["marked"]]
    require(len(marked) == size - 1 and sum(marked) % 2, "a cycle needs an odd number of marks")
    terms = [
        (1 + at, 0, 1 + (at + 1) % len(marked), -1 if mark else 1) for at, mark in enumerate(marked)
    ]
    return terms, 1 - sum(marked)


def _listed(group: Any, size: int) -> Inequality:
    """Derive a row whose terms are listed for classes of vertices, by finding its least value."""
    sizes = [
        integer(members, "the size of a class", MAX_CLASS_SIZE) for members in group["classes"]
    ]
    require(all(sizes) and sum(sizes) == size, "the classes do not match the row's size")
    require(math.prod(members + 1 for members in sizes) <= MAX_SETS, "a listed row is too large")
    kinds = []
    for *classes, coefficient in group["terms"]:
        i, j, k = (integer(c, "the class of a term", len(sizes)) for c in classes)
        require(i != k, "the ends of a term are in one class")
        kinds.append((i, j, k, integer(coefficient, "a coefficient", MAX_COEFFICIENT)))
    require(len(kinds) <= len(sizes) ** 3, "a listed row has too many terms")
    members = [range(end - count, end) for end, count in zip(accumulate(sizes), sizes, strict=True)]
    terms = (
        (a, middle, b, coefficient)
        for i, j, k, coefficient in kinds
        for a, b, middle in product(members[i], members[k], members[j])
        if middle not in (a, b)
    )
    return terms, _least_value(tuple(sizes), tuple(kinds))


FAMILIES = {
    "triangle": _triangle,
    "star": _star,
    "double-star": _double_star,
    "biclique": _biclique,
    "cycle": _cycle,
    "listed": _listed,
}
