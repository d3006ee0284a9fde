from fractions import Fraction

import numpy as np
import pytest

from lapbtw import cost


def test_cost_is_weight_times_length():
    assert cost([("a", "b", 3), ("b", "c", 5)], ["b", "a", "c"]) == 3 * 1 + 5 * 2


def test_an_empty_graph_costs_nothing():
    assert cost([], []) == 0


def test_integer_costs_do_not_overflow():
    weight = 2**63 - 1
    total = cost([(0, 1, weight), (0, 2, weight)], [0, 1, 2])
    assert (total, type(total)) == (3 * weight, int)


@pytest.mark.parametrize("places", [1, 4, 9])
@pytest.mark.parametrize("largest", [1, 10**8])
def test_decimal_costs_are_correctly_rounded(places, largest):
    weights = (np.random.default_rng(0).random(50) * largest).round(places).tolist()
    star = [(0, leaf, weight) for leaf, weight in enumerate(weights, start=1)]
    exact = sum(leaf * Fraction(repr(weight)) for _, leaf, weight in star)
    assert cost(star, range(51)) == float(exact)


@pytest.mark.parametrize("weight", [1 / 3, 1e-300, 1e300])
def test_other_floats_give_an_accurate_cost(weight):
    total = cost([(0, 1, weight), (0, 2, weight)], [0, 1, 2])
    assert total == pytest.approx(3 * weight, rel=1e-15, abs=0)
