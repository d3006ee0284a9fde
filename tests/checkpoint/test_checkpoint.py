import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from oracles import optimum, random_graph

import lapbtw
from lapbtw.checkpoint import file

FIXTURES = Path(__file__).parents[1] / "fixtures"
WEAK = {"method": "betweenness", "cuts": "triangle", "threads": 1}
"""Settings under which small graphs need a tree."""


class StopError(Exception):
    pass


@pytest.fixture
def path(tmp_path):
    return tmp_path / "solve.checkpoint"


@pytest.fixture
def every_step(monkeypatch):
    monkeypatch.setattr("lapbtw.solver.reporter.Reporter.update", lambda self, state: self.step())
    monkeypatch.setattr("lapbtw.solver.reporter.Reporter.step", lambda _: None, raising=False)

    def stop_after(count):
        steps = iter(range(count))

        def step(_):
            if next(steps, None) is None:
                raise KeyboardInterrupt

        monkeypatch.setattr("lapbtw.solver.reporter.Reporter.step", step)

    return stop_after


def star(leaves):
    return lapbtw.Graph.from_edges((0, leaf, 10 + leaf) for leaf in range(1, leaves + 1))


def edges_of(graph):
    return [
        (*edge, w) for edge, w in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    ]


def in_pieces(graph, path, stop_after, steps, **options):
    """Interrupt every run after a few steps, and return the results of all."""
    results = []
    while not results or results[-1].status == "interrupted":
        assert len(results) < 300
        stop_after(steps)
        try:
            results.append(lapbtw.solve(graph, checkpoint=path, certificate=True, **options))
        except lapbtw.Interrupted as interrupted:
            results.append(interrupted.result)
    return results


@pytest.mark.parametrize(
    ("graph", "steps", "options", "problem"),
    [
        (star(7), 4, WEAK, {}),
        (random_graph(1, (11, 11), "small", 0.7), 3, {"method": "semidefinite"}, {}),
        (star(5), 4, WEAK, {"pin": {0: 2}, "lengths": [1, 2, 3, 1, 2, 5]}),
        (star(8), 3, {"method": "semidefinite"}, {"before": [(3, 0)], "together": [[1, 2]]}),
    ],
)
def test_each_run_goes_on_from_the_last(graph, steps, options, problem, path, every_step):
    best = lapbtw.solve(graph, method="dp", **problem).cost
    results = in_pieces(graph, path, every_step, steps, **options, **problem)
    assert len(results) > 1
    assert (results[-1].status, results[-1].cost) == ("optimal", best)
    for earlier, later in zip(results, [*results[1:], results[-1]], strict=True):
        assert earlier.lower_bound <= later.lower_bound <= best <= later.cost <= earlier.cost
        assert (
            lapbtw.verify(graph, earlier.certificate, **problem).lower_bound == earlier.lower_bound
        )


def test_a_smaller_gap_opens_pruned_nodes_and_a_certificate_covers_earlier_runs(path):
    graph = star(7)
    rough = lapbtw.solve(graph, checkpoint=path, gap=0.02, **WEAK)
    assert (rough.status, rough.certificate) == ("gap_limit", None)
    assert rough.nodes > 0
    exact = lapbtw.solve(graph, checkpoint=path, certificate=True, **WEAK | {"threads": 2})
    assert lapbtw.verify(graph, exact.certificate).lower_bound == optimum(graph)
    again = lapbtw.solve(graph, checkpoint=path, certificate=True, time_limit=0, **WEAK)
    assert (again.status, again.nodes) == ("optimal", exact.nodes)
    assert lapbtw.verify(graph, again.certificate).optimal


def test_other_methods_keep_the_proofs_of_all_components(path):
    graph = lapbtw.Graph.from_edges(
        (10 * k, 10 * k + v, v + k) for k in (0, 1) for v in range(1, 6)
    )
    bound = lapbtw.solve(graph, checkpoint=path, gap=0.1, **WEAK).lower_bound
    for options in (
        {"method": "heuristic"},
        {"method": "betweenness", "relaxation": "simplex"},
        {},
    ):
        assert lapbtw.solve(graph, checkpoint=path, time_limit=0, **options).lower_bound >= bound
    kept = lapbtw.solve(graph, checkpoint=path, time_limit=0, certificate=True, **WEAK)
    assert lapbtw.verify(graph, kept.certificate).lower_bound == bound
    other = lapbtw.solve(graph, checkpoint=path, method="semidefinite", certificate=True)
    assert lapbtw.verify(graph, other.certificate).optimal


