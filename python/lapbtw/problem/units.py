"""Integer weights and lengths for the solver, whose proofs rest on integer arithmetic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.problem.decimals import as_scaled_integers, widened
from lapbtw.problem.graph import Graph

EXACT_BITS = 61
"""The most bits of a cost in exactly scaled numbers, so that sums of a few costs fit an int64."""

ROUNDED_BITS = 52
"""The bits of the largest cost when only weights are rounded, so that floats hold it exactly."""

SHARED_BITS = 60
"""The bits of the largest cost when there are lengths, which share them with rounded weights."""


@dataclass(frozen=True, eq=False)
class Multiples:
    """Numbers as integer multiples of one unit.

    Each true number is at least ``value * unit``, so a lower bound for `values` holds for them.
    """

    values: NDArray[np.int64]
    unit: Fraction = Fraction(1)
    exact: bool = True
    """Whether each true number equals ``value * unit``."""

    @property
    def total(self) -> int:
        """The sum of the values."""
        return int(widened(self.values, len(self.values)).sum())


@dataclass(frozen=True, eq=False)
class Units:
    """A graph's weights and lengths as integers, and the way back from costs in those."""

    weights: Multiples
    lengths: Multiples
    halves: int
    """The core rounds each distance down. This many half units are so dropped from every cost."""
    whole: bool
    """Whether the true weights and lengths are integers."""

    @staticmethod
    def of(graph: Graph) -> Units:
        """Scale `graph` to integers: exactly if possible, and else rounding down."""
        if graph.lengths is None:
            lengths, halves, bits = Multiples(np.ones(graph.n, dtype=np.int64)), 0, ROUNDED_BITS
        else:
            lengths, bits = _lengths(graph, graph.lengths), SHARED_BITS
        weights = _exact(graph.weights, lengths.total)
        weights = weights or _rounded_down(graph.weights, lengths.total, bits)
        if graph.lengths is not None:
            halves = int(weights.values @ (lengths.values[graph.edges].sum(axis=1) % 2))
        return Units(weights, lengths, halves, has_integer_data(graph))

    @property
    def exact(self) -> bool:
        """Whether nothing was rounded."""
        return self.weights.exact and self.lengths.exact

    def to_fraction(self, value: int) -> Fraction:
        """Return a cost or bound of the core as one of the graph."""
        return Fraction(2 * value + self.halves, 2) * self.weights.unit * self.lengths.unit

    def to_cost(self, value: int) -> float:
        """Return a cost of the core as a plain number in the graph's own units."""
        return as_number(self.to_fraction(value), whole=self.whole)

    def to_bound(self, value: int) -> float:
        """Return a lower bound of the core as a plain number that does not exceed it."""
        return as_bound(self.to_fraction(value), whole=self.whole)


def has_integer_data(graph: Graph) -> bool:
    """Tell whether all weights and lengths are integers."""
    return all(
        data.dtype.kind == "i" for data in (graph.weights, graph.lengths) if data is not None
    )


def as_number(cost: Fraction, *, whole: bool) -> float:
    """Return an `int` if the data are `whole` and so is `cost`, and else the nearest float."""
    return int(cost) if whole and cost.denominator == 1 else float(cost)


def as_bound(bound: Fraction, *, whole: bool) -> float:
    """Return what `as_number` does, or the float before that if its shortest decimal is higher."""
    number = as_number(bound, whole=whole)
    if isinstance(number, int) or Fraction(repr(number)) <= bound:
        return number
    return math.nextafter(number, -math.inf)


def _lengths(graph: Graph, lengths: NDArray[Any]) -> Multiples:
    """Scale `lengths`, leaving the weights the bits that they need, or else an even share."""
    room = 2 ** round((SHARED_BITS + math.log2(max(graph.m, 1) / max(graph.n, 1))) / 2)
    if (weights := _exact(graph.weights, 1)) is not None:
        if (exact := _exact(lengths, max(weights.total, 1))) is not None:
            return exact
        room = min(room, max(weights.total, 1))
    scaled = _exact(lengths, room) or _rounded_down(lengths, room, SHARED_BITS)
    if not scaled.values.all():
        short, long = (graph.labels[int(at)] for at in (lengths.argmin(), lengths.argmax()))
        raise InputError(
            f"the length of {short!r} is too small beside that of {long!r} to compute with"
        )
    return scaled


def _exact(numbers: NDArray[Any], factor: int) -> Multiples | None:
    """Scale `numbers` without loss, if `factor` times their sum then fits."""
    if (scaled := as_scaled_integers(numbers)) is not None:
        integers, scale = scaled
        divisor = int(np.gcd.reduce(integers, initial=0)) or 1
        values, unit = integers // divisor, Fraction(divisor, scale)
    elif ((values := numbers == numbers.max()) | (numbers == 0)).all():
        # Equal numbers are their own unit, however many digits they have.
        values, unit = values.astype(np.int64), Fraction(repr(numbers.max().item()))
    else:
        return None
    if int(widened(values, len(values)).sum()) * factor >= 2**EXACT_BITS:
        return None
    return Multiples(values.astype(np.int64), unit)


def _rounded_down(numbers: NDArray[Any], factor: int, bits: int) -> Multiples:
    """Scale `numbers` by a power of two, so that `factor` times their sum has this many `bits`."""
    # The sum is finite: a graph whose costs could overflow is refused when it is made.
    mantissa, exponent = math.frexp(float(numbers.sum(dtype=np.float64)))
    exponent += math.frexp(mantissa * factor)[1] - bits
    if numbers.dtype.kind == "i":
        values = numbers >> exponent
    else:
        # A float's shortest decimal may lie below it, but never below the float before it.
        with np.errstate(under="ignore"):
            values = np.floor(np.ldexp(np.nextafter(numbers, 0), -exponent))
    return Multiples(values.astype(np.int64), Fraction(2) ** exponent, exact=False)
