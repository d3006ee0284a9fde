import itertools
import random

import numpy as np
import pytest

import lapbtw
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rule, Rules
from lapbtw.solver.turning import lined_up, turned


def two_paths(seed):
    """Return a graph of two paths and an isolated vertex, numbered at random, and the paths."""
    vertices = random.Random(seed).sample(range(26), 26)
    paths = vertices[:5], vertices[5:25]
    edges = [(u, v, 1 + u) for path in paths for u, v in itertools.pairwise(path)]
    return lapbtw.Graph.from_edges(edges, labels=range(26)), paths


def trend(order, path, rank):
    ranks = [rank(vertex) for vertex in order if vertex in path]
    return sum((2 * place - len(ranks) + 1) * value for place, value in enumerate(ranks))


@pytest.mark.parametrize("seed", range(8))
def test_each_component_runs_with_the_input_or_the_initial_order(seed):
    graph, paths = two_paths(seed)
    initial = random.Random(-seed - 1).sample(range(26), 26)
    for given, rank in (None, int), (initial, initial.index):
        result = lapbtw.solve(graph, initial=given, certificate=True, threads=1)
        assert all(trend(result.order, path, rank) >= 0 for path in paths)
        assert lapbtw.verify(graph, result.certificate).order == result.order


def test_an_isolated_vertex_does_not_decide_the_direction():
    graph = lapbtw.Graph.from_edges([(1, 2), (2, 3)], labels=range(4))
    assert turned(Problem.of(graph), np.array([1, 2, 3, 0])).tolist() == [1, 2, 3, 0]


def test_a_rule_holds_only_its_own_component():
    graph, (short, long) = two_paths(0)
    for pair in short[:2], short[1::-1]:
        order = lapbtw.solve(graph, before=[pair], threads=1).order
        assert order.index(pair[0]) < order.index(pair[1])
        assert trend(order, long, int) > 0


@pytest.mark.parametrize("group", [(2, 3), (2, 3, 4, 5, 6), (5, 6)])
def test_components_that_a_group_ties_turn_as_one(group):
    graph = lapbtw.Graph.from_edges([(0, 1), (1, 2), (3, 4), (4, 5), (7, 8)], labels=range(9))
    order = np.array([6, 5, 4, 3, 2, 1, 0, 8, 7] if 2 in group else [2, 1, 0, 6, 5, 4, 3, 8, 7])
    problem = Problem.of(graph, Rules.of([Rule("together", group)]), order)
    rising = [6, 0, 1, 2, 3, 4, 5, 7, 8] if 6 not in group else list(range(9))
    assert turned(problem, order).tolist() == rising


@pytest.mark.parametrize("rules", [{}, {"pin": {"d": "first"}}, {"together": [("f", "g")]}])
def test_components_keep_their_row_in_the_initial_order(rules):
    edges = [tuple(pair) for pair in ("ab", "bc", "de", "ef", "gh", "hi")]
    graph = lapbtw.Graph.from_edges(edges, labels="abcdefghix")
    result = lapbtw.solve(graph, initial=list("defghixacb"), certificate=True, **rules)
    assert result.order == list("defghixabc")
    assert lapbtw.verify(graph, result.certificate, **rules).order == result.order


def test_a_heavier_edge_does_not_mirror_the_order():
    rng = random.Random(1)
    pairs = rng.sample(list(itertools.combinations(range(12), 2)), 30)
    weights = {pair: rng.randint(100, 900) for pair in pairs}
    order = lapbtw.solve(weights, threads=1).order
    for pair in pairs:
        assert lapbtw.solve(weights | {pair: weights[pair] + 1}, threads=1).order == order


@pytest.mark.parametrize("values", [None, "signed"])
def test_turning_keeps_the_cost_and_the_rules(values):
    for seed in range(200):
        rng = random.Random(seed)
        order = rng.sample(range(9), 9)
        weights = [0, 1, 2, -1 if values else 3]
        pairs = [(at, at + step) for step in (1, 2) for at in range(9 - step)]
        edges = [(order[u], order[v], rng.choice(weights)) for u, v in rng.sample(pairs, 6)]
        graph = lapbtw.Graph.from_edges(edges, labels=range(9), values=values)
        first, last = sorted(rng.sample(range(9), 2))
        kinds = [
            Rule("pin", (order[first],), first),
            Rule("before", (order[first], order[last])),
            Rule("together", tuple(order[first : last + 1])),
            Rule("together", tuple(order[rng.randrange(7) :][:3])),
        ]
        rules, order = Rules.of(rng.sample(kinds, seed % 4)), np.array(order)
        problem = Problem.of(graph, rules, order)
        for after in turned(problem, order), lined_up(problem, order, np.arange(9)):
            assert sorted(after) == list(range(9))
            assert rules.broken_by(after) is None
            assert problem.cost(after) == problem.cost(order)