def tiny_components():
    """Three components of 7, 11 and 16 vertices whose numbers are mixed, and isolated vertices."""
    names = random.Random(0).sample(range(48), 48)
    edges = []
    for at, n in enumerate((7, 11, 16)):
        part = edges_of(random_graph(at, (n, n), "small", 0.6))
        edges += [(names[16 * at + u], names[16 * at + v], weight) for u, v, weight in part]
    random.Random(1).shuffle(edges)
    return lapbtw.Graph.from_edges([*edges, (99, 100, 0)])


@pytest.mark.parametrize("first", ["auto", "dp"])
@pytest.mark.parametrize(
    ("graph", "rules"), [(tiny_components(), {}), (star(7), {"pin": {0: 2}, "before": [(3, 1)]})]
)
def test_tiny_components_stay_solved_whatever_runs_next(first, graph, rules, path):
    best = lapbtw.solve(graph, checkpoint=path, method=first, **rules)
    assert (best.status, best.bound_method) == ("optimal", "subsets")
    for options in ({"method": "betweenness", "cuts": "star"}, {"method": "heuristic"}, {}):
        later = lapbtw.solve(graph, checkpoint=path, time_limit=0, **options, **rules)
        assert (later.status, later.lower_bound) == ("optimal", best.cost)
    last = lapbtw.solve(graph, checkpoint=path, time_limit=0, certificate=True, **WEAK, **rules)
    assert lapbtw.verify(graph, last.certificate, **rules).optimal
    content = file.read(path)
    assert len(content["tiny"]["sizes"]) == (1 if rules else 3)
    assert not content["parts"]


def test_a_tiny_component_that_was_left_in_its_tree_stays_solved(path):
    assert lapbtw.solve(star(7), checkpoint=path, gap=0.02, **WEAK).status == "gap_limit"
    assert lapbtw.solve(star(7), checkpoint=path).status == "optimal"
    for _ in range(2):
        last = lapbtw.solve(star(7), checkpoint=path, time_limit=0, certificate=True, **WEAK)
        assert lapbtw.verify(star(7), last.certificate).optimal


@pytest.mark.parametrize(
    ("orders", "sizes"),
    [([0, 1, 2, 3, 3], [5]), ([0, 1, 2, 3, 9], [5]), ([0, 1, 2, 3, 4], [4]), ([0, 1, 2], [3])],
)
def test_tiny_components_that_the_graph_lacks_are_refused(orders, sizes, path):
    lapbtw.solve(star(4), checkpoint=path)
    tiny = {"orders": np.array(orders), "sizes": np.array(sizes)}
    file.write(path, file.read(path) | {"tiny": tiny})
    with pytest.raises(lapbtw.InputError, match="damaged"):
        lapbtw.solve(star(4), checkpoint=path, **WEAK)


def test_a_distance_bound_is_kept_with_its_proof(path):
    graph = random_graph(3, (12, 12), "small", 0.4)
    first = lapbtw.solve(graph, checkpoint=path, method="distance")
    second = lapbtw.solve(graph, checkpoint=path, method="heuristic", certificate=True)
    assert second.bound_method == "distance"
    assert lapbtw.verify(graph, second.certificate).lower_bound == first.lower_bound


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a lapbtw checkpoint"),
        (lambda data: data[: len(data) // 2], "damaged or truncated"),
        (lambda data: data[:-1] + bytes([data[-1] ^ 1]), "damaged or truncated"),
        (lambda data: data.replace(b'"bound":', b'"bound":1', 1), "damaged or truncated"),
        (lambda data: data.replace(b"checkpoint 2", b"checkpoint 3"), "up to format version 2"),
        (lambda data: data.replace(b"checkpoint 2", b"checkpoint 0"), "damaged or truncated"),
    ],
)
def test_a_damaged_file_is_refused_and_left(damage, cause, path):
    lapbtw.solve(star(4), checkpoint=path, **WEAK)
    path.write_bytes(data := damage(path.read_bytes()))
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.solve(star(4), checkpoint=path)
    assert path.read_bytes() == data


