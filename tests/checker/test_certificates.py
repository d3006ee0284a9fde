import ast
import json
import random
import sys

import pytest
from oracles import WEIGHTS, grid, hard_graph, optimum, random_graph

import lapbtw
from lapbtw.cli import main


def certified(graph, **options):
    result = lapbtw.solve(graph, certificate=True, **options)
    verified = lapbtw.verify(graph, result.certificate)
    assert (verified.cost, verified.lower_bound) == (result.cost, result.lower_bound)
    assert verified.order == result.order
    assert lapbtw.verify(certificate=result.certificate) == verified
    assert verified.optimal == (result.status == "optimal")
    return result


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("method", ["auto", "betweenness", "dp"])
def test_optimal_runs_verify(method, weights):
    for seed in range(10):
        graph = random_graph(seed, weights=weights)
        assert certified(graph, method=method).cost == float(optimum(graph))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_cheap_bounds_verify(weights):
    results = [certified(random_graph(seed, (5, 25), weights), time_limit=0) for seed in range(20)]
    assert {"degree", "edge-count"} <= {result.bound_method for result in results}


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: rng.lognormvariate(0, 9),
        lambda rng: rng.randrange(2**62),
        lambda rng: rng.randrange(2**52),
    ],
)
def test_real_and_huge_weights_verify(draw):
    for seed in range(5):
        rng = random.Random(seed)
        edges = random_graph(seed, (5, 8), density=0.6).edges.tolist()
        graph = lapbtw.Graph.from_edges([(u, v, draw(rng)) for u, v in edges])
        assert certified(graph, method="betweenness", gap=1e-6).lower_bound <= optimum(graph)


def test_a_disconnected_graph_verifies():
    parts = [grid(6, 6), grid(2, 3), grid(1, 30), grid(2, 2)]
    edges = [((at, u), (at, v)) for at, part in enumerate(parts) for u, v in part.edges.tolist()]
    assert certified(edges).status == "optimal"


def test_a_run_stopped_by_its_time_limit_verifies():
    assert certified(hard_graph(), time_limit=0.5, method="betweenness").status == "time_limit"


def test_an_interrupted_run_saves_its_certificate(ctrl_c_soon, tmp_path):
    graph = hard_graph()
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(graph, progress=ctrl_c_soon, certificate=tmp_path / "proof")
    assert lapbtw.verify(graph, tmp_path / "proof").lower_bound == caught.value.result.lower_bound


@pytest.mark.parametrize("search", [True, False])
def test_runs_that_branched_verify(search, request):
    if not search:
        request.getfixturevalue("no_search")
    for hubs, leaves in [("a", 7), ("ab", 5)]:
        biclique = [(hub, leaf) for hub in hubs for leaf in range(leaves)]
        result = certified(biclique, method="betweenness", cuts="triangle")
        assert result.status == "optimal"
        assert result.nodes > 1


def test_an_unfinished_tree_verifies():
    star = [("hub", leaf, 10 + leaf) for leaf in range(13)]
    result = certified(
        star, method="betweenness", cuts="triangle", scip_parameters={"limits/nodes": 9}
    )
    assert (result.status, result.nodes, result.bound_method) == ("feasible", 9, "betweenness")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"relaxation": "simplex"}, "simplex relaxation gives no certificate"),
        ({"cuts": "star"}, "needs the triangle family"),
        ({"method": "dp"}, "certifies components of up to 20"),
    ],
)
def test_what_cannot_be_certified_is_refused_at_once(options, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.solve(grid(5, 5), certificate=True, **options)


def test_the_command_line_writes_and_verifies(root, tmp_path, capsys):
    graph, proof = str(root / "examples/mesh6x6.lap"), str(tmp_path / "proof")
    assert main(["solve", graph, "--certificate", proof]) == 0
    capsys.readouterr()
    assert main(["verify", graph, proof, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["cost"], answer["lower_bound"], answer["optimal"]) == (200, 200, True)
    assert main(["verify", graph, proof + "-missing"]) == 2
    assert main(["solve", graph, "--certificate", proof, "--output", proof]) == 2


def test_the_checker_stands_alone(root):
    imported = set()
    for file in (root / "python/lapbtw/checker").glob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                imported.add(node.module or "..")
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == {"numpy"}
