"""The search alone."""

import networkx as nx
import numpy as np
import pytest

import lapbtw
from lapbtw.inputs.generators import generate
from lapbtw.solver.incumbent import Incumbent
from lapbtw.solver.params import Params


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


def test_points_on_a_line_are_sorted_and_the_search_ends_by_itself():
    x = np.random.default_rng(0).permutation(600)
    distances = abs(x[:, None] - x)
    weights = np.where(distances > 0, 600 - distances, 0)
    result = lapbtw.solve(
        lapbtw.Graph.from_matrix(weights, weights=True), method="heuristic", threads=2
    )
    assert result.cost == (weights * distances).sum() // 2


@pytest.mark.parametrize("seed", range(5))
def test_a_small_graph_gets_its_optimum_from_a_short_search(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    edges = nx.connected_watts_strogatz_graph(20, 4, 1, seed=seed).edges
    graph = lapbtw.Graph.from_edges([(u, v, int(rng.integers(1, 10))) for u, v in edges])
    optimum = lapbtw.solve(graph, method="dp").cost
    spent, improve = [], Incumbent.improve
    monkeypatch.setattr(Incumbent, "improve", lambda *a: spent.append(improve(*a)) or spent[-1])
    assert lapbtw.solve(graph, method="heuristic", threads=1).cost == optimum
    assert 0 < sum(spent) < Params().search.patience * graph.n * graph.m / 4