@pytest.mark.parametrize(
    "other", [{"graph": star(5)}, {"lengths": [1, 1, 1, 1, 2]}, {"pin": {0: "first"}}]
)
def test_the_file_of_another_problem_is_refused_and_left(other, path):
    lapbtw.solve(star(4), checkpoint=path)
    data = path.read_bytes()
    with pytest.raises(lapbtw.InputError, match="for another graph"):
        lapbtw.solve(**{"graph": star(4)} | other, checkpoint=path)
    assert path.read_bytes() == data


def test_a_failed_save_costs_only_a_warning(path, monkeypatch):
    def fail(*_):
        raise lapbtw.InputError("cannot write: No space left on device")

    monkeypatch.setattr(file, "write", fail)
    with pytest.warns(UserWarning, match="No space left"):
        assert lapbtw.solve(star(4), checkpoint=path, **WEAK).status == "optimal"


def test_sigterm_saves_and_a_second_signal_loses_nothing(path, monkeypatch):
    write = file.write

    def write_under_fire(*arguments):
        signal.raise_signal(signal.SIGTERM)
        write(*arguments)

    monkeypatch.setattr(file, "write", write_under_fire)
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(star(7), checkpoint=path, **WEAK)
    monkeypatch.undo()
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    resumed = lapbtw.solve(star(7), checkpoint=path, time_limit=0, **WEAK)
    assert resumed.cost == caught.value.result.cost
    assert resumed.lower_bound == caught.value.result.lower_bound


STALLING = """
import sys, time, lapbtw
from lapbtw.checkpoint import file

def write_or_stall(path, content, write=file.write):
    write(path, content)
    if sum(part["nodes"] for part in content["parts"]) > int(sys.argv[1]):
        time.sleep(60)

file.write = write_or_stall
"""
"""Keeps a solve from ending before it is killed: it stalls past the nodes in its argument."""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="the system has no SIGKILL")
def test_a_solve_that_is_killed_again_and_again_ends_with_a_proof(path, tmp_path):
    graph, rng, nodes = star(8), random.Random(0), [0]
    script = f"{STALLING}lapbtw.solve({edges_of(graph)}, checkpoint={str(path)!r}, **{WEAK})"
    always = os.environ | {"LAPBTW_PARAMS": "checkpoint.min_period=0,checkpoint.max_load=1"}
    for _ in range(3):
        command = [sys.executable, "-c", script, str(nodes[-1] + 30)]
        with subprocess.Popen(command, env=always) as process:
            while process.poll() is None and saved_nodes(path) <= nodes[-1]:
                time.sleep(0.01)
            time.sleep(rng.random() / 50)
            process.kill()
        assert process.returncode == -signal.SIGKILL
        nodes.append(saved_nodes(path))
    assert nodes == sorted(set(nodes))
    result = lapbtw.solve(graph, checkpoint=path, certificate=True, **WEAK)
    assert lapbtw.verify(graph, result.certificate).lower_bound == result.cost == optimum(graph)


def saved_nodes(path):
    return sum(part["nodes"] for part in (file.read(path) or {"parts": ()})["parts"])


@pytest.mark.parametrize(
    ("name", "graph", "options"),
    [("linear", star(6), WEAK), ("semidefinite", star(6), {"method": "semidefinite"})],
)
def test_a_checkpoint_of_format_version_1_goes_on_to_its_proof(name, graph, options, path):
    path.write_bytes((FIXTURES / f"{name}-v1.checkpoint").read_bytes())
    (part,) = file.read(path)["parts"]
    assert part["tree"]["iterates"]
    kept = lapbtw.solve(graph, checkpoint=path, time_limit=0, certificate=True, **options)
    assert lapbtw.verify(graph, kept.certificate).lower_bound == part["bound"] < kept.cost
    result = lapbtw.solve(graph, checkpoint=path, certificate=True, **options)
    assert lapbtw.verify(graph, result.certificate).lower_bound == optimum(graph)


def two_stars():
    sizes = {0: 5, 10: 6}
    return lapbtw.Graph.from_edges(
        (hub, hub + leaf, 10 + leaf) for hub in sizes for leaf in range(1, sizes[hub] + 1)
    )


