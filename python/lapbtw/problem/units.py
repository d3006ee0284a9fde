"""Integer weights and lengths for the solver, whose proofs rest on integer arithmetic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.problem.decimals import GLANCE, as_scaled_integers, blocks, widened
from lapbtw.problem.graph import Graph

EXACT_BITS = 61
"""The most bits of a cost in exactly scaled numbers, so that sums of a few costs fit an int64."""

ROUNDED_BITS = 60
"""The bits of the largest cost when weights or lengths are rounded."""

FLOAT_BITS = 52
"""The same for a small graph without lengths, so that the floats of the LP hold costs exactly."""

MAX_SMALL_SIZE = 2**23
"""Up to this product of vertices and edges, `FLOAT_BITS` lose only about 2e-9 of a cost."""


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
    offset: Fraction = Fraction(0)
    """What a `Restatement` has added to the cost of every order."""
    is_signed: bool = False
    """Whether some true weight is negative, so that a cost may be."""

    @staticmethod
    def of(graph: Graph, large_bits: int = ROUNDED_BITS) -> Units:
        """Scale `graph` to integers: exactly if possible, and else rounding down.

        The costs of a large graph without lengths are rounded to `large_bits`.
        """
        if graph.lengths is None:
            lengths = Multiples(np.ones(graph.n, dtype=np.int64))
            bits = FLOAT_BITS if graph.n * graph.m <= MAX_SMALL_SIZE else large_bits
        else:
            lengths, bits = _lengths(graph, graph.lengths), ROUNDED_BITS
        weights = _exact(graph.weights, lengths.total)
        weights = weights or _rounded_down(graph.weights, lengths.total, bits)
        halves = 0
        if graph.lengths is not None:
            is_odd = lengths.values % 2 == 1
            for block in blocks(graph.m):
                odd_ends = is_odd.take(graph.edges[block])
                halves += int(weights.values[block] @ (odd_ends[:, 0] != odd_ends[:, 1]))
        return Units(weights, lengths, halves, has_integer_data(graph))

    @property
    def exact(self) -> bool:
        """Whether nothing was rounded."""
        return self.weights.exact and self.lengths.exact

    @property
    def rounding_share(self) -> Fraction:
        """Estimate on the high side what share of a cost is lost by rounding the weights."""
        if self.weights.exact:
            return Fraction(0)
        # An edge loses half a unit on average, but the light edges are the long ones.
        return Fraction(2 * len(self.weights.values), max(self.weights.total, 1))

    def max_loss(self, cost: int) -> int:
        """Return the most by which an order's true cost exceeds its `cost` in the core's units.

        The last bits of a float are not counted.
        """
        total_length, shortest, total_weight = self._extremes
        n, m = len(self.lengths.values), len(self.weights.values)
        # Each weight has lost less than a unit, on an edge no longer than the row.
        loss = 0 if self.weights.exact else m * (total_length + n)
        if not self.lengths.exact:
            # Each length has too, and an edge passes fewer than n of them.
            loss += min(n * total_weight, (cost + self.halves) // shortest + 1)
        return loss

    @cached_property
    def _extremes(self) -> tuple[int, int, int]:
        """The total length, the least length and the total weight."""
        return self.lengths.total, int(self.lengths.values.min()), self.weights.total

    @cached_property
    def cost_unit(self) -> Fraction:
        """What a difference of 1 between two costs of the core amounts to."""
        return self.weights.unit * self.lengths.unit

    @cached_property
    def _line(self) -> tuple[int, int, int]:
        """The slope and the intercept of `to_fraction`, and their common denominator."""
        slope, intercept = self.cost_unit, self.halves * self.cost_unit / 2 - self.offset
        denominator = math.lcm(slope.denominator, intercept.denominator)
        return int(slope * denominator), int(intercept * denominator), denominator

    def to_fraction(self, value: int) -> Fraction:
        """Return a cost or bound of the core as one of the graph."""
        slope, intercept, denominator = self._line
        cost = Fraction(slope * value + intercept, denominator)
        return cost if self.is_signed or cost.numerator >= 0 else Fraction(0)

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
    room = 2 ** round((ROUNDED_BITS + math.log2(max(graph.m, 1) / max(graph.n, 1))) / 2)
    if (weights := _exact(graph.weights, 1)) is not None:
        if (exact := _exact(lengths, max(weights.total, 1))) is not None:
            return exact
        room = min(room, max(weights.total, 1))
    scaled = _exact(lengths, room) or _rounded_down(lengths, room, ROUNDED_BITS)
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
        divisor = int(np.gcd.reduce(integers[:GLANCE], initial=0))
        if divisor != 1:
            divisor = int(np.gcd.reduce(integers, initial=0)) or 1
        values, unit = integers if divisor == 1 else integers // divisor, Fraction(divisor, scale)
    elif _are_equal_or_zero(numbers[:GLANCE]) and _are_equal_or_zero(numbers):
        # Equal numbers are their own unit, however many digits they have.
        values, unit = (numbers != 0).astype(np.int64), Fraction(repr(numbers.max().item()))
    else:
        return None
    if int(widened(values, len(values)).sum()) * factor >= 2**EXACT_BITS:
        return None
    return Multiples(values.astype(np.int64, copy=False), unit)


def _are_equal_or_zero(numbers: NDArray[Any]) -> bool:
    return bool(((numbers == numbers.max()) | (numbers == 0)).all())


def _rounded_down(numbers: NDArray[Any], factor: int, bits: int) -> Multiples:
    """Scale `numbers` by a power of two, so that `factor` times their sum has this many `bits`."""
    # The sum is finite: a graph whose costs could overflow is refused when it is made.
    mantissa, exponent = math.frexp(float(numbers.sum(dtype=np.float64)))
    exponent += math.frexp(mantissa * factor)[1] - bits
    if numbers.dtype.kind == "i":
        values = numbers >> exponent
    else:
        # The scale has two factors, since it may be beyond the range of a float.
        first, second = 2.0 ** (-exponent // 2), 2.0 ** (-exponent - -exponent // 2)
        values = np.empty(len(numbers), dtype=np.int64)
        with np.errstate(under="ignore"):
            for block in blocks(len(numbers)):
                # A float's shortest decimal may lie below it, but never below the float before it.
                patterns = numbers[block].astype(np.float64, copy=False).view(np.int64)
                values[block] = (np.maximum(patterns, 1) - 1).view(np.float64) * first * second
    return Multiples(values.astype(np.int64, copy=False), Fraction(2) ** exponent, exact=False)
