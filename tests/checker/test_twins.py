"""Twins in a fixed order: against the exact oracles, and in certificates."""

import random
from itertools import combinations, permutations

import numpy as np
import pytest
from oracles import complete_graph, exact_cost, optimum, random_rules, ruled_optimum
from test_tampering import editable

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.checker.effort import Effort
from lapbtw.checker.part import Part
from lapbtw.checker.rules import Rules
from lapbtw.checker.twins import MAX_TWINS, twin_zeros
from lapbtw.engines.twins import Twins
from lapbtw.problem.problem import Problem
from lapbtw.solver.certificate import pack

# Without rows, and with little patience, the root stays open.
WEAK = ",".join(
    [f"semidefinite.iterate.{it}.max_size=1" for it in ("separation", "thorough", "exhaustive")]
    + [f"semidefinite.{it}.min_rounds=8" for it in ("trend", "child")]
)


def classes_graph(seed, n, count):
    """Return a graph whose vertices are copies of `count` kinds, joined to all other kinds."""
    rng = random.Random(seed)
    kinds = [v % count for v in range(n)]
    rng.shuffle(kinds)
    between = {(a, b): rng.randint(a != b, 9) for a in range(count) for b in range(a, count)}
    lengths = [rng.randint(1, 1 + seed % 3) for _ in range(count)]
    pairs = list(combinations(range(n), 2))
    weights = [between[tuple(sorted((kinds[u], kinds[v])))] for u, v in pairs]
    return complete_graph(weights, [lengths[kind] for kind in kinds])


def part_of(graph, rules=None):
    core = Problem.of(graph).core
    lengths = np.append(core.lengths(), [1] * bool(rules)).astype(int)
    return Part(len(lengths), core.edges().astype(int), core.weights(), lengths, rules or Rules())


def zeros_of(part, node):
    return set(zip(*part.triples(twin_zeros(part, node, Effort(part.edges))), strict=True))


def is_inside(order, zeros):
    at = np.argsort(order)
    return not any((at[i] < at[j]) == (at[j] < at[k]) for i, j, k in zeros)


def solved(graph, **rules):
    result = lapbtw.solve(graph, method="semidefinite", certificate=True, threads=1, **rules)
    assert result.status == "optimal"
    assert lapbtw.verify(graph, result.certificate, **rules).optimal
    return result


def root_of(content):
    return content["parts"][0].get("nodes", [{}])[0]


@pytest.mark.parametrize("seed", range(12))
def test_twins_are_the_vertices_whose_exchange_keeps_every_cost(seed):
    graph = classes_graph(seed, 5, 2 + seed % 3)
    costs = {order: exact_cost(graph, order) for order in permutations(range(5))}
    twins = Twins.of(Problem.of(graph))
    for members in twins.classes:
        for u, v in combinations(members, 2):
            exchange = {u: v, v: u}
            assert all(costs[tuple(exchange.get(w, w) for w in it)] == costs[it] for it in costs)
    assert sum(len(members) - 1 for members in twins.classes) >= 5 - (2 + seed % 3)

    zeros, region = zeros_of(part_of(graph), twins.entries()), twins.region()
    triples = [(i, j, k) for i, j, k in permutations(range(5), 3) if i < k]
    assert zeros == {triple for triple in triples if region.decides(triple) is False}
    for order, cost in costs.items():
        image = twins.sort(np.array(order, dtype=np.uint32))
        assert costs[tuple(image.tolist())] == cost
        assert is_inside(image, zeros)


@pytest.mark.parametrize("seed", range(4))
def test_any_pivot_and_any_listing_leave_an_order_of_every_cost(seed):
    graph, rng = classes_graph(seed, 6, 2 + seed % 2), np.random.default_rng(seed)
    costs = {order: exact_cost(graph, order) for order in permutations(range(6))}
    for pivot in range(6):
        classes = [rng.permutation(members) for members in Twins.of(Problem.of(graph)).classes]
        zeros = zeros_of(part_of(graph), {"twins": classes, "pivot": pivot})
        assert {costs[it] for it in costs if is_inside(it, zeros)} == set(costs.values())


