"""The bounds and shortcuts for graphs that are too large for the betweenness model."""

import math
import random

import networkx as nx
import numpy as np
import pytest
from oracles import WEIGHTS, assert_consistent, grid, optimum, random_graph

import lapbtw
from lapbtw import _core
from lapbtw.checker import symmetry
from lapbtw.checker.container import unpack
from lapbtw.inputs.generators import generate
from lapbtw.solver.certificate import pack


def known_cost(tree):
    graph = lapbtw.Graph.from_edges(tree.edges)
    whole = _core.Graph(graph.n, graph.edges, graph.weights)
    [(vertices, _, (_, order))] = whole.split(_core.ThreadPool(1, math.inf), 0, True)[-1]
    return lapbtw.cost(graph, [graph.labels[v] for v in vertices[order]])


@pytest.mark.parametrize("n", range(2, 13))
def test_all_small_trees_match_subsets(n):
    for tree in nx.nonisomorphic_trees(n):
        assert known_cost(tree) == lapbtw.solve(tree, method="dp").cost


def test_random_trees_match_the_betweenness_method():
    for seed in range(30):
        rng = random.Random(seed)
        # Three large branches are what makes the algorithm consider its second arrangement.
        branches = [nx.random_labeled_tree(rng.randint(6, 19), seed=rng) for _ in range(3)]
        tree = nx.join_trees([(branch, 0) for branch in branches])
        proved = lapbtw.solve(tree, method="betweenness")
        assert (proved.status, proved.cost) == ("optimal", known_cost(tree))


@pytest.mark.parametrize(
    ("family", "sizes", "cost"),
    [
        ("hypercube", [10], 523776),
        ("cycle", [5000], 9998),
        ("biclique", [1, 100_000], 50_000 * 50_001),
        ("biclique", [30, 41], 28810),
    ],
)
def test_known_families_are_recognised_when_shuffled(family, sizes, cost):
    result = lapbtw.solve(generate(family, *sizes, shuffle=True))
    assert (result.status, result.cost, result.bound_method) == ("optimal", cost, family)


def test_a_large_tree_is_solved():
    result = lapbtw.solve(generate("tree", 100_000, shuffle=True))
    assert (result.status, result.bound_method) == ("optimal", "tree")


def test_very_many_components():
    triangles = 3 * np.arange(100_000)[:, None, None] + [[0, 1], [1, 2], [0, 2]]
    result = lapbtw.solve(lapbtw.Graph.from_edges(triangles.reshape(-1, 2)))
    assert (result.status, result.cost) == ("optimal", 400_000)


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
        "LAPBTW_PARAMS", "flows.min_centres=7,flows.planned_passes=1e12,flows.centres_per_edge=0"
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
    monkeypatch.setenv("LAPBTW_PARAMS", "flows.max_flows=1,parabolas.max_vertices=1")
    result = lapbtw.solve(grid(20, 20), method="distance", gap=0.7, threads=1)
    assert result.bound_method == "distance"
    assert 0.3 * 7140 <= result.lower_bound <= 7140


def test_routing_leaves_alone_the_components_that_rules_tie_together(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "flows.max_flows=1")
    paths = [(v, v + 1) for v in range(40) if v != 19]
    result = lapbtw.solve([*paths, (0, 2)], method="distance", before=[(0, 40)], threads=1)
    assert result.lower_bound <= result.cost == 41
    assert result.bound_method != "distance"


def test_a_tight_memory_limit_gets_a_cheaper_bound():
    result = lapbtw.solve(random_graph(0, (90, 90), density=0.05), memory_limit="1M", gap=0.6)
    assert result.bound_method in {"distance", "spectral", "cut-profile"}


def test_a_large_grid_beats_its_row_by_row_order():
    graph = generate("grid", 100, 100, shuffle=True)
    seen = []

    def stop_when_good(state):
        seen.append(state.cost)
        if state.cost < 99 * 100 * 101:
            raise StopIteration

    with pytest.raises(StopIteration):
        lapbtw.solve(graph, method="heuristic", progress=stop_when_good)
    assert len(seen) < 10


def test_components_wait_for_memory_that_another_holds():
    part = generate("random", 17, 60).edges.tolist()
    result = lapbtw.solve(part + [(u + 17, v + 17) for u, v in part], memory_limit="1.1M")
    assert (result.status, result.cost) == ("optimal", 2 * lapbtw.solve(part, method="dp").cost)


def test_a_split_with_a_vast_orbit_is_refused(monkeypatch):
    monkeypatch.setattr(symmetry, "MAX_IMAGES", 2**16)
    graph = generate("biclique", 1, 1000)
    content = unpack(lapbtw.solve(graph, certificate=True).certificate)
    shuffles = [
        np.append(0, 1 + np.random.default_rng(seed).permutation(1000)) for seed in range(3)
    ]
    nodes = [{"symmetries": np.concatenate(shuffles), "split": [1, 2, 3]}]
    content["parts"] = [{"vertices": np.arange(1001), "method": "betweenness", "nodes": nodes}]
    with pytest.raises(lapbtw.CertificateError, match="too many images"):
        lapbtw.verify(graph, pack(content))
