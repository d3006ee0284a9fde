"""Every method with placement rules, against all orders."""

import functools
import pickle

import numpy as np
import pytest
from oracles import (
    exact_cost,
    grid,
    obeys,
    random_graph,
    random_rules,
    ruled_optimum,
    with_random_lengths,
)

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules
from lapbtw.solver.certificate import pack


@functools.cache
def case(seed):
    """The sparse graphs have several components and isolated vertices, and many are symmetric."""
    graph = random_graph(seed, (3, 7), ["unit", "small", "zeros"][seed % 3])
    graph = with_random_lengths(graph, seed) if seed % 2 else graph
    rules = random_rules(graph.n, seed, count=5)
    return graph, rules, ruled_optimum(graph, rules)


def check(seed, **options):
    graph, rules, best = case(seed)
    if best is None:
        with pytest.raises(lapbtw.InputError):
            lapbtw.solve(graph, **rules, **options)
        return None
    result = lapbtw.solve(graph, **rules, **options, threads=1, time_limit=10)
    assert obeys(result.order, **rules)
    assert result.lower_bound <= best == exact_cost(graph, result.order) == result.cost
    if result.certificate is not None:
        assert lapbtw.verify(graph, result.certificate, **rules).lower_bound == result.lower_bound
    return result


@pytest.mark.parametrize("certificate", [False, True])
@pytest.mark.parametrize("method", ["auto", "dp", "betweenness", "semidefinite"])
def test_exact_methods_prove_the_optimum_or_find_the_clash(method, certificate):
    results = [check(seed, method=method, certificate=certificate) for seed in range(60)]
    assert {result and result.status for result in results} == {None, "optimal"}


@pytest.mark.parametrize("method", ["betweenness", "semidefinite"])
def test_the_trees_find_allowed_orders_without_the_search(method, no_search):
    results = [check(seed, method=method, certificate=True) for seed in range(30)]
    assert {result and result.status for result in results} == {None, "optimal"}


@pytest.mark.parametrize("method", ["heuristic", "distance"])
def test_the_search_finds_the_optimum(method):
    for seed in range(20):
        check(seed, method=method, certificate=True)


@pytest.mark.parametrize("seed", range(4))
def test_semidefinite_agrees_with_subsets_beyond_brute_force(seed):
    graph = with_random_lengths(random_graph(seed, (14, 14), "small", 0.6), seed)
    rules = {"pin": {0: 4 + seed, 1: 12}, "before": [(2, 3), (3, 0)], "together": [(4, 5, 6)]}
    result = lapbtw.solve(graph, method="semidefinite", certificate=True, **rules)
    assert result.cost == lapbtw.solve(graph, method="dp", **rules).cost
    assert lapbtw.verify(graph, result.certificate, **rules).optimal


def test_the_search_obeys_rules_on_a_large_mesh():
    rules = {
        "pin": {(0, 0): 1, (39, 39): 1600, (20, 20): 800},
        "before": [((30, 2), (2, 30))],
        "together": [[(5, 5), (5, 6), (7, 7)]],
    }
    result = lapbtw.solve(grid(40, 40), method="heuristic", time_limit=1, **rules)
    assert obeys(result.order, **rules)


def test_a_certificate_binds_the_rules():
    graph, rules = grid(2, 3), {"pin": {(0, 1): 1}}
    ruled, free = (lapbtw.solve(graph, certificate=True, **it) for it in (rules, {}))
    assert ruled.cost > free.cost
    for result, given in (ruled, {}), (ruled, {"pin": {(0, 1): 6}}), (free, rules):
        with pytest.raises(lapbtw.CertificateError, match="other rules"):
            lapbtw.verify(graph, result.certificate, **given)
    # With its problem swapped, the proof itself fails.
    forged = unpack(ruled.certificate) | {"problem": unpack(free.certificate)["problem"]}
    with pytest.raises(lapbtw.CertificateError, match="proves only"):
        lapbtw.verify(graph, pack(forged))
    forged = unpack(free.certificate) | {"problem": unpack(ruled.certificate)["problem"]}
    with pytest.raises(lapbtw.CertificateError, match="breaks a rule"):
        lapbtw.verify(graph, pack(forged), **rules)


@pytest.mark.parametrize("options", [{"relaxation": "simplex"}, {"method": "assignment"}])
def test_the_other_formulations_refuse_rules(options):
    with pytest.raises(lapbtw.InputError, match="no placement rules"):
        lapbtw.solve([(0, 1), (1, 2)], before=[(1, 0)], **options)


def test_a_problem_with_rules_can_be_sent():
    problem = Problem.of(grid(2, 2), Rules(before=((1, 0),)), np.array([1, 0, 2, 3]))
    assert pickle.loads(pickle.dumps(problem)).rules == problem.rules
