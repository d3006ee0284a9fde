"""`auto` closes the linear bound's last gap by enumeration. Certified solves are the oracle."""

import random

import pytest
from oracles import WEIGHTS, assert_consistent, with_random_lengths

import lapbtw
from lapbtw.methods import betweenness
from lapbtw.methods.facts import Facts
from lapbtw.solver.settings import Settings


def sparse_graph(seed, n, weights, reach=None):
    """A tree with further edges, each to one of the `reach` vertices before its end."""
    rng, draw = random.Random(seed), WEIGHTS[weights]
    ends = [*range(1, n), *rng.choices(range(1, n), k=n)]
    pairs = {(rng.randrange(max(0, v - (reach or n)), v), v) for v in ends}
    return lapbtw.Graph.from_edges([(u, v, draw(rng)) for u, v in sorted(pairs)])


def assert_agrees_with_a_certificate(graph):
    result, certified = lapbtw.solve(graph), lapbtw.solve(graph, certificate=True)
    assert_consistent(graph, result)
    assert (result.status, result.nodes) == ("optimal", 0)
    assert result.cost == lapbtw.verify(graph, certified.certificate).lower_bound


@pytest.mark.parametrize("weights", ["unit", "small", "decimal"])
@pytest.mark.parametrize("seed", range(6))
def test_small_sparse_graphs_get_their_optimum(seed, weights):
    graph = sparse_graph(seed, 20 + 3 * seed, weights)
    assert_agrees_with_a_certificate(with_random_lengths(graph, seed) if seed % 2 else graph)


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
def test_sizes_around_the_bits_of_a_set_get_their_optimum(n):
    assert_agrees_with_a_certificate(sparse_graph(n, n, "small", reach=6))


def test_the_best_order_is_found_without_the_search(monkeypatch):
    graph = sparse_graph(1, 30, "small")
    best = lapbtw.solve(graph, certificate=True).cost
    shares = (f"scheduler.{name}_share=0" for name in ("search", "improving", "suspect"))
    monkeypatch.setenv("LAPBTW_PARAMS", ",".join([*shares, "search.patience=0"]))
    states = []
    result = lapbtw.solve(graph, progress=states.append)
    assert (result.status, result.cost, result.nodes) == ("optimal", best, 0)
    # A solve that ended at any step would have had the order along with its bound.
    assert {state.cost for state in states if state.lower_bound == best} == {best}


@pytest.mark.parametrize(
    ("settings", "others", "expected"),
    [
        ({}, {}, True),
        ({"method": "betweenness"}, {}, False),
        ({"families": ("triangle",)}, {}, False),
        ({"certify": True}, {}, False),
        ({}, {"has_rules": True}, False),
        ({}, {"memory_limit": 10 << 20}, False),
    ],
)
def test_only_a_plain_auto_enumerates(settings, others, expected):
    given = {"available_work": 1e10, "memory_limit": 1 << 30, "threads": 1} | others
    facts = Facts(30, 60, Settings(**settings), count_orbits=int, measure_hops=float, **given)
    assert betweenness.config(facts).enumerates is expected
