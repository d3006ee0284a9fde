import json
import logging

import pytest
from oracles import grid

import lapbtw
from lapbtw.cli import main
from lapbtw.solver.log import Log


def test_the_log_tells_presolve_the_choice_the_bounds_and_the_time(capsys):
    edges = [*grid(6, 6).edges.tolist(), ("a", "b")]
    lapbtw.solve(lapbtw.Graph.from_edges(edges, labels=[*range(40), *"ab"]), verbose=True)
    out, log = capsys.readouterr()
    lines = log.splitlines()
    assert out == ""
    assert (
        lines[0] == "presolve: 2 components, 4 isolated vertices, 1 solved by subsets, 1 left open"
    )
    assert lines[1].split() == ["time", "nodes", "rows", "bound", "cost", "gap"]
    assert "36 vertices, 60 edges: auto takes betweenness, since" in log
    assert lines[-2].split()[3:] == ["201", "201", "0.00%"]
    assert lines[-1].startswith("optimal after")
    assert all(activity in lines[-1] for activity in ("search", "betweenness", "presolve"))


def test_many_components_keep_the_log_short(capsys):
    edges = [((at, u), (at, v)) for at in range(60) for u, v in grid(2, 9).edges.tolist()]
    lapbtw.solve(edges, verbose=True)
    assert capsys.readouterr().err.count("auto takes") < 50


def test_the_log_leaves_json_alone(root, capsys):
    assert main(["solve", str(root / "examples/mesh6x6.lap"), "--verbose", "--json"]) == 0
    out, log = capsys.readouterr()
    assert json.loads(out)["cost"] == 200
    assert log.startswith("presolve")


@pytest.mark.parametrize("verbose", [False, True])
def test_the_logger_gets_the_lines_of_the_log(verbose, caplog, capsys):
    with caplog.at_level(logging.INFO, "lapbtw"):
        lapbtw.solve(grid(3, 3), verbose=verbose)
    assert {(name, level) for name, level, _ in caplog.record_tuples} == {("lapbtw", logging.INFO)}
    assert caplog.messages[0].startswith("presolve")
    assert caplog.messages[-1].startswith("optimal after")
    assert capsys.readouterr().err.splitlines() == (caplog.messages if verbose else [])


def test_no_row_is_formatted_when_nobody_listens(caplog, capsys, monkeypatch):
    monkeypatch.delattr(Log, "_write_state")
    lapbtw.solve(grid(3, 3))
    assert (caplog.messages, capsys.readouterr().err) == ([], "")