def hubs():
    return lapbtw.Graph.from_edges(
        (hub, v, 1 + (hub * v + v) % 3) for hub in range(3) for v in range(3, 18) if (v + hub) % 5
    )


SEMIDEFINITE = {"method": "semidefinite", "threads": 1}
WRITTEN_BY_032A095 = {
    "linear-parts": (two_stars(), WEAK, {}, {"linear"}),
    "linear-rules": (
        star(5),
        WEAK,
        {"pin": {0: 2}, "before": [(3, 1)], "lengths": [1, 2, 3, 1, 2, 5]},
        {"linear", "none"},
    ),
    "linear-families": (hubs(), {"method": "betweenness", "threads": 1}, {}, {"linear"}),
    "semidefinite-tree": (star(7), SEMIDEFINITE, {}, {"semidefinite"}),
    "semidefinite-rules": (
        star(8),
        SEMIDEFINITE,
        {"pin": {1: 3}, "together": [[2, 3]], "lengths": [1] * 8 + [2]},
        {"semidefinite"},
    ),
    "handed-over": (star(6), SEMIDEFINITE, {}, {"linear"}),
}
"""Interrupted solves: the graph, the options, the lengths and rules, and the kinds of leaves.

In the last, a linear tree has left its evidence, and a semidefinite one has just begun.
"""


@pytest.mark.parametrize("name", WRITTEN_BY_032A095)
def test_a_checkpoint_of_032a095_is_migrated_and_goes_on_to_its_proof(name, path):
    graph, options, problem, kinds = WRITTEN_BY_032A095[name]
    path.write_bytes((FIXTURES / f"032a095/checkpoints/{name}.checkpoint").read_bytes())
    assert path.read_bytes().startswith(b"lapbtw checkpoint 1\n")
    parts = file.read(path)["parts"]
    leaves = [node["proof"] for part in parts for node in part["tree"]["nodes"] if "proof" in node]
    leaves += [node for part in parts for node in part.get("evidence", {}).get("nodes", ())]
    assert {leaf["kind"] for leaf in leaves if "split" not in leaf} == kinds
    assert iterate_tags(path) in ({b"LBW2"}, {b"LBS4"})

    options = options | problem | {"checkpoint": path, "certificate": True}
    kept = lapbtw.solve(graph, time_limit=0, **options)
    assert [part["bound"] for part in file.read(path)["parts"]] == [part["bound"] for part in parts]
    assert lapbtw.verify(graph, kept.certificate, **problem).lower_bound == kept.lower_bound
    assert kept.lower_bound < kept.cost
    assert path.read_bytes().startswith(b"lapbtw checkpoint 2\n")
    assert iterate_tags(path) in ({b"LBW3"}, {b"LBS5"})

    result = lapbtw.solve(graph, **options)
    best = lapbtw.solve(graph, method="dp", **problem).cost
    assert lapbtw.verify(graph, result.certificate, **problem).lower_bound == result.cost == best


def iterate_tags(path):
    trees = [part["tree"] for part in file.read(path)["parts"]]
    return {iterate[:4].tobytes() for tree in trees for iterate in tree["iterates"]}


@pytest.mark.parametrize(("name", "options"), [("linear", WEAK), ("semidefinite", SEMIDEFINITE)])
def test_a_checkpoint_of_format_version_2_goes_on_to_its_proof(name, options, path):
    graph = lapbtw.Graph.from_edges([*edges_of(star(6)), (7, 8, 1), (8, 9, 2), (7, 9, 3)])
    path.write_bytes((FIXTURES / f"{name}-v2.checkpoint").read_bytes())
    (part,) = file.read(path)["parts"]
    assert iterate_tags(path) in ({b"LBW3"}, {b"LBS5"})
    kept = lapbtw.solve(graph, checkpoint=path, time_limit=0, certificate=True, **options)
    triangle = 7
    assert lapbtw.verify(graph, kept.certificate).lower_bound == part["bound"] + triangle
    assert kept.lower_bound < kept.cost
    result = lapbtw.solve(graph, checkpoint=path, certificate=True, **options)
    assert lapbtw.verify(graph, result.certificate).lower_bound == optimum(graph)
