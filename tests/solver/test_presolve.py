"""The components that presolve settles: trees, known families and tiny ones."""

import math
import random

import networkx as nx
import numpy as np
import pytest

import lapbtw
from lapbtw import _core
from lapbtw.inputs.generators import generate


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
