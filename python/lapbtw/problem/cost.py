"""The cost of an order, from a graph's own weights and lengths."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.decimals import as_ratios, as_scaled_integers, blocks, partial_sums, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.units import Multiples, as_number, has_integer_data


def true_cost(
    graph: Graph, permutation: NDArray[np.integer], exact_weights: Multiples | None = None
) -> float:
    """Return the cost of the vertex indices in `permutation`. Weights may be negative.

    `exact_weights` spare the scaling of the graph's weights, if the caller has them.
    """
    lengths, length_scale = np.ones(graph.n, dtype=np.int64), 1
    if graph.lengths is not None:
        lengths, length_scale = as_scaled_integers(graph.lengths) or as_ratios(graph.lengths)
        lengths = widened(lengths, 2 * graph.n)
    # In half lengths, which makes each centre whole.
    centres = np.empty_like(lengths)
    centres[permutation] = 2 * np.cumsum(lengths[permutation]) - lengths[permutation]

    def distances(block: slice) -> NDArray[Any]:
        ends = centres.take(graph.edges[block])
        return np.asarray(np.abs(ends[:, 0] - ends[:, 1]))

    if exact_weights is not None:
        weights, unit = exact_weights.values, exact_weights.unit
    elif (scaled := as_scaled_integers(graph.weights)) is not None:
        weights, unit = scaled[0], Fraction(1, scaled[1])
    else:
        terms = (
            graph.weights[block] * (distances(block) / (2 * length_scale))
            for block in blocks(graph.m)
        )
        sums = (partial_sums(block.astype(np.float64, copy=False)) for block in terms)
        return math.fsum(chain.from_iterable(sums))
    longest = 2 * int(lengths.sum())
    total = sum(
        int(widened(weights[block], longest * len(weights[block])) @ distances(block))
        for block in blocks(graph.m)
    )
    return as_number(total * unit / (2 * length_scale), whole=has_integer_data(graph))