@pytest.mark.parametrize("params", ["", WEAK])
def test_graphs_with_twins_are_proved(params, monkeypatch, no_search):
    monkeypatch.setenv("LAPBTW_PARAMS", params)
    roots = []
    for seed in range(12):
        graph = classes_graph(seed, 9, 3 + seed % 5)
        result = solved(graph)
        assert exact_cost(graph, result.permutation.tolist()) == optimum(graph)
        roots.append(root_of(unpack(result.certificate)))
    assert all("twins" in root for root in roots)
    assert not params or sum("split" in root for root in roots) >= 2


@pytest.mark.parametrize("params", ["", WEAK])
def test_twins_that_no_rule_names_are_sorted_under_rules(params, monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", params)
    with_twins = 0
    for seed in range(16):
        graph, rules = classes_graph(seed, 6, 2), random_rules(6, seed, 1 + seed % 2)
        if (best := ruled_optimum(graph, rules)) is not None:
            result = solved(graph, **rules)
            assert exact_cost(graph, result.permutation.tolist()) == best
            with_twins += "twins" in root_of(unpack(result.certificate))
    assert with_twins >= 8


def test_forty_vertices_in_five_classes_need_no_tree():
    assert solved(classes_graph(0, 40, 5)).nodes <= 1


@pytest.fixture(scope="module")
def data():
    return solved(classes_graph(1, 12, 4)).certificate


def exchange_members(root):
    first, second, *_ = root["twins"]
    first[-1], second[-1] = second[-1], first[-1]


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (exchange_members, "twins differ"),
        (lambda it: it["twins"].append(it["twins"][0]), "listed twice"),
        (lambda it: it["twins"].append(it["twins"][0][:0]), "too small"),
        (lambda it: it["twins"][0].__setitem__(0, 12), "out of range"),
        (lambda it: it["twins"].append([0, 1]), "not an array"),
        (lambda it: it.update(pivot=12), "out of range"),
        (lambda it: it.update(twins=[]), "not positive semidefinite"),
        (lambda it: it.pop("pivot"), "pivot|malformed"),
    ],
)
def test_altered_twins_are_refused(data, alter, reason):
    content = editable(unpack(data))
    alter(root_of(content))
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(certificate=pack(content))


def test_the_leaves_of_a_large_star_are_refused_before_their_zeros_fill_the_memory():
    leaves, ones = np.arange(1, MAX_TWINS + 2), np.ones(MAX_TWINS + 2, dtype=int)
    star = Part(len(ones), np.column_stack([0 * leaves, leaves]), ones[1:], ones)
    zeros = twin_zeros(star, {"twins": [leaves[1:]], "pivot": 0}, Effort(star.edges))
    assert len(zeros) == MAX_TWINS * (MAX_TWINS - 1) // 2
    with pytest.raises(lapbtw.CertificateError, match="too many twins"):
        zeros_of(star, {"twins": [leaves], "pivot": 0})


def test_twins_below_the_root_are_refused(data):
    content = editable(unpack(data))
    leaf = root_of(content)
    content["parts"][0]["nodes"] = [
        {"symmetries": leaf["symmetries"], "split": [0, 1, 2]},
        leaf,
        leaf,
    ]
    with pytest.raises(lapbtw.CertificateError, match="only the root"):
        lapbtw.verify(certificate=pack(content))


@pytest.mark.parametrize(
    ("weights", "lengths", "rules", "members", "reason"),
    [
        ([1, 1, 1], [1, 2, 1], None, [0, 1], "differ in length"),
        ([1, 2, 1], [1, 1, 1], None, [0, 1], "edges or weights"),
        ([1, 1, 2], [1, 1, 1], None, [0, 1, 2], "edges or weights"),
        ([1, 1, 1], [1, 1, 1], Rules(pins=[(1, 1)]), [0, 1], "a rule names"),
        ([1, 1, 1], [1, 1, 1], Rules(before=[(2, 1)]), [0, 1], "a rule names"),
        ([1, 1, 1], [1, 1, 1], Rules(groups=[[1, 2]]), [0, 1], "a rule names"),
        ([1, 0, 0], [1, 1, 1], Rules(before=[(0, 1)]), [2, 3], "out of range"),
    ],
)
def test_vertices_that_are_nearly_twins_are_refused(weights, lengths, rules, members, reason):
    graph = complete_graph(weights, lengths)
    with pytest.raises(lapbtw.CertificateError, match=reason):
        zeros_of(part_of(graph, rules), {"twins": [np.array(members)], "pivot": 0})
