"""Every method and bound with lengths, against the subset oracle."""

import dataclasses
from fractions import Fraction

import numpy as np
import pytest
from oracles import (
    LENGTHS,
    brute_force,
    exact_cost,
    grid,
    optimum,
    random_graph,
    with_random_lengths,
)

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.checker.counting import degree_bound, edge_count_bound
from lapbtw.checker.part import Part
from lapbtw.problem.problem import Problem
from lapbtw.solver.certificate import pack


def layout(seed, sizes=(2, 9)):
    """The sparse ones have several components and isolated vertices."""
    graph = random_graph(seed, sizes, ["unit", "small", "zeros", "decimal"][seed % 4])
    return with_random_lengths(graph, seed, list(LENGTHS)[seed % len(LENGTHS)])


def assert_proved(graph, result, best):
    assert exact_cost(graph, result.permutation.tolist()) == best
    assert (result.status, result.cost, result.lower_bound) == ("optimal", float(best), float(best))
    if result.certificate is not None:
        verified = lapbtw.verify(graph, result.certificate)
        assert (verified.optimal, verified.cost) == (True, float(best))


def test_the_oracle_agrees_with_all_orders():
    for seed in range(20):
        assert optimum(graph := layout(seed, (1, 5))) == brute_force(graph)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "auto", "certificate": True},
        {"method": "dp", "certificate": True},
        {"method": "betweenness"},
        {"method": "betweenness", "certificate": True},
        {"method": "betweenness", "relaxation": "simplex"},
    ],
    ids=str,
)
def test_exact_methods_prove_the_optimum(options):
    for seed in range(40):
        graph = layout(seed)
        assert_proved(graph, lapbtw.solve(graph, **options), optimum(graph))


@pytest.mark.parametrize("seed", range(6))
def test_the_tree_is_right_without_strong_rows(seed, no_search):
    graph = with_random_lengths(random_graph(seed, (8, 9), "small", 0.6), seed)
    result = lapbtw.solve(graph, method="betweenness", cuts=["triangle"], certificate=True)
    assert_proved(graph, result, optimum(graph))


@pytest.mark.parametrize("method", ["auto", "betweenness"])
@pytest.mark.parametrize(
    "shape",
    [
        grid(3, 3),
        lapbtw.Graph.from_edges((v, (v + 1) % 9) for v in range(9)),
        lapbtw.Graph.from_edges((u, v) for u in range(3) for v in range(3, 9)),
        lapbtw.Graph.from_edges((v, (v - 1) // 2) for v in range(1, 10)),
    ],
    ids=["grid", "cycle", "biclique", "tree"],
)
def test_lengths_break_symmetries_and_closed_forms(shape, method, monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "presolve.max_tiny=0")
    for seed in range(6):
        graph = with_random_lengths(shape, seed, "two" if seed % 3 else "small")
        result = lapbtw.solve(graph, method=method, certificate=seed % 2 == 0)
        assert_proved(graph, result, optimum(graph))


def test_the_search_finds_the_optimum():
    for seed in range(30):
        graph = layout(seed)
        result = lapbtw.solve(graph, method="heuristic")
        assert result.lower_bound <= result.cost == float(optimum(graph))


def test_the_distance_bound_is_valid_and_certified():
    used = 0
    for seed in range(30):
        graph = layout(seed, (6, 10))
        result = lapbtw.solve(graph, method="distance", certificate=True)
        assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound
        assert result.lower_bound <= float(optimum(graph))
        used += "distance" in result.bound_method
    assert used >= 10


def test_the_counting_bounds_are_valid_and_the_checker_repeats_them():
    for seed in range(100):
        problem = Problem.of(graph := layout(seed, (2, 8)))
        core = problem.core
        part = Part(core.n, core.edges().astype(np.int64), core.weights(), core.lengths())
        bounds = core.degree_bound(), core.edge_count_bound()
        assert bounds == (degree_bound(part, None), edge_count_bound(part, None))
        assert problem.units.to_fraction(max(bounds)) <= optimum(graph)


@pytest.mark.parametrize("weights", ["small", lambda rng: rng.random()])
@pytest.mark.parametrize(
    "lengths", [lambda rng: 0.1 + rng.random(), lambda rng: rng.randint(2**56, 2**59)]
)
def test_lengths_with_too_many_digits_end_within_a_millionth(weights, lengths):
    for seed in range(5):
        graph = with_random_lengths(random_graph(seed, (6, 8), weights, 0.7), seed, lengths)
        result, best = lapbtw.solve(graph, certificate=True), optimum(graph)
        assert result.status == "gap_limit"
        assert best * (1 - Fraction(1, 10**6)) <= result.lower_bound <= best
        assert result.cost == pytest.approx(best, rel=1e-6)
        assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound


def test_a_length_that_would_round_to_nothing_is_refused():
    with pytest.raises(lapbtw.InputError, match="length of 'b' is too small beside that of 'a'"):
        lapbtw.solve([("a", "b")], lengths={"a": 1e20, "b": 1e-20})


@pytest.mark.parametrize("method", ["xijkl", "assignment", "binary-distance"])
def test_the_other_formulations_take_equal_lengths_only(method):
    triangle = [(0, 1), (1, 2), (0, 2)]
    assert lapbtw.solve(triangle, method=method, lengths=[3, 3, 3]).cost == 12
    with pytest.raises(lapbtw.InputError, match="equal length"):
        lapbtw.solve(triangle, method=method, lengths=[1, 2, 3])


def test_a_certificate_binds_the_lengths():
    plain = random_graph(1, (8, 8), "small", 0.6)
    graph = with_random_lengths(plain, 1)
    longer = dataclasses.replace(graph, lengths=graph.lengths + np.eye(8, dtype=int)[0])
    proof, plain_proof = (lapbtw.solve(it, certificate=True).certificate for it in (graph, plain))
    for other, certificate in (longer, proof), (plain, proof), (graph, plain_proof):
        with pytest.raises(lapbtw.CertificateError, match="other lengths"):
            lapbtw.verify(other, certificate)
    forged = unpack(proof) | {"lengths": longer.lengths}
    with pytest.raises(lapbtw.CertificateError, match="length exceeds"):
        lapbtw.verify(graph, pack(forged))
