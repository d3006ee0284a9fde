"""Orders that keep a tree of nested groups."""

import inspect
import random
import sys

import numpy as np
import pytest
from oracles import LENGTHS, WEIGHTS, obeys, random_graph, ruled_optimum, with_random_lengths
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform

import lapbtw
from lapbtw.checker import dendrogram as checker
from lapbtw.checker import nesting
from lapbtw.checker.container import unpack
from lapbtw.methods import dendrogram
from lapbtw.solver.certificate import pack


@pytest.fixture(autouse=True)
def no_subsets(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "presolve.max_tiny=1")


def nested_rules(n, seed, width, *, beyond_the_tree=False):
    """Return random nested groups and further rules, all of which one order obeys."""
    rng = random.Random(seed)
    order = rng.sample(range(n), n)
    runs, groups = [[v] for v in order], []
    while len(runs) > 1:
        count = rng.randint(2, min(width, len(runs)))
        first = rng.randint(0, len(runs) - count)
        groups.append([v for run in runs[first : first + count] for v in run])
        runs[first : first + count] = [groups[-1]]
    pairs = [sorted(rng.sample(range(n), 2)) for _ in range(rng.randint(0, 2))]
    places = [place for place in (0, n - 1) if rng.random() < 0.2]
    if beyond_the_tree:
        places.append(rng.randrange(n))
        groups.append(order[(first := rng.randrange(n - 1)) : first + 3])
    return {
        "together": groups,
        "before": [(order[first], order[second]) for first, second in pairs],
        "pin": {order[place]: place + 1 for place in places},
    }


def random_problem(seed, width, **options):
    graph = random_graph(seed, (4, 7), list(WEIGHTS)[seed % len(WEIGHTS)])
    if seed % 3:
        graph = with_random_lengths(graph, seed, random.Random(seed).choice(list(LENGTHS)))
    return graph, nested_rules(graph.n, seed, width, **options)


def clustered(n, method, seed=0):
    """Return a graph of similarities, and the groups of its linkage."""
    distances = pdist(np.random.default_rng(seed).normal(size=(n, 3)))
    groups = [[v] for v in range(n)]
    for first, second in linkage(distances, method)[:, :2].astype(int):
        groups.append(groups[first] + groups[second])
    weights = squareform(np.round(1000 * (1 - distances / distances.max())).astype(int))
    return lapbtw.Graph.from_matrix(weights, weights=True), groups[n:]


@pytest.mark.parametrize("beyond_the_tree", [False, True])
@pytest.mark.parametrize("width", [2, 3, 6])
def test_small_trees_agree_with_enumeration(width, beyond_the_tree):
    methods = []
    for seed in range(25):
        graph, rules = random_problem(seed, width, beyond_the_tree=beyond_the_tree)
        result = lapbtw.solve(graph, certificate=True, threads=1, **rules)
        best = float(ruled_optimum(graph, rules))
        assert obeys(result.permutation.tolist(), **rules)
        assert result.cost == pytest.approx(best, rel=2e-6)
        assert best * (1 - 2e-6) <= result.lower_bound <= best
        assert lapbtw.verify(certificate=result.certificate).lower_bound == result.lower_bound
        methods.append(result.bound_method)
    assert methods.count("dendrogram") > 10


@pytest.mark.parametrize("width", [2, 4])
def test_the_relaxation_is_valid_and_certified(monkeypatch, width):
    monkeypatch.setenv("LAPBTW_PARAMS", "presolve.max_tiny=1,auto.recursion_share=0")
    relaxed = 0
    for seed in range(25):
        graph, rules = random_problem(seed, width)
        result = lapbtw.solve(graph, gap=0.2, certificate=True, threads=1, **rules)
        assert result.lower_bound <= float(ruled_optimum(graph, rules))
        assert lapbtw.verify(certificate=result.certificate).lower_bound == result.lower_bound
        relaxed += any("diagonal" in part for part in unpack(result.certificate)["parts"])
    assert relaxed > 5


@pytest.mark.parametrize("method", ["average", "complete", "ward"])
def test_a_linkage_is_proved(method):
    graph, groups = clustered(260, method)
    result = lapbtw.solve(graph, together=groups, certificate=True)
    assert (result.status, result.bound_method) == ("optimal", "dendrogram")
    assert obeys(result.order, together=groups)
    assert lapbtw.verify(certificate=result.certificate).optimal


