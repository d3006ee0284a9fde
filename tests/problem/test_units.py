from fractions import Fraction

import numpy as np
import pytest

from lapbtw import Graph
from lapbtw.problem.units import Units


def path(weights):
    return Graph.from_edges((i, i + 1, weight) for i, weight in enumerate(weights))


@pytest.mark.parametrize(
    ("weights", "values", "unit"),
    [
        ([], [], 1),
        ([0, 0], [0, 0], 1),
        ([6, 0, 9], [2, 0, 3], 3),
        ([0.1, 0.25], [2, 5], Fraction(1, 20)),
        ([1e-9, 1e7], [1, 10**16], Fraction(1, 10**9)),
        ([2**62, 2**61], [2, 1], 2**61),
        ([1e300, 3e300], [1, 3], 10**300),
    ],
)
def test_integers_and_short_decimals_scale_exactly(weights, values, unit):
    scaled = Units.of(path(weights)).weights
    assert (scaled.values.tolist(), scaled.unit, scaled.exact) == (values, unit, True)
    assert scaled.values.dtype == np.int64


@pytest.mark.parametrize(
    "weights",
    [[1 / 3, 1], [1e-10, 1], [1e-300, 3e-300], [1e300, 1], [1e300, 1e-300], [2**63 - 1, 2**62]],
)
def test_other_weights_lose_almost_nothing_to_rounding(weights):
    graph = path(weights)
    scaled = Units.of(graph).weights
    total = sum(scaled.values.tolist())
    assert not scaled.exact
    assert total * graph.n <= 2**52
    assert 1 - Fraction(1, 10**12) < total * scaled.unit / sum(map(Fraction, weights)) <= 1


@pytest.mark.parametrize("seed", range(100))
def test_scaled_weights_never_exceed_the_true_ones(seed):
    random = np.random.default_rng(seed)
    exponents = random.integers(-320, 280) + random.integers(0, random.integers(1, 20), size=8)
    digits = random.integers(0, 10 ** random.integers(1, 8), size=8)
    graph = path(float(f"{d}e{e}") for d, e in zip(digits, exponents, strict=True))
    scaled = Units.of(graph).weights
    assert sum(scaled.values.tolist()) * graph.n < 2**61
    for weight, value in zip(graph.weights.tolist(), scaled.values.tolist(), strict=True):
        decimal = Fraction(repr(weight))
        if scaled.exact:
            assert value * scaled.unit == decimal
        else:
            assert 0 <= value * scaled.unit <= min(decimal, Fraction(weight))
