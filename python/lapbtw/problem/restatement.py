"""Doors and negative weights, restated as a graph that has neither and ranks all orders alike.

A door is a vertex of length 0 that is pinned to an end. Giving it a length moves it away from every
other vertex by half of that length, in every allowed order.

Weights c·l_u·l_v on all pairs cost c·(L³ - Σl³)/6 in every order, where L is the total length. So
adding this uniform part, with the least c that leaves no weight negative, adds a constant. Doors
get their length first, so that the uniform part reaches their edges too.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.problem.decimals import INT64_END, as_ratios, as_scaled_integers
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import centres
from lapbtw.problem.limits import MAX_LONG_SIGNED_VERTICES, MAX_SIGNED_VERTICES
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import EXACT_BITS, Units, has_integer_data

MAX_LOSS = Fraction(1, 1000)
"""The most that rounding may take from a bound, as a share of the least gross cost."""


def has_negative_weights(graph: Graph) -> bool:
    """Tell whether some edge pushes its ends apart."""
    return bool(graph.weights.min(initial=0) < 0)


def has_doors(graph: Graph) -> bool:
    """Tell whether some vertex has length 0."""
    return graph.lengths is not None and not graph.lengths.all()


def require_pinned_doors(graph: Graph, rules: Rules) -> None:
    """Raise `InputError` if a vertex of length 0 is not pinned first or last."""
    if graph.lengths is None:
        return
    at_ends = {vertex for vertex, place in rules.pins if place in (0, graph.n - 1)}
    for vertex in np.flatnonzero(graph.lengths == 0).tolist():
        if vertex not in at_ends:
            raise InputError(
                f"vertex {quote(graph.labels[vertex])}: the length is 0, and must be positive "
                "unless the vertex is pinned first or last"
            )


@dataclass(frozen=True, eq=False)
class Restatement:
    """The user's graph, and its image with positive lengths and no negative weight.

    An allowed order costs `unit` times its cost in the image, less `offset`. It costs at least
    that if the image is not `exact`.
    """

    graph: Graph
    image: Graph
    offset: Fraction
    uniform: Fraction = Fraction(0)
    """The factor c of the uniform part. It is positive just if some weight is negative."""
    unit: Fraction = Fraction(1)
    exact: bool = True

    @staticmethod
    def of(graph: Graph, rules: Rules) -> Restatement | None:
        """Return the restatement if `graph` needs one. Raises `InputError` if it is too large."""
        restated = None
        if has_doors(graph):
            require_pinned_doors(graph, rules)
            restated = _with_wide_doors(graph)
        if has_negative_weights(graph):
            restated = _with_uniform_part(restated or Restatement(graph, graph, Fraction(0)))
        return restated

    def units(self, of_image: Units) -> Units:
        """Return the image's units, changed so that they lead back to the user's costs."""
        units = replace(
            of_image,
            weights=replace(
                of_image.weights,
                unit=of_image.weights.unit * self.unit,
                exact=of_image.weights.exact and self.exact,
            ),
            whole=has_integer_data(self.graph),
            offset=self.offset,
            is_signed=bool(self.uniform),
        )
        if self.uniform and not units.exact:
            self._check_rounding(units)
        return units

    def gross_cost(self, permutation: NDArray[np.integer], cost: float) -> float:
        """Return Σ|w|·distance for an order of this `cost`."""
        centre = np.empty(self.graph.n)
        centre[permutation] = centres(self.graph, permutation)
        first, second, sizes = self._repelling
        return cost + 2 * float((sizes * np.abs(centre[first] - centre[second])).sum())

    @cached_property
    def least_gross_cost(self) -> float:
        """Σ|w|·distance if the ends of each edge touched, but for two doors. No order has less."""
        sizes, lengths = np.abs(self.graph.weights.astype(np.float64)), self.graph.lengths
        if lengths is not None:
            touching = (lengths / 2)[self.graph.edges].sum(axis=1)
            sizes *= np.where(touching > 0, touching, lengths.sum(dtype=np.float64))
        return float(sizes.sum())

    @cached_property
    def _repelling(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[np.float64]]:
        """The two ends of each negative edge, and the size of its weight."""
        is_negative = self.graph.weights < 0
        first, second = (ends[is_negative] for ends in self.graph.edges.T)
        return first, second, -self.graph.weights[is_negative].astype(np.float64)

    def _check_rounding(self, units: Units) -> None:
        """Refuse a uniform part so large that the user's own weights are lost in its rounding."""
        lengths, scale = _whole_lengths(self.image)
        line = Fraction(int(lengths.sum()), scale)
        loss = units.weights.total * (line - units.lengths.total * units.lengths.unit)
        if not units.weights.exact:
            loss += self.image.m * line
        if loss * units.weights.unit > MAX_LOSS * Fraction(self.least_gross_cost) > 0:
            raise InputError(
                "with negative weights, these lengths differ too much to compute with; "
                "lengthen the shortest vertices that are to be kept apart"
            )