def test_a_deep_tree_gets_a_tight_bound():
    graph, groups = clustered(300, "single")
    result = lapbtw.solve(graph, together=groups, gap=1e-3, certificate=True)
    assert (result.status, result.bound_method) == ("gap_limit", "dendrogram")
    assert lapbtw.verify(certificate=result.certificate).lower_bound == result.lower_bound


@pytest.mark.parametrize("n", [150, 1100])
def test_no_depth_overflows_a_stack(n):
    distances = pdist(np.arange(n)[:, None] ** 3 // n + np.arange(n)[:, None]).astype(int)
    graph = lapbtw.Graph.from_matrix(squareform(distances.max() - distances), weights=True)
    groups = [range(size) for size in range(2, n)]
    result = lapbtw.solve(graph, together=groups, certificate=True, gap=0.001)
    assert (result.bound_method, result.cost) == ("dendrogram", lapbtw.cost(graph, range(n)))
    verify, limit = lapbtw.verify, sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        assert verify(certificate=result.certificate).lower_bound == result.lower_bound
    finally:
        sys.setrecursionlimit(limit)


@pytest.mark.parametrize("width", [2, 5])
def test_the_checker_takes_exactly_the_steps_that_the_solver_counts(monkeypatch, width):
    graph, rules = clustered(50, "average")[0], nested_rules(50, 1, width)
    certificate = lapbtw.solve(graph, certificate=True, **rules).certificate
    spent, spend = [], checker._Recursion._spend

    def counting(recursion, *arguments, **options):
        spend(recursion, *arguments, **options)
        spent.append(50 * checker.STEPS_PER_VERTEX - recursion._steps_left)

    with monkeypatch.context() as patch:
        patch.setattr(checker._Recursion, "_spend", counting)
        lapbtw.verify(certificate=certificate)
    for steps, is_enough in ((spent[-1], True), (spent[-1] - 1, False)):
        monkeypatch.setattr(dendrogram, "MAX_STEPS", steps)
        result = lapbtw.solve(graph, certificate=True, gap=0.01, **rules)
        part = unpack(result.certificate)["parts"][0]
        assert (part["method"] == "dendrogram" and "diagonal" not in part) == is_enough
    monkeypatch.setattr(checker, "MAX_STEPS", spent[-1] - 1)
    with pytest.raises(lapbtw.CertificateError, match="too much work"):
        lapbtw.verify(certificate=certificate)


def test_the_solver_knows_the_limits_of_the_checker():
    assert dendrogram.MAX_STEPS == checker.MAX_STEPS
    assert dendrogram.STEPS_PER_VERTEX == checker.STEPS_PER_VERTEX
    assert dendrogram.MAX_VERTICES == nesting.MAX_VERTICES
    assert 2 * dendrogram.MAX_COUPLINGS == nesting.MAX_COUPLINGS


def test_a_proof_needs_its_groups():
    graph, groups = clustered(40, "average")
    content = unpack(lapbtw.solve(graph, together=groups, certificate=True).certificate)
    problem = content["problem"]
    sizes = problem["group_sizes"].astype(int)
    is_kept = sizes > 4
    problem["group_members"] = problem["group_members"][np.repeat(is_kept, sizes)]
    problem["group_sizes"] = sizes[is_kept]
    with pytest.raises(lapbtw.CertificateError, match="proves only"):
        lapbtw.verify(certificate=pack(content))


@pytest.mark.parametrize(
    ("key", "alter", "reason"),
    [
        ("diagonal", lambda values: values - values // 50, "not positive semidefinite"),
        ("diagonal", lambda values: values + values // 50, "proves only"),
        ("diagonal", lambda values: values[1:], "too many or too few"),
        ("exponent", lambda exponent: exponent + 1, "not positive semidefinite"),
        ("exponent", lambda _: 65, "exponent"),
    ],
)
def test_a_tampered_relaxation_is_refused(monkeypatch, key, alter, reason):
    monkeypatch.setenv("LAPBTW_PARAMS", "auto.recursion_share=0")
    graph, groups = clustered(40, "single")
    result = lapbtw.solve(graph, together=groups, gap=0.01, certificate=True)
    content = unpack(result.certificate)
    content["parts"][0][key] = alter(content["parts"][0][key])
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(certificate=pack(content))
