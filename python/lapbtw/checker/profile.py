"""The cut-profile bound, of which the spectral bound is a special case.

Give each vertex the sign of its side of a cut. With L the Laplacian, s'Ls is four times the cut's
weight. With y the lengths as shares of their total, u = y's is its imbalance. If L + p yy' -
diag(d) is positive semidefinite, then s'Ls >= sum(d) - p * u**2: a parabola below all cuts.

An order costs the sum of its cuts. With lengths, it costs the integral along the line of a mean of
the two cuts beside each point, each weighted by its nearness. That mean of u**2 exceeds the point's
own u**2, by 2/3 * y[v]**2 on average over the vertex v. That |u| runs evenly from 0 to 1.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .container import integers, require
from .part import Part
from .semidefinite import Floats, require_semidefinite, signed

TOTAL = 2**44
"""The part's total weight, in the unit of a parabola's penalty p and diagonal d."""

MAX_VERTICES = 10_000
"""The most vertices of a part. Its matrix and the factorisation's two copies take 2.4 GB."""

MAX_PARABOLAS = 32
"""The most parabolas of a proof, since each takes a factorisation. The solver writes up to 17."""


def profile_bound(part: Part, entry: Any) -> int:
    """Check each parabola, and take the highest for each stretch of the line."""
    n, unit = part.n, Fraction(int(part.costs.sum()), 4 * TOTAL)
    require(n <= MAX_VERTICES, "a part is too large for a cut profile")
    penalties = integers(entry["penalties"], "penalties").tolist()
    require(len(penalties) <= MAX_PARABOLAS, "there are too many parabolas")
    diagonals = signed(entry["diagonals"], "entries of the diagonals", len(penalties) * n)
    parabolas = [(0, 0)]
    for penalty, diagonal in zip(penalties, diagonals.reshape(-1, n), strict=True):
        _require_parabola(part, penalty, diagonal)
        parabolas.append((sum(map(int, diagonal)), penalty))

    def highest(square: int, divisor: int) -> Fraction:
        return Fraction(max(height * divisor - p * square for height, p in parabolas), divisor)

    if not part.has_lengths:
        return sum(math.ceil(unit * highest((n - 2 * k) ** 2, n * n)) for k in range(1, n))
    # Each fraction passed to `highest` is the mean of u**2 from k / n to (k + 1) / n.
    mean = sum(highest(3 * k * (k + 1) + 1, 3 * n * n) for k in range(n)) / Fraction(n)
    total, cubes = int(part.lengths.sum()), sum(length**3 for length in part.lengths.tolist())
    sag = Fraction(2 * max(penalties, default=0) * cubes, 3 * total**3)
    return math.ceil(unit * total * (mean - sag) - Fraction(part.halves, 2))


def _require_parabola(part: Part, penalty: int, diagonal: Floats) -> None:
    shares, weights = part.lengths / part.lengths.sum(), part.costs * (TOTAL / part.costs.sum())
    degrees = np.zeros(part.n, dtype=np.int64)
    np.add.at(degrees, part.edges, part.costs[:, None])
    matrix, (u, v) = np.outer(penalty * shares, shares), part.edges.T
    matrix[u, v] -= weights
    matrix[v, u] -= weights
    # No term is rounded more than 16 times, and the norms of the terms sum to `mass` at most.
    mass = 2 * TOTAL + penalty * (shares @ shares) + np.abs(diagonal).sum()
    lowered = degrees * (TOTAL / part.costs.sum()) - diagonal - 16 * 2.0**-52 * mass
    matrix[np.diag_indices(part.n)] += lowered
    require_semidefinite(matrix)