def _whole(numbers: NDArray[Any]) -> tuple[NDArray[Any], int]:
    """Return `numbers` exactly, as integers and their common denominator."""
    return as_scaled_integers(numbers) or as_ratios(numbers)


def _whole_lengths(graph: Graph) -> tuple[NDArray[Any], int]:
    """Return the lengths as Python's integers, and their common denominator."""
    lengths, scale = _whole(np.ones(graph.n, np.int64) if graph.lengths is None else graph.lengths)
    return lengths.astype(object), scale


def _with_wide_doors(graph: Graph) -> Restatement:
    """Make each door as long as the longest vertex, which keeps a later uniform part small."""
    assert graph.lengths is not None
    is_door, width = graph.lengths == 0, graph.lengths.max().item() or 1
    at_doors, _ = np.nonzero(is_door[graph.edges])
    weights, scale = _whole(graph.weights[at_doors])
    offset = Fraction(sum(weights.tolist()), scale) * Fraction(repr(width)) / 2
    image = replace(graph, lengths=np.where(is_door, width, graph.lengths))
    return Restatement(graph, image, offset)


def _with_uniform_part(restated: Restatement) -> Restatement:
    """Make the image complete, with whole weights. They are rounded down only if they must be."""
    graph, n = restated.image, restated.image.n
    _check_size(n, MAX_SIGNED_VERTICES, "")
    if (scaled := as_scaled_integers(graph.weights)) is None:
        _check_long_size(n)
    weights, weight_scale = scaled or as_ratios(graph.weights)
    lengths, length_scale = _whole_lengths(graph)
    share = _least_share(graph.edges, weights, lengths)

    # In units of 1 / (weight_scale * share.denominator), a pair's new weight is whole.
    heaviest = max(int(weights.max()), -int(weights.min()))
    largest = heaviest * share.denominator + share.numerator * max(lengths) ** 2
    if largest >= INT64_END:
        _check_long_size(n)
    kind = np.int64 if largest < INT64_END else object
    pairs = np.column_stack(np.triu_indices(n, 1)).astype(np.uint32)
    sums = (share.numerator * lengths).astype(kind)[pairs[:, 0]] * lengths.astype(kind)[pairs[:, 1]]
    u, v = graph.edges.astype(np.int64).T
    sums[u * (2 * n - u - 3) // 2 + v - 1] += weights.astype(kind) * share.denominator

    divisor = int(np.gcd.reduce(sums)) or 1
    excess = max(0, (int(sums.max()) // divisor).bit_length() - EXACT_BITS)
    whole = (sums // (divisor << excess)).astype(np.int64, copy=False)
    uniform = share * length_scale**2 / weight_scale
    uniform_cost = Fraction(lengths.sum() ** 3 - (lengths**3).sum(), 6 * length_scale**3)
    return Restatement(
        restated.graph,
        Graph(graph.labels, pairs, whole, weighted=True, lengths=graph.lengths),
        restated.offset + uniform * uniform_cost,
        uniform,
        Fraction(divisor << excess, weight_scale * share.denominator),
        exact=not excess,
    )


def _least_share(edges: NDArray[Any], weights: NDArray[Any], lengths: NDArray[Any]) -> Fraction:
    """Return the largest -w / (l_u·l_v) of any edge, for whole weights and lengths."""
    if min(lengths) == max(lengths):
        return Fraction(-int(weights.min()), lengths[0] ** 2)
    is_negative = weights < 0
    sizes, areas = -weights[is_negative].astype(object), lengths[edges[is_negative]].prod(axis=1)
    # Two different ratios differ by at least 1 / (the largest area)², so these keys rank them.
    steepest = int(np.argmax(sizes * max(lengths) ** 4 // areas))
    return Fraction(sizes[steepest], areas[steepest])


def _check_long_size(n: int) -> None:
    _check_size(n, MAX_LONG_SIGNED_VERTICES, " unless weights and lengths have fewer digits")


def _check_size(n: int, limit: int, condition: str) -> None:
    if n > limit:
        raise InputError(
            f"too large: negative weights make a complete graph of {math.comb(n, 2):,} edges on "
            f"these {n:,} vertices, and the limit is {limit:,} vertices{condition}"
        )
