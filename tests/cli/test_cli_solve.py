import json
import os
import signal
import subprocess
import sys

import pytest

import lapbtw
from lapbtw.cli import main
from lapbtw.cli import solve as command

STAR = "4 3\n1 2\n1 3\n1 4\n"


@pytest.fixture
def star(write):
    return write("star.lap", STAR)


@pytest.fixture
def run(capsys):
    """A function that runs `lapbtw solve` and returns its exit code, output and errors."""
    return lambda *arguments: (main(["solve", *map(str, arguments)]), *capsys.readouterr())


def test_the_summary_describes_graph_and_result(run, root):
    code, out, err = run(root / "examples/petersen.mtx")
    assert (code, err) == (0, "")
    assert "10 vertices, 15 edges, unweighted" in out
    assert "values ignored" in out
    assert "status       optimal\ncost         41\n" in out


@pytest.mark.parametrize("name", ["mesh6x6.lap", "workshop.lap", "petersen.mtx"])
def test_json_is_one_object_whose_order_has_its_cost(run, root, name):
    path = root / "examples" / name
    code, out, _ = run(path, "--json")
    result = json.loads(out)
    assert (code, result["status"], result["gap"]) == (0, "optimal", 0)
    assert result["cost"] == result["lower_bound"] == lapbtw.cost(path, result["order"])
    assert {"n", "m", "seconds", "nodes", "bound_method"} < set(result)


def test_options_reach_the_reader_and_the_solver(run, write, monkeypatch):
    seen = {}

    def spy(graph, **settings):
        seen.update(settings, weighted=graph.weighted)
        return lapbtw.solve(graph, **settings)

    monkeypatch.setattr(command, "solve", spy)
    reading = [write("g.txt", "2 1\n1 2 5\n"), "--format=lap", "--no-weights"]
    solving = ["--time-limit=inf", "--gap=0.5", "--threads=1", "--seed=7", "--method=dp"]
    solving += [
        "--relaxation=simplex",
        "--cuts=star",
        "--memory-limit=2G",
        "--scip",
        "limits/nodes=9",
    ]
    run(*reading, *solving, "--initial", write("order.txt", "2\n1\n"))
    assert seen == {
        "weighted": False,
        "time_limit": float("inf"),
        "gap": 0.5,
        "threads": 1,
        "seed": 7,
        "method": "dp",
        "initial": [2, 1],
        "progress": None,
        "memory_limit": "2G",
        "relaxation": "simplex",
        "cuts": "star",
        "scip_parameters": {"limits/nodes": "9"},
        "certificate": False,
        "verbose": False,
        "checkpoint": None,
        "executor": None,
    }


def test_a_saved_order_can_start_the_next_run(run, star, tmp_path):
    saved = tmp_path / "order.txt"
    _, out, _ = run(star, "--json", "--output", saved)
    assert list(map(int, saved.read_text().split())) == json.loads(out)["order"]
    assert run(star, "--initial", saved, "--output", saved)[0] == 0


def test_a_bad_file_gets_one_line_and_exit_code_2(run, write):
    path = write("g.lap", "3 1\n1 9\n")
    message = f"lapbtw: error: {path}:2: vertex '9' is not a whole number from 1 to 3\n"
    assert run(path, "--json") == (2, "", message)


@pytest.mark.parametrize("option", ["--time-limit=-1", "--time-limit=nan", "--threads=-1"])
def test_a_bad_setting_gets_one_line_and_exit_code_2(run, star, option):
    code, out, err = run(star, option)
    assert (code, out, err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("name", "cause"), [("no/o.txt", "cannot write"), ("star.lap", "overwrite")]
)
def test_a_bad_output_path_is_refused_before_the_solve(run, star, monkeypatch, name, cause):
    monkeypatch.delattr(command, "solve")
    code, _, err = run(star, "--output", star.parent / name)
    assert code == 2
    assert cause in err
    assert star.read_text() == STAR


def test_the_result_is_printed_even_if_saving_fails(run, star, tmp_path, monkeypatch):
    folder = tmp_path / "results"
    folder.mkdir()

    def solve_and_lose_the_folder(graph, **settings):
        folder.rmdir()
        return lapbtw.solve(graph, **settings)

    monkeypatch.setattr(command, "solve", solve_and_lose_the_folder)
    code, out, err = run(star, "--json", "--output", folder / "order.txt")
    assert (code, json.loads(out)["cost"]) == (2, 4)
    assert "cannot write" in err


def test_ctrl_c_prints_and_saves_the_best_result(run, write, tmp_path, monkeypatch):
    def solve_until_first_report(graph, **settings):
        settings["progress"] = lambda _: signal.raise_signal(signal.SIGINT)
        return lapbtw.solve(graph, **settings)

    # A hypercube of this size is far too hard to be solved before the first report.
    edges = [f"{v + 1} {(v ^ 2**i) + 1}\n" for v in range(256) for i in range(8)]
    path = write("cube.lap", f"256 {len(edges)}\n{''.join(edges)}")
    monkeypatch.setattr(command, "solve", solve_until_first_report)
    code, out, _ = run(path, "--json", "--output", tmp_path / "order.txt")
    result = json.loads(out)
    assert (code, result["status"]) == (130, "interrupted")
    assert list(map(int, (tmp_path / "order.txt").read_text().split())) == result["order"]


def test_ctrl_c_while_reading_gives_no_traceback(run, star, monkeypatch):
    monkeypatch.setattr(
        command, "read_graph_and_rules", lambda _: signal.raise_signal(signal.SIGINT)
    )
    assert run(star) == (130, "", "lapbtw: error: interrupted\n")


def test_a_closed_pipe_is_no_error(star):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        arguments = [sys.executable, "-m", "lapbtw", "solve", star]
        process = subprocess.run(arguments, stdout=pipe, stderr=subprocess.PIPE)
    assert (process.returncode, process.stderr) == (0, b"")
