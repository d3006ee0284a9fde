import math
import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import lapbtw
from lapbtw import Graph, checker
from lapbtw.checker.counting import degree_bound, edge_count_bound
from lapbtw.checker.part import Part
from lapbtw.checker.scaling import scaled
from lapbtw.checkpoint import file
from lapbtw.problem.decimals import partial_sums
from lapbtw.problem.problem import Problem
from lapbtw.problem.units import FLOAT_BITS


def dense(n, places=None, lengths=None, scale=1):
    rng = np.random.default_rng(n)
    points = rng.normal(size=(n, 1, 2))
    distances = scale * np.linalg.norm(points - points[:, 0], axis=2)
    distances = distances if places is None else distances.round(places)
    graph = Graph.from_matrix(distances, values="distances")
    return replace(graph, lengths=None if lengths is None else rng.choice(lengths, n))


@pytest.mark.parametrize("seed", range(20))
def test_partial_sums_are_exact(seed):
    rng = np.random.default_rng(seed)
    exponents = rng.integers(-1080, 960) + rng.integers(0, rng.integers(1, 60), 2000)
    block = np.ldexp(rng.random(2000), exponents)
    assert sum(map(Fraction, partial_sums(block))) == sum(map(Fraction, block.tolist()))


@pytest.mark.parametrize("lengths", [None, [1, 2, 5]])
@pytest.mark.parametrize(("places", "scale"), [(None, 1), (2, 1), (0, 100), (0, 1e13)])
def test_a_matrix_costs_what_its_edges_cost(places, scale, lengths):
    graph = dense(300, places, lengths, scale)
    order = np.random.default_rng(0).permutation(graph.n)
    sizes = np.ones(graph.n) if lengths is None else graph.lengths
    centres = (np.cumsum(sizes[order]) - sizes[order] / 2)[np.argsort(order)]
    expected = math.fsum(graph.weights * np.ptp(centres[graph.edges], axis=1))
    problem = pickle.loads(pickle.dumps(Problem.of(graph)))
    assert problem.cost(order) == pytest.approx(expected, rel=0 if places is None else 1e-14, abs=0)
    in_core = problem.units.to_cost(problem.core.cost(order.astype(np.uint32)))
    assert in_core == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("lengths", [None, [1, 2, 5]])
def test_the_counting_bounds_of_a_matrix_are_the_checkers(lengths):
    core = Problem.of(dense(300, lengths=lengths)).core
    part = Part(core.n, core.edges().astype(np.int64), core.weights(), core.lengths())
    assert core.edge_count_bound() == edge_count_bound(part, None)
    assert core.degree_ceiling() >= core.degree_bound() == degree_bound(part, None)


def test_rounding_a_large_matrix_leaves_room_for_a_gap_of_a_millionth():
    problem, order = Problem.of(dense(1000)), np.arange(1000, dtype=np.uint32)
    assert 2**59 < problem.core.total_weight * problem.n < 2**60
    lost = 1 - problem.units.to_cost(problem.core.cost(order)) / problem.cost(order)
    # The loss grows with n³, so this is 2e-7 at 5,000 vertices.
    assert 0 < lost < problem.units.rounding_share < 2e-7 / 5**3 * 2


@pytest.mark.parametrize(("places", "lengths"), [(None, None), (3, None), (None, [1, 2.5])])
def test_the_certificate_of_a_matrix_verifies(places, lengths):
    graph = dense(400, places, lengths)
    result = lapbtw.solve(graph, method="heuristic", time_limit=0.3, certificate=True)
    for verified in (lapbtw.verify(graph, result.certificate), lapbtw.verify(result.certificate)):
        assert (verified.cost, verified.lower_bound) == (result.cost, result.lower_bound)


def test_the_checker_tells_a_short_decimal_from_the_double_below_it():
    values = np.array([3, 1])
    assert scaled("weight", np.array([0.3, 0.1]), values, [1, 10]).is_exact
    assert not scaled("weight", np.array([0.1 + 0.2, 0.1]), values, [1, 10]).is_exact
    with pytest.raises(checker.CertificateError, match="exceeds the true one"):
        scaled("weight", np.array([np.nextafter(0.3, 0), 0.1]), values, [1, 10])


def test_a_checkpoint_keeps_the_rounding_of_its_bounds(tmp_path):
    graph, path = dense(300), tmp_path / "checkpoint"
    lapbtw.solve(graph, time_limit=0.1, checkpoint=path)
    content = file.read(path)
    del content["large_bits"]
    file.write(path, content | {"parts": []})
    result = lapbtw.solve(graph, time_limit=0.1, checkpoint=path, certificate=True)
    unit = Fraction(*checker.container.unpack(result.certificate)["unit"])
    assert unit == Problem.of(graph, large_bits=FLOAT_BITS).units.weights.unit
    assert unit == 256 * Problem.of(graph).units.weights.unit
    assert file.read(path)["large_bits"] == FLOAT_BITS
