"""The distance bound, by flows and by routing."""

import random

import numpy as np
import pytest
from oracles import WEIGHTS, assert_consistent, grid, optimum, random_graph

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.solver.certificate import pack


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("certificate", [False, True])
def test_the_distance_and_spectral_bounds_are_valid(weights, certificate):
    for seed in range(8):
        graph = random_graph(seed, (5, 10), weights)
        result = lapbtw.solve(graph, method="distance", certificate=certificate, threads=1)
        assert_consistent(graph, result)
        assert result.lower_bound <= float(optimum(graph))
        if certificate:
            assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound


def test_altered_flows_never_prove_too_much():
    graph = grid(3, 4)
    result = lapbtw.solve(graph, method="distance", certificate=True)
    assert (result.bound_method, result.cost) == ("distance", optimum(graph))
    for seed in range(200):
        rng, content = random.Random(seed), unpack(result.certificate)
        part = content["parts"][0]
        key = rng.choice(["flows", "sources", "members", "owners", "demand", "scale"])
        entry = part if key in part else rng.choice(part["cliques"])
        if key == "scale":
            part[key][0] = int(part[key][0] * rng.uniform(0, 3))
        elif key == "demand":
            entry[key] = rng.randrange(2**30)
        elif key == "flows":
            part[key] = part[key] // rng.choice([-1, 2]) + rng.randrange(2**20)
        else:
            entry[key] = np.array(rng.choices(range(12), k=rng.choice([2, 12])))
        content["bound"] = result.cost + 1
        with pytest.raises(lapbtw.CertificateError):
            lapbtw.verify(graph, pack(content))


@pytest.mark.parametrize("weights", ["unit", "small"])
def test_clique_rows_through_a_sample_of_centres_are_valid(weights, monkeypatch):
    monkeypatch.setenv(
        "LAPBTW_PARAMS",
        "distance.min_centres=7,distance.planned_passes=1e12,distance.centres_per_edge=0",
    )
    owned = 0
    for seed in range(8):
        graph = random_graph(seed, (10, 12), weights, 0.4)
        result = lapbtw.solve(graph, method="distance", certificate=True, threads=1)
        assert lapbtw.verify(graph, result.certificate).lower_bound <= optimum(graph)
        for row in unpack(result.certificate)["parts"][0].get("cliques", ()):
            owned += row["demand"] > 0 and any(row["members"] != row["owners"])
    assert owned


def test_a_graph_without_room_for_flows_gets_a_bound_by_routing(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "distance.max_flows=1,profile.max_vertices=1")
    result = lapbtw.solve(grid(20, 20), method="distance", gap=0.7, threads=1)
    assert result.bound_method == "distance"
    assert 0.3 * 7140 <= result.lower_bound <= 7140


def test_routing_leaves_alone_the_components_that_rules_tie_together(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "distance.max_flows=1")
    paths = [(v, v + 1) for v in range(40) if v != 19]
    result = lapbtw.solve([*paths, (0, 2)], method="distance", before=[(0, 40)], threads=1)
    assert result.lower_bound <= result.cost == 41
    assert result.bound_method != "distance"
