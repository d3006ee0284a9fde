import math
import random

import pytest
from oracles import WEIGHTS, assert_consistent, brute_force, grid, hard_graph, optimum, random_graph

import lapbtw
from lapbtw import methods
from lapbtw.solver import machine, settings


def test_the_oracle_matches_brute_force():
    for seed in range(15):
        graph = random_graph(seed, (2, 6), "small")
        assert optimum(graph) == brute_force(graph)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("method", ["auto", "betweenness", "dp"])
def test_exact_methods_prove_the_optimum(method, weights):
    for seed in range(25):
        graph = random_graph(seed, weights=weights)
        result = lapbtw.solve(graph, method=method, seed=seed, threads=1 + seed % 2)
        assert_consistent(graph, result)
        assert result.status == "optimal"
        assert result.lower_bound == result.cost == float(optimum(graph))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_heuristic_ends_by_itself_with_a_valid_bound(weights):
    for seed in range(10):
        graph = random_graph(seed, weights=weights)
        result = lapbtw.solve(graph, method="heuristic", time_limit=math.inf)
        assert_consistent(graph, result)
        assert result.lower_bound <= float(optimum(graph)) <= result.cost
        assert result.status == ("optimal" if result.gap == 0 else "feasible")


@pytest.mark.parametrize("method", ["auto", "betweenness"])
@pytest.mark.parametrize("scale", [1e-200, 1.0, 1e200])
def test_real_weights_end_within_a_millionth(method, scale):
    for seed in range(8):
        rng = random.Random(seed)
        edges = random_graph(seed, (5, 9), density=0.6).edges.tolist()
        graph = lapbtw.Graph.from_edges(
            [(u, v, scale * rng.lognormvariate(0, 3)) for u, v in edges]
        )
        result = lapbtw.solve(graph, method=method)
        assert result.status == "gap_limit"
        assert result.lower_bound <= optimum(graph)
        assert result.gap <= 1e-6


def test_huge_integer_weights_do_not_overflow():
    weight = 2**62
    result = lapbtw.solve([(0, 1, weight), (1, 2, weight), (0, 2, weight)])
    assert (result.status, result.cost, result.lower_bound) == ("optimal", 4 * weight, 4 * weight)
    result = lapbtw.solve([(0, 1, weight), (1, 2, weight - 1), (0, 2, 1)])
    assert result.lower_bound <= result.cost == 2 * weight + 1


@pytest.mark.parametrize("method", ["auto", "betweenness", "heuristic", "dp"])
@pytest.mark.parametrize("n", [0, 1, 5])
def test_graphs_without_edges(method, n):
    graph = lapbtw.Graph.from_edges([], labels=range(n))
    result = lapbtw.solve(graph, method=method)
    assert_consistent(graph, result)
    assert (result.status, result.cost, result.gap) == ("optimal", 0, 0)


def test_a_grid_beyond_subsets_is_proved():
    result = lapbtw.solve(grid(8, 8))
    assert (result.status, result.cost) == ("optimal", 472)


def test_components_add_up():
    edges = [
        ((part, u), (part, v))
        for part, graph in enumerate([grid(6, 6), grid(2, 2), grid(6, 6)])
        for u, v in graph.edges.tolist()
    ]
    result = lapbtw.solve(edges)
    assert (result.status, result.cost) == ("optimal", 200 + 6 + 200)


def test_a_hard_component_does_not_starve_the_others():
    hard = hard_graph(n=30).edges.tolist()
    result = lapbtw.solve(
        hard + [(100 + u, 100 + v) for u, v in grid(7, 7).edges.tolist()], gap=0.1
    )
    assert result.status in {"gap_limit", "optimal"}
    assert result.gap <= 0.1


def test_the_same_seed_gives_the_same_answer():
    graph = hard_graph(n=32)
    first, second = (lapbtw.solve(graph, gap=0.05, seed=7, threads=2) for _ in range(2))
    assert first.status == "gap_limit"
    assert (first.order, first.lower_bound) == (second.order, second.lower_bound)


@pytest.mark.parametrize(("time_limit", "method"), [(0, "auto"), (0.2, "betweenness")])
def test_the_time_limit_leaves_an_order_and_a_bound(time_limit, method):
    graph = hard_graph()
    result = lapbtw.solve(graph, time_limit=time_limit, method=method)
    assert_consistent(graph, result)
    assert result.status == "time_limit"
    assert result.lower_bound >= graph.m


def test_the_result_is_no_worse_than_the_initial_order():
    graph = grid(8, 8)
    best = lapbtw.solve(graph)
    assert lapbtw.solve(graph, initial=best.order, time_limit=0).cost == best.cost


def test_progress_is_monotone_and_ends_at_the_result():
    seen = []
    result = lapbtw.solve(grid(8, 8), progress=seen.append)
    assert [state.cost for state in seen] == sorted((state.cost for state in seen), reverse=True)
    assert [state.lower_bound for state in seen] == sorted(state.lower_bound for state in seen)
    assert (seen[-1].cost, seen[-1].lower_bound) == (result.cost, result.lower_bound)


def test_an_exception_in_the_callback_reaches_the_caller():
    error = ZeroDivisionError("mine")

    def fail(_):
        raise error

    with pytest.raises(ZeroDivisionError) as caught:
        lapbtw.solve(hard_graph(), progress=fail)
    assert caught.value is error


def test_ctrl_c_carries_the_best_result(ctrl_c_soon):
    graph = hard_graph()
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(graph, progress=ctrl_c_soon)
    assert caught.value.result.status == "interrupted"
    assert_consistent(graph, caught.value.result)


def test_a_model_that_does_not_fit_leaves_a_cheaper_bound(monkeypatch):
    monkeypatch.setattr(machine, "memory", lambda: 1000)
    result = lapbtw.solve(grid(6, 6), method="betweenness")
    assert (result.status, result.bound_method) == ("memory_limit", "edge-count")


def test_subsets_refuse_a_large_component():
    with pytest.raises(lapbtw.InputError, match="up to 26 vertices, and this graph has one of 36"):
        lapbtw.solve(grid(6, 6), method="dp")


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("time_limit", -1),
        ("time_limit", math.nan),
        ("time_limit", "1"),
        ("gap", 5),
        ("threads", 0),
        ("threads", 1.5),
        ("seed", -1),
        ("method", "magic"),
        ("progress", True),
        ("relaxation", "dual"),
        ("cuts", "triangle,magic"),
        ("cuts", 3),
        ("memory_limit", "lots"),
        ("memory_limit", 2),
    ],
)
def test_bad_settings_are_named(option, value):
    with pytest.raises(lapbtw.InputError, match=option.replace("_", " ")):
        lapbtw.solve([(0, 1)], **{option: value})


def test_every_named_method_exists():
    assert tuple(methods.METHODS) == settings.METHODS
