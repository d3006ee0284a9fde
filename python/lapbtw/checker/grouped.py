"""The bound by groups of layers.

Seen from vertex j, each other vertex has the sign of its side. Let G_j be the mean of ss' over both
signs for j itself. With y the lengths as shares of their total, a group J has the share Y_J, and
the layer H_J, the mean of its members' G_j weighted by y. In every order:

- The cost is the total length times the sum over J of Y_J * (2 * total weight - <W, H_J>) / 4.
- H_J is positive semidefinite with a unit diagonal, and b'H_J b >= 1 if the integers b have an odd
  sum.
- Of three points on the line, one lies between the others, which makes its product of signs -1 and
  the others' 1. Let T(J, I, M) be Y_J times the sum of y_i y_k H_J[i, k] over i in I and k in M.
  Then T(J, I, M) + T(I, J, M) + T(M, J, I) = Y_I Y_J Y_M. If the three groups are one, the same
  vertex may be drawn three times, which adds twice the sum of y**3 over the group.

Take any symmetric multipliers t for the triples, and u >= 0 for rows b, and let g give a vertex's
group. If the matrix -W - t[J, g(i), g(k)] y_i y_k - sum(u bb') - diag(d) is positive semidefinite,
its product with H_J is not negative. Adding this up over the layers bounds the cost.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .container import Integers, integers, require
from .odd_rows import Rows, rows_by_layer
from .part import Part
from .profile import MAX_VERTICES, TOTAL
from .semidefinite import Floats, require_semidefinite, signed

MAX_GROUPS = 512
"""Each group takes a factorisation, and each three a multiplier. The solver makes at most 320."""

ROUNDING = 2.0**-40
"""This share of a layer's terms exceeds the rounding of their sum. None of them passes through more
than 2 * MAX_GROUPS + 16 operations."""


def grouped_bound(part: Part, entry: Any) -> int:
    """Check the matrix of each layer, and add up what the layers prove."""
    n, total_weight, total_length = part.n, int(part.costs.sum()), int(part.lengths.sum())
    require(n <= MAX_VERTICES, "a part is too large for a bound by groups")
    groups = integers(entry["groups"], "groups of the vertices", min(n, MAX_GROUPS), n)
    count = int(groups.max()) + 1
    triples = signed(entry["triples"], "multipliers of triples", math.comb(count + 2, 3))
    diagonals = signed(entry["diagonals"], "entries of the diagonals", count * n).reshape(-1, n)

    weights, (u, v) = np.zeros((n, n)), part.edges.T
    weights[u, v] = weights[v, u] = part.costs * (TOTAL / total_weight)
    members = [part.lengths[groups == group].tolist() for group in range(count)]
    shares = np.array([sum(lengths) / total_length for lengths in members])
    quarters = Fraction(2 * TOTAL)
    for group, rows in enumerate(rows_by_layer(entry, n, count)):
        square, diagonal = _square(triples, group, count), diagonals[group]
        _require_layer(weights, part.lengths / total_length, square, groups, rows, diagonal)
        cubes = sum(length**3 for length in members[group]) / total_length**3
        terms = [
            shares[group] * (square @ shares) * shares / 3,
            [2 * cubes * square[group, group] / 3],
            [shares[group] * (rows.multipliers.sum() + diagonal.sum())],
        ]
        magnitude = shares[group] * (shares @ np.abs(square) @ shares)
        magnitude = magnitude / 3 + abs(terms[1][0]) + abs(terms[2][0])
        quarters += Fraction(np.concatenate(terms).sum()) - Fraction(ROUNDING * magnitude)
    unit = Fraction(total_weight * total_length, 4 * TOTAL)
    return math.ceil(unit * quarters - Fraction(part.halves, 2))


def _square(triples: Floats, group: int, count: int) -> Floats:
    """Return the multipliers of the triples with `group`, by their other two groups."""
    first, second = np.ogrid[:count, :count]
    high = np.maximum(np.maximum(first, second), group)
    low = np.minimum(np.minimum(first, second), group)
    middle = first + second + group - high - low
    places = high * (high + 1) * (high + 2) // 6 + middle * (middle + 1) // 2 + low
    return np.asarray(triples[places])


def _require_layer(
    weights: Floats, y: Floats, square: Floats, groups: Integers, rows: Rows, diagonal: Floats
) -> None:
    n = len(y)
    matrix = rows.matrix(-diagonal)
    matrix -= weights
    common = square[:, groups] * y
    for v in range(n):
        matrix[v] -= y[v] * common[groups[v]]
    # No term is rounded more than 16 times, and the norms of the terms sum to `mass` at most.
    mass = TOTAL + np.abs(square).max() * (y @ y) + rows.mass(diagonal)
    matrix[np.diag_indices(n)] -= 16 * 2.0**-52 * mass
    require_semidefinite(matrix)
