import itertools
from fractions import Fraction

import numpy as np
import pytest

import lapbtw
from lapbtw.inputs.arguments import as_graph
from lapbtw.problem.problem import Problem


def floats(seed, n, spread):
    """Return a sparse graph with float lengths, and float weights whose logarithms so `spread`."""
    rng, pairs = np.random.default_rng(seed), list(itertools.combinations(range(n), 2))
    weights, lengths = rng.lognormal(0, spread, 2 * n), rng.random(n) + 0.5
    edges = [(*pairs[at], w) for at, w in zip(rng.permutation(len(pairs)), weights, strict=False)]
    return as_graph(lapbtw.Graph.from_edges(edges, labels=range(n)), lengths)


@pytest.mark.parametrize("gap", [0, 1e-5])
@pytest.mark.parametrize(("seed", "spread"), [(0, 0.5), (1, 3), (2, 3), (3, 3)])
def test_float_weights_with_float_lengths_reach_the_gap(seed, spread, gap):
    result = lapbtw.solve(floats(seed, 30, spread), gap=gap, threads=1)
    assert result.status == "gap_limit"
    assert result.gap <= max(gap, 1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_rounding_loses_no_more_than_is_allowed_for(seed):
    problem = Problem.of(floats(seed, 8, spread=seed % 5))
    order, units = np.random.default_rng(seed).permutation(8), problem.units
    rounded = problem.core.cost(order.astype(np.uint32))
    lost = Fraction(problem.cost(order)) - units.to_fraction(rounded)
    assert 0 < lost <= (units.max_loss(rounded) + 1e-15 * rounded) * units.cost_unit
