"""Exact arithmetic on weights. A float stands for its shortest decimal: 0.1 is 1/10."""

from __future__ import annotations

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

MAX_PLACES = 9
"""The most decimal places that are scaled exactly. Weights with more are taken for measurements."""

INT64_END = 2**63
"""The first integer that an int64 cannot hold."""

FLOAT_INTEGER_END = 2**53
"""Below this, every integer is a float."""

_ROUND_TRIP_END = 1e15
"""The first number of 16 digits. No two shorter decimals share a float, so a match is unique."""

GLANCE = 64
"""How many values are put to a test first. A failure spares a pass over millions."""

_BLOCK_BITS = 15
"""Long arrays are worked on in blocks of 2 to this power, whose temporaries stay in the cache."""


def blocks(count: int) -> Iterator[slice]:
    """Yield the slices that divide `count` items into blocks."""
    return (slice(at, at + 2**_BLOCK_BITS) for at in range(0, count, 2**_BLOCK_BITS))


def partial_sums(block: NDArray[np.float64]) -> list[float]:
    """Return a few floats with exactly the sum of a block of them.

    Adding a large power of two and taking it away again leaves the leading bits of each float, all
    on one grid, so that they add up without error (Rump, Ogita and Oishi, 2008).
    """
    if len(block) <= 16 * GLANCE or max(block.max(), -block.min()) > 2.0**1000:
        return list(block.tolist())
    sums = []
    while largest := max(block.max(), -block.min()):
        large = math.ldexp(1, math.frexp(largest)[1] + _BLOCK_BITS + 1)
        leading = (block + large) - large
        sums.append(float(leading.sum()))
        block = block - leading
    return sums


def as_scaled_integers(values: NDArray[Any]) -> tuple[NDArray[Any], int] | None:
    """Return ``(integers, scale)`` with ``values == integers / scale`` exactly.

    `values` are finite, and int64 or float64. `integers` are int64, or Python integers where they
    may be too long for that. The answer is None if a value has more than `MAX_PLACES` places.
    """
    if values.dtype.kind == "i":
        return values, 1
    if len(values) > GLANCE and as_scaled_integers(values[:GLANCE]) is None:
        return None
    largest = float(max(values.max(initial=0), -values.min(initial=0)))
    for places in range(MAX_PLACES + 1):
        scale = 10**places
        if largest * scale >= _ROUND_TRIP_END:
            return _scale_one_by_one(values)
        if _has_scale(values[:GLANCE], scale) and _has_scale(values, scale):
            return np.rint(values * scale).astype(np.int64), scale
    return None


def _has_scale(values: NDArray[np.float64], scale: int) -> bool:
    rounded = values * scale
    np.rint(rounded, out=rounded)
    rounded /= scale
    return np.array_equal(rounded, values)


def _scale_one_by_one(values: NDArray[np.float64]) -> tuple[NDArray[Any], int] | None:
    scale = 10**MAX_PLACES
    distinct, inverse = np.unique(values, return_inverse=True)
    integers = []
    for value in distinct.tolist():
        numerator, denominator = Decimal(repr(value)).as_integer_ratio()
        if scale % denominator:
            return None
        integers.append(numerator * (scale // denominator))
    return np.array(integers, dtype=object)[inverse], scale


def as_ratios(values: NDArray[np.float64]) -> tuple[NDArray[Any], int]:
    """Return what `as_scaled_integers` does, in Python's integers, for any number of places."""
    ratios = [Decimal(repr(value)).as_integer_ratio() for value in values.tolist()]
    scale = math.lcm(*(denominator for _, denominator in ratios))
    return np.array([top * (scale // bottom) for top, bottom in ratios], dtype=object), scale


def widened(integers: NDArray[Any], factor: int) -> NDArray[Any]:
    """Return `integers` in a type that can hold `factor` times the largest of them."""
    largest = max(int(integers.max(initial=0)), -int(integers.min(initial=0)))
    return integers if largest * factor < INT64_END else integers.astype(object)


def narrowed(values: NDArray[Any], *, copy: bool = True) -> NDArray[Any]:
    """Return finite real `values` as int64 if all are integers that fit, and else as float64."""
    if values.dtype.kind in "biu":
        fits = values.dtype.kind != "u" or int(values.max(initial=0)) < INT64_END
        return values.astype(np.int64 if fits else np.float64, copy=copy)
    floats = values.astype(np.float64, copy=copy)
    if not all(np.array_equal(part, np.rint(part)) for part in (floats.flat[:GLANCE], floats)):
        return floats
    largest = max(floats.max(initial=0), -floats.min(initial=0))
    if largest < FLOAT_INTEGER_END:
        return floats.astype(np.int64)
    if largest > INT64_END:
        return floats
    integers = [int(Decimal(str(value))) for value in values.tolist()]
    fits = max(map(abs, integers)) < INT64_END
    return np.array(integers, dtype=np.int64) if fits else floats


def total_size(values: NDArray[Any]) -> float:
    """Return the sum of the magnitudes of real `values`, which is infinite if it overflows."""
    if values.min(initial=0) < 0:
        values = np.abs(values.astype(np.float64))
    with np.errstate(over="ignore"):
        return float(values.astype(np.float64, copy=False).sum())


def sum_runs(values: NDArray[Any], starts: NDArray[np.intp]) -> NDArray[Any]:
    """Add up the runs of `values` that begin at `starts`, so that 0.1 and 0.2 make 0.3.

    A sum that is too large for a float is infinite.
    """
    if values.dtype.kind in "iO":
        return narrowed(np.add.reduceat(widened(values, len(values)), starts))
    with np.errstate(over="ignore", invalid="ignore"):
        rounded = np.add.reduceat(values, starts)
    if values.dtype.kind == "c" or not np.isfinite(rounded).all():
        return rounded
    if (scaled := as_scaled_integers(values)) is None:
        return rounded
    integers, scale = scaled
    sums = np.add.reduceat(widened(integers, len(integers)), starts)
    return narrowed(sums if scale == 1 else sums / scale)
