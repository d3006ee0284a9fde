"""Integer weights for the solver, whose proofs rest on integer arithmetic."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.decimals import as_scaled_integers, widened
from lapbtw.problem.graph import Graph

EXACT_BITS = 61
"""Exact weights keep every cost below 2**61, so sums of a few costs fit an int64."""

ROUNDED_BITS = 52
"""Rounded weights keep every cost within about 2**52, where floats still hold it exactly."""


@dataclass(frozen=True, eq=False)
class IntegerWeights:
    """A graph's weights as multiples of one unit.

    Attributes
    ----------
    values
        One integer an edge. Its true weight is at least ``value * unit``, so a lower bound for
        `values`, times `unit`, is a lower bound for the graph.
    unit
        The weight that the value 1 stands for.
    exact
        Whether every true weight equals ``value * unit``.
    """

    values: NDArray[np.int64]
    unit: Fraction
    exact: bool
    whole: bool
    """Whether the true weights are integers, and so all costs are."""

    def to_cost(self, value: int) -> float:
        """Return `value` units as a cost of the graph."""
        return math.floor(value * self.unit) if self.whole else float(value * self.unit)


def integer_weights(graph: Graph) -> IntegerWeights:
    """Scale the weights of `graph` to integers: exactly if possible, and else rounding down."""
    return _exact(graph) or _rounded_down(graph)


def _exact(graph: Graph) -> IntegerWeights | None:
    if (scaled := as_scaled_integers(graph.weights)) is None:
        return None
    integers, scale = scaled
    divisor = int(np.gcd.reduce(integers, initial=0)) or 1
    values = integers // divisor
    if int(widened(values, graph.m).sum()) * graph.n >= 2**EXACT_BITS:
        return None
    return IntegerWeights(
        values.astype(np.int64),
        Fraction(divisor, scale),
        exact=True,
        whole=graph.weights.dtype.kind == "i",
    )


def _rounded_down(graph: Graph) -> IntegerWeights:
    weights = graph.weights
    # The sum is finite: a graph whose costs could overflow is refused when it is made.
    _, bits = math.frexp(float(weights.sum(dtype=np.float64)) * graph.n)
    exponent = bits - ROUNDED_BITS
    if weights.dtype.kind == "i":
        values = weights >> exponent
    else:
        # A float's shortest decimal may lie below it, but never below the float before it.
        with np.errstate(under="ignore"):
            values = np.floor(np.ldexp(np.nextafter(weights, 0), -exponent))
    return IntegerWeights(
        values.astype(np.int64),
        Fraction(2) ** exponent,
        exact=False,
        whole=weights.dtype.kind == "i",
    )
