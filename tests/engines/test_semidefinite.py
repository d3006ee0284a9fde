"""The semidefinite engine, against the subset oracle."""

import pickle
from itertools import combinations

import pytest
from oracles import (
    LENGTHS,
    WEIGHTS,
    assert_consistent,
    complete_graph,
    exact_cost,
    grid,
    hard_graph,
    optimum,
    random_graph,
    with_random_lengths,
)

import lapbtw
from lapbtw import _core
from lapbtw.checker.container import unpack
from lapbtw.engines.params import SemidefiniteParams
from lapbtw.engines.semidefinite import SemidefiniteConfig
from lapbtw.engines.twins import Twins
from lapbtw.problem.problem import Problem
from lapbtw.solver.context import Context

# Without rows, and with little patience, the root stays open.
WEAK = ",".join(
    f"semidefinite.{value}"
    for value in [
        "iterate.separation.max_size=1",
        "iterate.thorough.max_size=1",
        "iterate.exhaustive.max_size=1",
        "trend.min_rounds=8",
        "child.min_rounds=8",
    ]
)


def assert_proves_the_optimum(graph):
    result = lapbtw.solve(graph, method="semidefinite", certificate=True, threads=1)
    assert result.status == "optimal"
    assert exact_cost(graph, result.permutation.tolist()) == optimum(graph)
    assert lapbtw.verify(graph, result.certificate).optimal
    return result


@pytest.mark.parametrize("weights", WEIGHTS)
def test_it_proves_the_optimum(weights):
    for seed in range(6):
        assert_proves_the_optimum(random_graph(seed, (2, 6 if weights == "wide" else 10), weights))


@pytest.mark.parametrize("lengths", LENGTHS)
def test_it_proves_the_optimum_with_lengths(lengths):
    for seed in range(8):
        graph = random_graph(seed, (2, 10), ["unit", "small", "decimal"][seed % 3])
        assert_proves_the_optimum(with_random_lengths(graph, seed, lengths))


def test_trees_prove_it_too_and_find_their_own_orders(monkeypatch, no_search):
    monkeypatch.setenv("LAPBTW_PARAMS", WEAK)
    graphs = [random_graph(seed, (7, 9), "small", 0.6) for seed in range(6)]
    graphs += [with_random_lengths(graph, 0) for graph in graphs[:3]] + [grid(3, 3), grid(2, 5)]
    results = [assert_proves_the_optimum(graph) for graph in graphs]
    splits = [str(unpack(result.certificate)).count("'split'") for result in results]
    assert sum(count > 0 for count in splits) >= 6


@pytest.mark.parametrize("seed", range(3))
def test_tied_orders_with_huge_weights_are_parted_by_a_few_nodes(seed, monkeypatch):
    monkeypatch.setattr(Twins, "of", lambda _: None)
    # Vertex 9 is a copy of vertex 0, so two orders tie where a unit of cost is lost in the blur.
    graph = random_graph(seed, (9, 9), lambda rng: rng.randint(1, 10**8), 1)
    edges = [
        (*ends, w) for ends, w in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    ]
    copies = [(9, u + v, w) for u, v, w in edges if 0 in (u, v)]
    result = assert_proves_the_optimum(lapbtw.Graph.from_edges([*edges, *copies, (0, 9, 10**8)]))
    assert result.nodes <= 6


@pytest.mark.parametrize("uniform", [10**3, 10**9])
@pytest.mark.parametrize("seed", range(4))
def test_a_uniform_part_needs_no_tree(seed, uniform):
    graph = with_random_lengths(random_graph(seed, (10, 10), "small", 0.6), seed)
    weights = dict(zip(map(tuple, graph.edges.tolist()), graph.weights.tolist(), strict=True))
    lengths = graph.lengths.tolist()
    pairs = list(combinations(range(graph.n), 2))
    total = [weights.get((u, v), 0) + uniform * lengths[u] * lengths[v] for u, v in pairs]
    flat = complete_graph(total, lengths)
    (root,) = unpack(assert_proves_the_optimum(flat).certificate)["parts"][0]["nodes"]
    assert root["uniform"] == pytest.approx(uniform, abs=9)


def test_weights_that_are_all_uniform_are_proved():
    pairs, lengths = list(combinations(range(7), 2)), [1, 2, 3, 5, 7, 11, 13]
    weights = [lengths[u] * lengths[v] for u, v in pairs]
    assert_proves_the_optimum(complete_graph(weights, lengths))


def test_weights_with_too_many_digits_end_within_a_millionth():
    graph = random_graph(0, (9, 9), lambda rng: rng.random(), 0.8)
    result = lapbtw.solve(graph, method="semidefinite", certificate=True)
    assert result.status == "gap_limit"
    assert result.cost * (1 - 1e-6) <= result.lower_bound <= optimum(graph)
    assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound


