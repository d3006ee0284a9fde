"""Doors and negative weights: the problem without them that the proofs are for.

A door has length 0, and is pinned first or last. If it gets the length λ, each of its edges grows
by λ/2 in every allowed order.

For any lengths l with the sum L, and any order, Σ l_u·l_v·d(u, v) over all pairs is (L³ - Σl³)/6:
each pair gives l_u·l_v·(l_u + l_v)/2, and each triple gives l_u·l_v·l_w once, for its middle. So
adding c·l_u·l_v to the weight of every pair adds a constant to every cost. Rounding the sums down
can only lower a cost, since no distance is negative.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .container import integer, require
from .problem import Problem
from .scaling import over_common_denominator

MAX_VERTICES = 3000
"""The most vertices with negative weights, since all their pairs become edges."""

MAX_TERM = 2**8000
"""The limit on a numerator or denominator, which leaves room for products of several doubles."""


class Restated(NamedTuple):
    """An allowed order costs at least `unit` times its cost in `image`, less `offset`."""

    image: Problem
    offset: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)
    is_exact: bool = True
    """Whether each allowed order costs just that."""


def restated(problem: Problem, uniform: Any) -> Restated | None:
    """Return the restatement, if one is needed. `uniform` is the certificate's entry, or None."""
    is_signed = problem.weights.min(initial=0) < 0
    require(is_signed == (uniform is not None), "a uniform part goes with negative weights only")
    wide = None if problem.all_lengths.all() else _with_wide_doors(problem)
    if not is_signed:
        return wide
    factor, unit = (_positive(uniform[key]) for key in ("factor", "unit"))
    return _with_uniform_part(wide or Restated(problem), factor, unit)


def _positive(ratio: Any) -> Fraction:
    numerator, denominator = (integer(part, "the uniform part", MAX_TERM) for part in ratio)
    require(numerator and denominator, "the uniform part is out of range")
    return Fraction(numerator, denominator)


def _with_wide_doors(problem: Problem) -> Restated:
    """Give each door the greatest length of any vertex, or 1 if that is 0."""
    lengths = problem.all_lengths
    is_door, width = lengths == 0, lengths.max().item() or 1
    at_ends = {v for v, place in problem.rules.pins if place in (0, problem.n - 1)}
    is_pinned = at_ends.issuperset(np.flatnonzero(is_door).tolist())
    require(is_pinned, "a vertex of length 0 is not pinned to an end")
    ends = (problem.weights[is_door[end]] for end in problem.edges.T)
    weights, scale = over_common_denominator(np.concatenate(list(ends)))
    offset = Fraction(sum(weights), scale) * Fraction(repr(width)) / 2
    return Restated(problem._replace(lengths=np.where(is_door, width, lengths)), offset)


def _with_uniform_part(wide: Restated, factor: Fraction, unit: Fraction) -> Restated:
    """Give each pair the weight (w + factor·l_u·l_v) / unit, rounded down."""
    problem, n = wide.image, wide.image.n
    require(n <= MAX_VERTICES, "there are too many vertices for negative weights")
    weights, weight_scale = over_common_denominator(problem.weights)
    lengths, length_scale = over_common_denominator(problem.all_lengths)
    per_weight, per_area = 1 / (unit * weight_scale), factor / (unit * length_scale**2)
    denominator = per_weight.denominator * per_area.denominator

    starts = np.searchsorted(problem.edges[:, 0], np.arange(n + 1))
    rows, is_exact = [], True
    for u in range(n - 1):
        own = slice(starts[u], starts[u + 1])
        sums = lengths[u + 1 :] * (lengths[u] * int(per_area * denominator))
        sums[problem.edges[own, 1] - u - 1] += weights[own] * int(per_weight * denominator)
        row = sums // denominator
        require(row.min() >= 0, "the uniform part leaves a weight negative")
        require(row.max() < 2**63, "the uniform part makes a weight too large")
        is_exact = is_exact and row.sum() * denominator == sums.sum()
        rows.append(row.astype(np.int64))

    pairs = np.column_stack(np.triu_indices(n, 1)).astype(np.int64, copy=False)
    image = problem._replace(edges=pairs, weights=np.concatenate(rows))
    constant = Fraction(lengths.sum() ** 3 - (lengths**3).sum(), 6 * length_scale**3)
    return Restated(image, wide.offset + factor * constant, unit, is_exact)
