import threading

import pytest
from oracles import WEIGHTS, assert_consistent, grid, hard_graph, optimum, random_graph
from pyscipopt import SCIP_RESULT

import lapbtw
from lapbtw.engines import cuts
from lapbtw.engines.linear import LinearEngine
from lapbtw.scip.feasibility import Feasibility

RELAXATIONS = ["first-order", "simplex"]


@pytest.fixture
def rejections(monkeypatch):
    """For each integral point that reached the PQ-tree, whether it was rejected."""
    seen, enforce, split = [], Feasibility._enforce, LinearEngine.branch

    def spy_on_simplex(handler):
        result = enforce(handler)
        seen.append(result == SCIP_RESULT.CONSADDED)
        return result

    def spy_on_first_order(engine, cutoff):
        if (point := engine._relaxation.integral_point()) is not None:
            seen.append(engine._model.arrange(point) is None)
        return split(engine, cutoff)

    monkeypatch.setattr(Feasibility, "_enforce", spy_on_simplex)
    monkeypatch.setattr(LinearEngine, "branch", spy_on_first_order)
    return seen


def solve_and_compare(graph, **options):
    result = lapbtw.solve(graph, method="betweenness", threads=1, time_limit=20, **options)
    assert_consistent(graph, result)
    assert (result.status, result.cost) == ("optimal", float(optimum(graph)))
    return result


@pytest.mark.parametrize("relaxation", RELAXATIONS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_branching_without_cuts_matches_subsets(relaxation, weights, no_search, rejections):
    sizes = (4, 5) if relaxation == "first-order" else (5, 6)
    graphs = [random_graph(seed, sizes, weights, density=0.7) for seed in range(40)]
    results = [solve_and_compare(graph, relaxation=relaxation, cuts="none") for graph in graphs]
    assert sum(result.nodes > 1 for result in results) >= (4 if weights == "zeros" else 15)
    assert any(rejections)


@pytest.mark.parametrize("relaxation", RELAXATIONS)
def test_branching_on_triangles_alone_matches_subsets(relaxation, no_search):
    def two_hubs(seed):
        rest = random_graph(seed, (6, 8), density=0.1)
        spokes = [(hub, v, 2 + seed % 2) for hub in "ab"[: 1 + seed % 2] for v in range(rest.n)]
        return lapbtw.Graph.from_edges(spokes + [(u, v, 1) for u, v in rest.edges.tolist()])

    options = {"relaxation": relaxation, "cuts": "triangle"}
    results = [solve_and_compare(two_hubs(seed), **options) for seed in range(0, 15, 3)]
    assert sum(result.nodes > 1 for result in results) >= 2


@pytest.mark.parametrize("relaxation", RELAXATIONS)
@pytest.mark.parametrize("group", [name for name in cuts.GROUPS if name.startswith("thesis")])
def test_the_thesis_settings_match_subsets(relaxation, group):
    for seed in range(3):
        solve_and_compare(random_graph(seed, (6, 8), "small"), relaxation=relaxation, cuts=group)


@pytest.mark.parametrize("relaxation", RELAXATIONS)
def test_a_biclique_is_closed_by_its_rank_row(relaxation):
    biclique = [(hub, leaf) for hub in "ab" for leaf in range(11)]
    result = lapbtw.solve(biclique, method="betweenness", relaxation=relaxation, time_limit=10)
    assert (result.status, result.cost) == ("optimal", 82)
    assert result.nodes <= 1


def test_a_graph_closed_at_the_root_gets_no_tree():
    assert lapbtw.solve(grid(6, 6)).nodes == 0


@pytest.fixture(params=RELAXATIONS)
def inside_scip(request):
    """A graph and options with which SCIP starts at once and does not end."""
    if request.param == "simplex":
        return hard_graph(n=40), {"relaxation": "simplex"}
    return hard_graph(n=30), {"cuts": "none"}


def test_the_time_limit_holds_inside_scip(inside_scip, capfd):
    graph, options = inside_scip
    result = lapbtw.solve(graph, time_limit=1, **options)
    assert_consistent(graph, result)
    assert result.status == "time_limit"
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_inside_scip_carries_the_result(inside_scip, ctrl_c_soon, capfd):
    graph, options = inside_scip
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(graph, progress=lambda state: state.nodes and ctrl_c_soon(state), **options)
    assert_consistent(graph, caught.value.result)
    assert caught.value.result.nodes > 0
    assert capfd.readouterr() == ("", "")


def test_the_callback_runs_in_the_callers_thread_and_may_raise(inside_scip, capfd):
    graph, options = inside_scip

    def fail(state):
        if state.nodes:
            raise LookupError(threading.current_thread())

    with pytest.raises(LookupError) as caught:
        lapbtw.solve(graph, progress=fail, **options)
    assert caught.value.args == (threading.current_thread(),)
    assert capfd.readouterr() == ("", "")


def test_an_error_in_a_plugin_reaches_the_caller(monkeypatch, capfd):
    monkeypatch.setattr("lapbtw.scip.lp_model.LpModel.add_cuts", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        lapbtw.solve(grid(6, 6), relaxation="simplex")
    assert capfd.readouterr() == ("", "")


def test_parameters_reach_scip():
    result = lapbtw.solve(hard_graph(n=30), cuts="none", scip_parameters={"limits/nodes": "5"})
    assert (result.status, result.nodes) == ("feasible", 5)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("limits/magic", 1, "no parameter"),
        ("limits/nodes", "many", "cannot be 'many'"),
        ("lp/presolving", "perhaps", "cannot be 'perhaps'"),
        ("limits/nodes", -5, "cannot be -5"),
        ("misc/usesymmetry", 7, "cannot be changed"),
    ],
)
def test_bad_parameters_are_refused_before_the_solve(name, value, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.solve([(0, 1)], scip_parameters={name: value})
