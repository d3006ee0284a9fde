"""The bound at a leaf, from multipliers and a matrix that is positive semidefinite.

In an order, let s[j, i] = -s[i, j] be 1 if i is left of j and else -1, and g[j, i, k] = s[j, i] *
s[j, k]. Then j is between i and k if g[j, i, k] = -1, which costs c[j, i, k]. Every order has

    g[j, i, k] + g[i, j, k] + g[k, i, j] = 1          for any three vertices,
    sum of b[i] * b[k] * g[j, i, k] >= -(p - 1) / 2   over the pairs of p vertices with signs b,

for odd p, as p signs cannot sum to zero. Take multiples of these from twice the cost, and what is
left is a constant plus s'As / 2. If A - diag(d) is positive semidefinite, then s'As >= sum(d).
"""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .container import Integers, integer, integers, require
from .part import Part

MAX_VERTICES = 200
"""The most vertices of a part. Its matrix and the factorisation's two copies take 9.5 GB."""

MAX_ROW_SIZE = 16

Floats = NDArray[np.float64]


def semidefinite_bound(part: Part, label: Integers, node: Any) -> int:
    """Check the matrix, and return the bound. All numbers are integers, held exactly in floats."""
    n = part.n
    sign = np.sign(label.T - label)
    places = integer(node["places"] + 64, "the number of places", 128) - 64
    triples = signed(node["triples"], "multipliers of triples", math.comb(n, 3))
    diagonal = signed(node["diagonal"], "entries of the diagonal", math.comb(n, 2))
    pins = part.rules.inner_pins(n - 1)
    nu = signed(node.get("pins", np.zeros(0)), "multipliers of pins", len(pins) * n)
    rows = [_rows(n, group) for group in node["odd_rows"]]

    j, i, k = np.ogrid[:n, :n, :n]
    costs, base = _without_uniform_part(part, node.get("uniform", 0))
    prices = -np.ldexp((costs >> max(0, -places)).astype(float), max(0, places))
    mass = 6 * np.abs(triples).sum() + 4 * n * np.abs(nu).sum()
    mass += np.abs(diagonal).sum() + np.abs(prices).sum()
    require(mass + sum(len(b) ** 2 * y.sum() for _, b, y in rows) < 0.9 * 2**53, "it is not exact")

    constant = triples.sum() - prices.sum() / 2
    for vertices in permutations(np.nonzero((j > i) & (i > k))):
        prices[vertices] -= triples
    for (layers, *ends), b, y in rows:
        constant -= len(b) // 2 * y.sum()
        for one, other in combinations(range(len(b)), 2):
            for u, v in (one, other), (other, one):
                np.subtract.at(
                    prices.ravel(), (layers * n + ends[u]) * n + ends[v], b[u] * b[v] * y
                )
    for (v, place), multipliers in zip(pins, nu.reshape(-1, n), strict=True):
        # The signs of v sum to zero, if that of the anchor counts this often.
        counts = np.append(np.arange(n - 1) != v, n - 2 - 2 * place)
        prices[v] -= np.outer(multipliers, counts) + np.outer(counts, multipliers)

    require_semidefinite(_matrix(prices, diagonal, np.minimum(label, label.T), sign, node))
    total = 2 * int(constant) + int(diagonal.sum())
    return base + math.ceil(total / Fraction(2) ** (places + 2))


def _without_uniform_part(part: Part, uniform: Any) -> tuple[Integers, int]:
    """Return c[j, i, k] less `uniform` times the three lengths, and the base cost with that part.

    One of any three vertices is in the middle, so every order pays that part once for them.
    """
    uniform, lengths = integer(uniform, "the uniform part"), part.lengths
    longest = sorted(lengths.tolist())[-3:]
    require(uniform * math.prod(longest) < 2**62, "the uniform part is too large")
    j, i, k = np.ogrid[: part.n, : part.n, : part.n]
    are_distinct = (j != i) & (j != k) & (i != k)
    weights = np.append(part.costs, 0)[part.edge_between]
    costs = are_distinct * lengths[j] * (weights - uniform * lengths[i] * lengths[k])
    singles = pairs = triples = 0
    for length in lengths.tolist():
        triples += pairs * length
        pairs += singles * length
        singles += length
    return costs, part.base_cost + uniform * triples


