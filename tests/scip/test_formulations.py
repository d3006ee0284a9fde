import networkx as nx
import pytest
from oracles import assert_consistent, brute_force, grid, random_graph

import lapbtw
from lapbtw.solver.component import Component
from lapbtw.solver.dual_bound import DualBound
from lapbtw.solver.settings import FORMULATIONS

CONNECTED = [g for g in nx.graph_atlas_g()[2:53] if nx.is_connected(g)]


@pytest.fixture(autouse=True)
def unaided(monkeypatch, no_search):
    """Leaves the model to find the order and the bound: no search, and no bounds by counting."""
    start = Component.__init__

    def without_bounds(component, *arguments):
        start(component, *arguments)
        component.bound = DualBound(0, "none")

    monkeypatch.setattr(Component, "__init__", without_bounds)


def assert_exact(graph, method):
    result = lapbtw.solve(graph, method=method, threads=1)
    assert_consistent(graph, result)
    assert (result.status, result.cost, result.bound_method) == (
        "optimal",
        float(brute_force(graph)),
        method,
    )


@pytest.mark.parametrize("method", FORMULATIONS)
def test_all_connected_graphs_of_up_to_five_vertices(method):
    assert len(CONNECTED) == 1 + 2 + 6 + 21
    for graph in CONNECTED:
        assert_exact(lapbtw.Graph.from_edges(graph.edges), method)


@pytest.mark.parametrize("method", FORMULATIONS)
@pytest.mark.parametrize("weights", ["small", "zeros", "decimal"])
def test_weighted_graphs_of_six_vertices(method, weights):
    for seed in range(2):
        assert_exact(random_graph(seed, (6, 6), weights, density=0.6), method)


@pytest.mark.parametrize("method", FORMULATIONS)
def test_a_model_that_would_not_fit_is_refused(method):
    with pytest.raises(lapbtw.InputError, match=f"the {method} model .* nonzeros"):
        lapbtw.solve(grid(15, 15), method=method)
    with pytest.raises(lapbtw.InputError, match="no certificate"):
        lapbtw.solve(grid(2, 2), method=method, certificate=True)


@pytest.mark.parametrize("method", FORMULATIONS)
def test_the_time_limit_leaves_a_valid_bound(method):
    result = lapbtw.solve(grid(4, 4), method=method, time_limit=0.3)
    assert result.status == "time_limit"
    assert result.lower_bound <= 60 <= result.cost
