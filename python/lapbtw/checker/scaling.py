"""True weights and lengths, and the integers below them that all proofs are for.

A double stands for its shortest decimal, which is how it was written: 0.1 is 1/10.
"""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .container import Integers, blocks, integer, integers, require
from .problem import Problem

MAX_UNIT = 2**1300
"""The limit on a unit's numerator and denominator, which leaves room for every double."""

MAX_EXACT_TERMS = 2**16
"""The most edges with rounded doubles as weights whose cost is summed in fractions."""

ROUNDINGS = ("down", "nearest")


class Scaled(NamedTuple):
    """Integers that, times their unit, are at most the true numbers."""

    values: Integers
    unit: Fraction
    is_exact: bool
    """Whether each integer, times the unit, equals its true number."""


def scaled(name: str, true: NDArray[Any], listed: Any, ratio: Any) -> Scaled:
    """Check the integers that a certificate has `listed`, or whose rounding it names."""
    numerator, denominator = (integer(part, "the unit", MAX_UNIT) for part in ratio)
    require(numerator and denominator, "the unit is out of range")
    unit = Fraction(numerator, denominator)
    if isinstance(listed, str):
        require(listed in ROUNDINGS, "a rounding is unknown")
        rounding, listed = listed, np.empty(len(true), dtype=np.int64)
        for at in blocks(len(true)):
            listed[at] = rounded(true[at], unit, rounding)
    values = integers(listed, f"integer {name}s", length=len(true))
    if all(_are_short_decimals(true[at], values[at], unit) for at in blocks(len(true))):
        return Scaled(values, unit, is_exact=True)

    # Most comparisons are plain from a few operations on arrays. Fractions decide the others.
    if true.dtype.kind == "i" and unit.denominator == 1 and unit < 2**63:
        quotients, remainders = np.divmod(true, unit.numerator)
        require((values <= quotients).all(), f"an integer {name} exceeds the true one")
        return Scaled(values, unit, np.array_equal(values, quotients) and not remainders.any())
    is_doubtful = np.ones(len(true), dtype=bool)
    if 2.0**-900 < unit < 2.0**900:
        is_doubtful = (values * (float(unit) * (1 + 2.0**-48)) >= true) | (true < 2.0**-900)
    distinct, which = np.unique(true[is_doubtful], return_inverse=True)
    least, most = np.full(len(distinct), 2**63 - 1), np.zeros(len(distinct), dtype=np.int64)
    np.minimum.at(least, which, values[is_doubtful])
    np.maximum.at(most, which, values[is_doubtful])
    is_exact = bool(is_doubtful.all()) and np.array_equal(least, most)
    for number, value in zip(distinct.tolist(), most.tolist(), strict=True):
        top, bottom = _ratio(number)
        excess = value * unit.numerator * bottom - top * unit.denominator
        require(excess <= 0, f"an integer {name} exceeds the true one")
        is_exact &= excess == 0
    return Scaled(values, unit, is_exact)


def _are_short_decimals(true: NDArray[Any], values: Integers, unit: Fraction) -> bool:
    """Tell whether the `values` times `unit` are the `true` numbers, and have at most 15 digits.

    Such a decimal is the shortest one of its nearest double, which one division gives.
    """
    scale = next((10**places for places in range(16) if 10**places % unit.denominator == 0), 0)
    factor = int(unit * scale)
    if not scale or max(1, int(values.max())) * factor >= 10**15:
        return False
    is_whole = true.dtype.kind == "f" or scale == 1
    return is_whole and np.array_equal(values * factor / scale, true)


def rounded(true: NDArray[Any], unit: Fraction, rounding: str) -> Integers:
    """Return the integers that the name of a rounding stands for. They are yet to be checked."""
    if true.dtype.kind == "i":
        require(unit.denominator == 1, "whole numbers are rounded to a unit that is not whole")
        return np.asarray(true // unit.numerator, dtype=np.int64)
    with np.errstate(all="ignore"):
        if rounding == "down":
            whole = np.floor(np.nextafter(true, 0) / float(unit))
        else:
            whole = np.rint(true / float(unit))
    require((whole < 2.0**63).all(), "a rounded number is out of range")
    return np.asarray(whole, dtype=np.int64)


def twice_distances(edges: Integers, lengths: NDArray[Any], order: Integers) -> NDArray[Any]:
    """Return twice the length of each edge, in the type of the whole numbers `lengths`."""
    twice_centres = np.empty_like(lengths)
    twice_centres[order] = 2 * np.cumsum(lengths[order]) - lengths[order]
    distances = np.empty(len(edges), dtype=lengths.dtype)
    for at in blocks(len(edges)):
        distances[at] = np.abs(twice_centres[edges[at, 0]] - twice_centres[edges[at, 1]])
    return distances


def true_cost(problem: Problem, order: Integers) -> tuple[Fraction, bool]:
    """Return the cost of `order`, and whether it is exact. Very many doubles are summed as such."""
    lengths, length_scale = over_common_denominator(problem.all_lengths)
    if problem.weights.dtype.kind == "f" and len(problem.weights) > MAX_EXACT_TERMS:
        if lengths.sum() < 2**52 and length_scale < 2**52:
            lengths = lengths.astype(np.int64)
        twice = twice_distances(problem.edges, lengths, order)
        terms = (
            problem.weights[at] * (twice[at] / (2 * length_scale)) for at in blocks(len(twice))
        )
        with np.errstate(over="raise", under="ignore"):
            return Fraction(math.fsum(chain.from_iterable(map(np.ndarray.tolist, terms)))), False
    weights, weight_scale = over_common_denominator(problem.weights)
    total = int(weights @ twice_distances(problem.edges, lengths, order))
    return Fraction(total, 2 * length_scale * weight_scale), True


def over_common_denominator(numbers: NDArray[Any]) -> tuple[NDArray[Any], int]:
    """Return the numerators, as Python's integers, and the denominator."""
    distinct, which = np.unique(numbers, return_inverse=True)
    ratios = [_ratio(number) for number in distinct.tolist()]
    scale = math.lcm(*{bottom for _, bottom in ratios})
    return np.array([top * (scale // bottom) for top, bottom in ratios], dtype=object)[which], scale


def _ratio(number: float) -> tuple[int, int]:
    return Decimal(repr(number)).as_integer_ratio()
