"""The cut-profile bound, and the spectral bound that it starts from."""

import math
import random

import networkx as nx
import numpy as np
import pytest
from oracles import LENGTHS, WEIGHTS, grid, optimum, random_graph, with_random_lengths

import lapbtw
from lapbtw import _core
from lapbtw.bounds import distance
from lapbtw.checker.container import unpack
from lapbtw.checker.part import Part
from lapbtw.checker.profile import profile_bound
from lapbtw.problem.problem import Problem
from lapbtw.solver.certificate import pack

EXPANDER = nx.gnm_random_graph(120, 1200, seed=0)


def finished(core, cost, **params):
    pool, profile = _core.ThreadPool(1, math.inf), _core.CutProfile(core, cost, 0, params)
    profile.add_spectral(pool, 0)
    while not profile.is_done:
        profile.run(pool, 10**6, 0)
    return profile


def part_of(core):
    return Part(core.n, core.edges().astype(np.int64), core.weights(), core.lengths())


@pytest.mark.parametrize("lengths", [None, *LENGTHS])
def test_the_bound_is_valid_and_the_checker_repeats_it(lengths):
    ratios = []
    for seed, weights in enumerate(2 * list(WEIGHTS)):
        graph = random_graph(seed, (4, 7), weights, density=0.9)
        problem = Problem.of(with_random_lengths(graph, seed, lengths) if lengths else graph)
        best = optimum(problem.graph)
        profile = finished(problem.core, problem.core.degree_bound())
        checked = profile_bound(part_of(problem.core), profile.entries())
        assert profile.bound <= max(0, checked)
        assert problem.units.to_fraction(checked) <= best
        ratios.append(problem.units.to_fraction(profile.bound) / best)
    assert max(ratios) > (0 if lengths == "wide" else 0.8)


def test_an_unconverged_eigenvalue_is_no_bound():
    core = Problem.of(grid(3, 3)).core
    for steps in range(1, 6):
        profile = finished(core, 24, lanczos_steps=steps, min_sweeps=1, max_sweeps=1)
        assert profile.bound <= profile_bound(part_of(core), profile.entries()) <= 24


def test_the_spectral_bound_is_certified():
    graph = nx.hoffman_singleton_graph()
    result = lapbtw.solve(graph, gap=0.08, certificate=True)
    cuts = sum(math.ceil(5 * k * (50 - k) / 50) for k in range(50))
    assert (result.lower_bound, result.bound_method) == (cuts, "spectral")
    assert lapbtw.verify(graph, result.certificate).lower_bound == cuts


def test_the_spectral_bound_is_exact_if_weights_are_products_of_lengths():
    lengths = [1, 2, 3, 5, 8, 8]
    edges = [(u, v, lengths[u] * lengths[v]) for v in range(6) for u in range(v)]
    result = lapbtw.solve(edges, lengths=lengths, method="distance", certificate=True)
    assert (result.status, result.bound_method) == ("optimal", "spectral")
    assert lapbtw.verify(edges, result.certificate, lengths=lengths).optimal


@pytest.mark.parametrize("method", ["auto", "distance"])
def test_an_expander_gets_the_cut_profile(monkeypatch, method):
    monkeypatch.setenv("LAPBTW_PARAMS", "auto.grouped_density=0.2")
    result = lapbtw.solve(EXPANDER, method=method, gap=0.14, certificate=True, threads=1)
    assert (result.status, result.bound_method) == ("gap_limit", "cut-profile")
    assert lapbtw.verify(EXPANDER, result.certificate).lower_bound == result.lower_bound


@pytest.mark.parametrize(("graph", "is_cut_short"), [(EXPANDER, True), (grid(8, 9), False)])
def test_the_distance_bound_is_cut_short_only_if_far_behind(monkeypatch, graph, is_cut_short):
    steps = iter(range(100))
    monkeypatch.setattr(distance, "steps", lambda *_: (None for _ in steps))
    monkeypatch.setenv("LAPBTW_PARAMS", "search.patience=1")
    result = lapbtw.solve(graph, method="distance", time_limit=60, threads=1)
    assert (result.bound_method == "cut-profile") == bool(list(steps)) == is_cut_short


@pytest.mark.parametrize("lengths", [None, "small"])
def test_altered_parabolas_never_prove_too_much(lengths):
    graph = random_graph(3, (8, 8), density=0.8)
    problem = Problem.of(with_random_lengths(graph, 0, lengths) if lengths else graph)
    best, part = optimum(problem.graph), part_of(problem.core)
    entries, refused = finished(problem.core, int(best)).entries(), 0
    for seed in range(100):
        rng, key = random.Random(seed), ("penalties", "diagonals")[seed % 2]
        altered = entries[key].copy()
        altered[rng.randrange(len(altered))] *= rng.choice([-1, 0, 0.5, 1.1, 2, 1000])
        try:
            assert problem.units.to_fraction(profile_bound(part, entries | {key: altered})) <= best
        except lapbtw.CertificateError:
            refused += 1
    assert refused > 40


@pytest.mark.parametrize(
    ("key", "alter", "reason"),
    [
        ("diagonals", lambda values: values + values // 10**6, "not positive semidefinite"),
        ("diagonals", lambda values: values // 2, "proves only"),
        ("diagonals", lambda values: values[1:], "too many or too few"),
        ("penalties", lambda values: values // 2, "not positive semidefinite"),
        ("penalties", lambda values: -values, "negative"),
        ("penalties", lambda values: values.tolist(), "not an array"),
    ],
)
def test_a_tampered_certificate_is_refused(key, alter, reason):
    graph = nx.petersen_graph()
    content = unpack(lapbtw.solve(graph, method="distance", gap=0.2, certificate=True).certificate)
    content["parts"][0][key] = alter(content["parts"][0][key])
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(graph, pack(content))
