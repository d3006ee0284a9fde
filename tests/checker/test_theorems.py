import dataclasses
import itertools
import math
import random

import numpy as np
import pytest
from oracles import optimum, random_graph

import lapbtw
from lapbtw import _core
from lapbtw.checker.container import unpack
from lapbtw.checker.part import Part
from lapbtw.checker.theorems import THEOREMS, theorem_bound
from lapbtw.inputs.generators import generate
from lapbtw.solver.certificate import pack


def bound(name, edges, costs=None, lengths=None):
    edges = np.array(edges, dtype=np.int64)
    n = int(edges.max()) + 1 if lengths is None else len(lengths)
    costs = np.ones(len(edges), dtype=np.int64) if costs is None else costs
    lengths = np.ones(n, dtype=np.int64) if lengths is None else lengths
    return theorem_bound(Part(n, edges, costs, lengths), {"method": name})


def ring(vertices):
    return list(zip(vertices, [*vertices[1:], vertices[0]], strict=True))


def tree_with_arms(rng, n):
    """Arms of about equal size, which is where subtrees go to both ends."""
    arms = rng.randint(2, 6)
    reach = rng.choice([1, 2, n])
    parents = (max(0, v - arms * rng.randint(1, min(reach, -(-v // arms)))) for v in range(1, n))
    name = rng.sample(range(n), n)
    return [(name[parent], name[v]) for v, parent in enumerate(parents, 1)]


@pytest.mark.parametrize(
    ("family", "sizes", "cost"),
    [
        ("hypercube", [10], 523776),
        ("cycle", [5000], 9998),
        ("biclique", [30, 41], 28810),
        ("biclique", [1, 3000], 1500 * 1501),
    ],
)
def test_large_families_are_certified(family, sizes, cost):
    graph = generate(family, *sizes, shuffle=True)
    verified = lapbtw.verify(graph, lapbtw.solve(graph, certificate=True).certificate)
    assert (verified.lower_bound, verified.optimal) == (cost, True)


@pytest.mark.parametrize(
    ("weight", "length"), [(1, 1), (7, 3), (math.pi, 0.1), (2**62, 1 / 3), (1e-200, 1e100)]
)
def test_equal_weights_and_lengths_may_have_any_value(weight, length):
    binary_tree = [(v // 2, v) for v in range(2, 1024)]
    for edges, cost in [(binary_tree, 3696), (itertools.combinations(range(30), 2), 4495)]:
        graph = lapbtw.Graph.from_edges([(u, v, weight) for u, v in edges])
        graph = dataclasses.replace(graph, lengths=np.full(graph.n, length))
        result = lapbtw.solve(graph, certificate=True)
        verified = lapbtw.verify(graph, result.certificate)
        assert (result.status, verified.optimal) == ("optimal", True)
        assert result.cost == result.lower_bound == result.certified_bound == verified.lower_bound
        assert verified.lower_bound == pytest.approx(cost * weight * length, rel=1e-12, abs=0)


def test_whatever_is_recognised_has_that_optimum():
    recognised = set()
    graphs = [random_graph(seed, (2, 6)) for seed in range(200)]
    for graph in [generate("hypercube", 3), generate("biclique", 3, 5), *graphs]:
        for name in THEOREMS if graph.m else ():
            try:
                value = bound(name, graph.edges, lengths=np.ones(graph.n, dtype=np.int64))
            except lapbtw.CertificateError:
                continue
            assert value == optimum(graph)
            recognised.add(name)
    assert recognised == set(THEOREMS)


def test_trees_match_subsets():
    rng, pool = random.Random(0), _core.ThreadPool(1, math.inf)
    for _ in range(30):
        graph = lapbtw.Graph.from_edges(tree_with_arms(rng, rng.randint(15, 17)))
        core = _core.Graph(graph.n, graph.edges, graph.weights)
        assert bound("tree", graph.edges) == core.cost(core.best_order(pool))


def test_larger_trees_match_the_solver():
    rng = random.Random(1)
    for _ in range(25):
        edges = tree_with_arms(rng, rng.randint(20, 300))
        assert bound("tree", edges) == lapbtw.solve(edges, threads=1).cost


@pytest.mark.parametrize("levels", range(2, 13))
def test_complete_binary_trees_have_chungs_cost(levels):
    edges = [((v - 1) // 2, v) for v in range(1, 2**levels - 1)]
    assert 18 * bound("tree", edges) == 2**levels * (6 * levels + 5) + 4 * (-1) ** levels - 36


def test_deep_and_wide_trees_need_no_stack():
    assert bound("tree", [(v, v + 1) for v in range(4000)]) == 4000
    assert bound("tree", [(v, 4000) for v in range(4000)]) == 2000 * 2001


@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("cycle", ring([0, 1, 2]) + ring([3, 4, 5])),
        ("tree", [*ring([0, 1, 2]), (3, 4)]),
        ("tree", [(0, 1), *ring([2, 3, 4])]),
        ("clique", ring(range(4))),
        ("biclique", [(0, 2), (0, 3), (1, 2), (2, 3)]),
        ("hypercube", ring(range(8)) + [(v, v + 4) for v in range(4)]),
        ("hypercube", [(u, v) for u in range(8) for v in range(u + 1, 8) if u // 4 == v // 4]),
        (
            "hypercube",
            [(u, v) for u in range(16) for v in range(u) if u // 8 == v // 8 and (u ^ v) % 2],
        ),
    ],
)
def test_look_alikes_are_refused(name, edges):
    with pytest.raises(lapbtw.CertificateError, match=f"not a {name}"):
        bound(name, edges)


def test_unequal_weights_and_lengths_count_as_the_least():
    assert bound("cycle", ring(range(4)), np.array([9, 2, 9, 9]), np.array([5, 5, 3, 5])) == 36


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (lambda content: content.update(bound=content["bound"] + 1), "proves only"),
        (lambda content: content["parts"][0].update(method="clique"), "not a clique"),
        (lambda content: content["parts"][0].update(vertices=np.arange(1, 63)), "not a tree"),
        (lambda content: content["parts"][0].update(vertices=np.arange(62)), "proves only"),
    ],
)
def test_tampering_is_refused(alter, reason):
    graph = lapbtw.Graph.from_edges([((v - 1) // 2, v) for v in range(1, 63)])
    content = unpack(lapbtw.solve(graph, certificate=True).certificate)
    alter(content)
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(graph, pack(content))
