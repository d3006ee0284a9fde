"""The bound by groups of layers, and its certificate."""

import math
import random

import numpy as np
import pytest
from oracles import LENGTHS, WEIGHTS, optimum, random_graph, with_random_lengths

import lapbtw
from lapbtw import _core
from lapbtw.bounds import grouped
from lapbtw.checker.container import unpack
from lapbtw.checker.grouped import grouped_bound
from lapbtw.checker.part import Part
from lapbtw.problem.problem import Problem
from lapbtw.solver.certificate import pack
from lapbtw.solver.params import GroupedParams

POOL = _core.ThreadPool(1, math.inf)


def part_of(core):
    return Part(core.n, core.edges().astype(np.int64), core.weights(), core.lengths())


def proof(core, groups, *, seed=0, rounds=20, **params):
    """Return a bound and its entries, from random groups that are split once."""
    order = np.random.default_rng(seed).permutation(core.n).astype(np.uint32)
    relaxation = _core.GroupedRelaxation(POOL, core, order, (groups + 1) // 2, seed, params)
    relaxation.round(POOL, 0)
    relaxation.refine(POOL, groups, 32)
    for _ in range(rounds):
        relaxation.round(POOL, 5)
    return relaxation.prove(POOL)


def similarities(n, seed=0):
    points = np.random.default_rng(seed).normal(size=(n, 4)) * [3, 1, 1, 1]
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    weights = (distances.max() - distances) * (1 - np.eye(n))
    return lapbtw.Graph.from_matrix(weights, weights=True)


@pytest.mark.parametrize("lengths", [None, *LENGTHS])
def test_the_bound_is_valid_for_any_groups_and_the_checker_repeats_it(lengths):
    ratios = []
    for seed, weights in enumerate(4 * list(WEIGHTS)):
        graph = random_graph(seed, (3, 8), weights, density=0.9)
        problem = Problem.of(with_random_lengths(graph, seed, lengths) if lengths else graph)
        best, rng = optimum(problem.graph), random.Random(seed)
        groups, rounds = rng.randint(1, problem.n), rng.choice([0, 2, 30])
        proved = proof(problem.core, groups, seed=seed, rounds=rounds)
        if proved is None and lengths == "wide":
            continue  # If one vertex has nearly all the length, multipliers can outgrow a proof.
        bound, entries = proved
        checked = grouped_bound(part_of(problem.core), entries)
        scale = int(problem.core.weights().sum()) * int(problem.core.lengths().sum())
        assert bound <= checked <= bound + 1 + 1e-8 * scale
        assert problem.units.to_fraction(checked) <= best
        ratios.append(problem.units.to_fraction(bound) / best)
    assert max(ratios) > (0 if lengths == "wide" else 0.97)


def test_an_unconverged_eigenvalue_is_no_bound():
    problem = Problem.of(random_graph(1, (9, 9), "small", density=0.8))
    careless = [{"proof.sweeps": 1, "proof.lanczos_steps": steps} for steps in range(1, 9)]
    proofs = [proof(problem.core, 4, rounds=3, **params) for params in careless]
    assert any(proofs)
    for bound, entries in filter(None, proofs):
        assert bound <= grouped_bound(part_of(problem.core), entries) <= optimum(problem.graph)


@pytest.mark.parametrize("method", ["auto", "grouped"])
def test_a_similarity_matrix_gets_a_tight_certified_bound(method):
    result = lapbtw.solve(similarities(210), method=method, gap=0.002, certificate=True)
    assert (result.status, result.bound_method) == ("gap_limit", "grouped")
    assert lapbtw.verify(certificate=result.certificate).lower_bound == result.lower_bound


def test_the_method_ends_by_itself_and_holds_under_rules():
    graph = random_graph(2, (9, 9), "small", density=0.9)
    rules = {"pin": {graph.labels[0]: 4}}
    result = lapbtw.solve(graph, method="grouped", time_limit=math.inf, certificate=True, **rules)
    assert 0.97 * optimum(graph) < result.lower_bound <= optimum(graph)
    assert lapbtw.verify(graph, result.certificate, **rules).lower_bound == result.lower_bound


def test_a_checkpoint_keeps_the_bound_and_its_proof(tmp_path):
    graph, path = similarities(60), tmp_path / "saved"
    first = lapbtw.solve(graph, method="grouped", gap=0.005, checkpoint=path)
    second = lapbtw.solve(graph, method="heuristic", gap=0.005, checkpoint=path, certificate=True)
    assert (second.lower_bound, second.bound_method) == (first.lower_bound, "grouped")
    assert lapbtw.verify(graph, second.certificate).lower_bound == first.lower_bound


def test_memory_limits_the_groups(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "grouped.min_gain=1,search.patience=1")
    limit = 2**22
    result = lapbtw.solve(
        similarities(100), method="grouped", memory_limit=limit, threads=1, certificate=True
    )
    groups = int(unpack(result.certificate)["parts"][0]["groups"].max()) + 1
    assert groups > 12
    assert grouped.Size(100, groups, 0, GroupedParams()).memory(threads=1) <= limit


@pytest.mark.parametrize("is_random", [True, False])
def test_only_a_random_graph_gets_the_cut_profile_as_well(monkeypatch, is_random):
    edges = np.argwhere(np.triu(np.random.default_rng(0).random((210, 210)) < 0.5, 1))
    graph, calls = edges.tolist() if is_random else similarities(210), []
    monkeypatch.setattr(grouped.profile, "steps", lambda *_: iter(calls.append(1) or ()))
    short = "grouped.overtaking_stages=1e9,grouped.max_groups=27,grouped.min_gain=1"
    monkeypatch.setenv("LAPBTW_PARAMS", f"{short},search.patience=1,search.stale_factor=0")
    assert lapbtw.solve(graph).bound_method == "grouped"
    assert bool(calls) == is_random


KEYS = ["groups", "triples", "diagonals", "row_sizes", "row_entries", "row_multipliers"]


@pytest.mark.parametrize("lengths", [None, "small"])
def test_altered_multipliers_never_prove_too_much(lengths):
    graph = random_graph(3, (8, 8), "small", density=0.8)
    problem = Problem.of(with_random_lengths(graph, 0, lengths) if lengths else graph)
    best, part = optimum(problem.graph), part_of(problem.core)
    entries, refused = proof(problem.core, 5, rounds=40)[1], 0
    for seed in range(300):
        rng, key = random.Random(seed), KEYS[seed % len(KEYS)]
        altered = entries[key].astype(np.int64)
        altered[rng.randrange(len(altered))] *= rng.choice([-1, 0, 0.5, 1.1, 2, 1000])
        try:
            assert problem.units.to_fraction(grouped_bound(part, entries | {key: altered})) <= best
        except lapbtw.CertificateError:
            refused += 1
    assert refused > 150


@pytest.fixture(scope="module")
def certificate():
    return lapbtw.solve(similarities(40), method="grouped", gap=2e-4, certificate=True).certificate


@pytest.mark.parametrize(
    ("key", "alter", "reason"),
    [
        ("diagonals", lambda values: values + 2**36, "not positive semidefinite"),
        ("diagonals", lambda values: values - 2**36, "proves only"),
        ("diagonals", lambda values: values - 2**50, "too large"),
        ("diagonals", lambda values: values[1:], "too many or too few"),
        ("triples", lambda values: values + 2**42, "not positive semidefinite"),
        ("triples", lambda values: values.tolist(), "not an array"),
        ("groups", lambda values: values[::-1], "not positive semidefinite"),
        ("groups", lambda values: values + 600, "out of range"),
        ("row_counts", lambda values: 0 * values, "too many or too few"),
        ("row_sizes", lambda values: values - 1, "even number"),
        ("row_entries", lambda values: values // 2 * 2, "not positive semidefinite"),
        ("row_entries", lambda values: values + 80, "out of range"),
        ("row_multipliers", lambda values: -values, "negative"),
    ],
)
def test_a_tampered_certificate_is_refused(certificate, key, alter, reason):
    content = unpack(certificate)
    content["parts"][0][key] = alter(content["parts"][0][key].astype(np.int64))
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(certificate=pack(content))