def signed(value: Any, name: str, length: int) -> Floats:
    """Return an array of this `length` as floats, which are whole numbers too."""
    require(isinstance(value, np.ndarray), f"the {name} are not an array")
    require(len(value) == length, f"the {name} are too many or too few")
    return np.asarray(value, dtype=np.float64)


def _rows(n: int, group: Any) -> tuple[Integers, list[int], Floats]:
    """Return a group's layers and other vertices, their signs, and the multipliers."""
    size = integer(group["size"], "the size of a row", MAX_ROW_SIZE)
    require(size % 2 == 1, "a row has an even number of signs")
    positives = integer(group["positives"], "the number of positive signs", size + 1)
    y = integers(group["multipliers"], "multipliers")
    vertices = integers(group["vertices"], "vertices of rows", n, len(y) * (size + 1))
    vertices = vertices.reshape(-1, size + 1)
    require(np.diff(np.sort(vertices)).all(), "a row repeats a vertex")
    return vertices.T, [1] * positives + [-1] * (size - positives), y.astype(float)


def _matrix(prices: Floats, diagonal: Floats, label: Integers, sign: Integers, node: Any) -> Floats:
    """Return A - diag(d), with a row for each set of pairs whose signs are tied.

    If the node gives an axis, the matrix is in a basis with it. If it gives a vector of the kernel,
    the first row and column need no check.
    """
    lower = np.tril_indices(len(label), -1)
    index = np.zeros_like(label)
    distinct, index[lower] = np.unique(label[lower], return_inverse=True)
    index, size = index + index.T, len(distinct)
    matrix = np.diag(-np.bincount(index[lower], diagonal).astype(float))
    for layer, at, signs in zip(prices, index, sign, strict=True):
        np.add.at(matrix.ravel(), at[:, None] * size + at, layer * np.outer(signs, signs))

    def vector(key: str) -> Floats:
        entries = np.zeros(size)
        entries[index[lower]] = sign[lower] * np.sign(signed(node[key], "signs", len(diagonal)))
        return entries

    if "axis" in node or "axis_pair" in node:
        require("kernel" not in node, "a leaf has both an axis and a kernel")
        at = index[lower][integer(node["axis_pair"], "the pair of the axis", len(diagonal))]
        _change_basis(matrix, vector("axis"), at)
    if "kernel" not in node:
        return matrix
    # Any vector is a multiple of one in the kernel, plus one whose first entry is zero.
    kernel = vector("kernel")
    require(kernel[0] and not (matrix @ kernel).any(), "a vector is not in its matrix's kernel")
    return matrix[1:, 1:]


def _change_basis(matrix: Floats, axis: Floats, at: int) -> None:
    """Write the same quadratic form in the basis that has `axis` in place of unit vector `at`.

    The margin for rounding then counts once along the axis, and not once for each of its entries.
    """
    require(axis[at], "an axis does not complete the basis")
    image = matrix @ axis
    image[at] = image @ axis
    matrix[at] = matrix[:, at] = image


def require_semidefinite(matrix: Floats) -> None:
    """Factor the matrix less a margin that covers all rounding, as in Rump (2006).

    If Cholesky's method completes on a matrix of order N, its least eigenvalue is above
    -(N + 1) * 2**-53 * trace, to first order and apart from underflow. This takes twice that.
    """
    margin = math.ceil((len(matrix) + 2) * 2.0**-52 * np.abs(matrix.diagonal()).sum()) + 1
    matrix[np.diag_indices(len(matrix))] -= margin
    try:
        is_definite = np.isfinite(np.linalg.cholesky(matrix).diagonal()).all()
    except np.linalg.LinAlgError:
        is_definite = np.False_
    require(is_definite, "a matrix is not positive semidefinite")