def test_costs_beyond_double_precision_are_left_to_the_linear_engine():
    graph = random_graph(0, (6, 6), lambda rng: rng.randint(10**15, 2 * 10**15), 1)
    assert_proves_the_optimum(graph)


def test_a_run_that_the_limit_ends_proves_what_it_has_reached(monkeypatch):
    def run_out_of_time_at_the_first_good_bound(state):
        if state.gap < 0.5:
            monkeypatch.setattr(Context, "seconds", 3600)

    graph = hard_graph(n=50)
    result = lapbtw.solve(
        graph,
        method="semidefinite",
        time_limit=3600,
        certificate=True,
        progress=run_out_of_time_at_the_first_good_bound,
    )
    assert (result.status, result.bound_method) == ("time_limit", "semidefinite")
    assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound


def test_a_near_deadline_brings_the_proof_forward():
    problem, endless = Problem.of(hard_graph(n=50)), _core.ThreadPool(1, float("inf"))

    def bound_after_four_rounds(last_pool):
        # With this reserve for the last proof, any deadline is near on any machine.
        relaxation = _core.SdpRelaxation(problem.core, (), 10**5, 0, {"reserve": 1e12}, None)
        relaxation.enter(endless, problem.root_region, None)
        for pool in (endless, endless, endless, last_pool):
            relaxation.run(pool, 1, 10**4)
        return relaxation.bound

    assert bound_after_four_rounds(_core.ThreadPool(1, 3600)) > bound_after_four_rounds(endless)


def test_ctrl_c_keeps_the_order_and_the_last_proof(ctrl_c_soon):
    graph = hard_graph(n=70)
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(graph, method="semidefinite", certificate=True, progress=ctrl_c_soon)
    assert_consistent(graph, result := caught.value.result)
    assert lapbtw.verify(graph, result.certificate).lower_bound == result.lower_bound


def test_a_seed_repeats():
    graph = with_random_lengths(random_graph(3, (22, 22), "small", 0.7), 3)
    first, second = (lapbtw.solve(graph, method="semidefinite", certificate=True) for _ in "12")
    assert first.certificate == second.certificate


def test_it_steps_aside_if_memory_is_short():
    result = lapbtw.solve(hard_graph(n=70), method="semidefinite", memory_limit="8M", time_limit=1)
    assert result.status == "memory_limit"


def test_it_refuses_a_component_that_is_too_large():
    with pytest.raises(lapbtw.InputError, match="up to 200 vertices"):
        lapbtw.solve(grid(15, 15), method="semidefinite")


def test_warm_starts_and_proofs_can_be_sent():
    graph = random_graph(1, (9, 9), "small", 0.8)
    problem, best = Problem.of(graph), optimum(graph)
    config, pool = SemidefiniteConfig(certify=True), _core.ThreadPool(1, float("inf"))
    cold, warm = config.create(problem, pool), config.create(problem, pool)
    cold.enter(problem.root_region, None)
    cold.step(10**12, best)
    warm.enter(problem.root_region, pickle.loads(pickle.dumps(cold.warm_start())))
    assert warm.rows == cold.rows
    warm.step(10**12, best)
    assert warm.bound == cold.bound == best
    assert "diagonal" in pickle.loads(pickle.dumps(warm.proof)).entries()


def test_auto_takes_it_for_dense_graphs_unless_cuts_are_chosen():
    graph = random_graph(0, (28, 28), "small", 0.7)
    assert lapbtw.solve(graph).bound_method == "semidefinite"
    assert lapbtw.solve(graph, cuts=["triangle"], gap=0.05).bound_method == "betweenness"


def test_auto_hands_over_on_an_expander(capsys):
    result = lapbtw.solve(random_graph(2, (36, 36), density=0.25), certificate=True, verbose=True)
    assert (result.status, result.bound_method) == ("optimal", "semidefinite")
    assert "hands over" in capsys.readouterr().err


def test_the_largest_rows_are_valid_and_can_be_sent(monkeypatch):
    eager = {"iterate.quick_rounds": 0, "iterate.long_rounds": 0}
    monkeypatch.setenv("LAPBTW_PARAMS", ",".join(f"semidefinite.{name}=0" for name in eager))
    graph, pool = random_graph(2, (16, 16), "unit", 0.6), _core.ThreadPool(1, float("inf"))
    best = lapbtw.solve(graph, method="dp").cost
    result = lapbtw.solve(graph, method="semidefinite", certificate=True, threads=1)
    assert lapbtw.verify(graph, result.certificate).lower_bound == result.cost == best

    problem = Problem.of(graph)
    engine = SemidefiniteConfig(certify=True, params=SemidefiniteParams(core=eager)).create(
        problem, pool
    )
    engine.enter(problem.root_region, None)
    engine.step(10**8, 2 * best)
    assert engine.bound <= best
    assert {11, 13} <= {group["size"] for group in engine.proof.entries()["odd_rows"]}
    data = engine.warm_start().to_bytes()
    assert _core.SdpWarmStart.from_bytes(data).to_bytes() == data
