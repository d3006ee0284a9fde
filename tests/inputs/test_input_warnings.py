"""Doubts about an input are issued once as `InputWarning`, from the line that gave the input."""

import warnings

import pandas as pd
import pytest

import lapbtw
from lapbtw import Graph, InputWarning
from lapbtw.cli import main

MATRIX = ",a,b,c,d\na,0,5,0,0\nb,5,0,2,0\nc,0,2,0,7\nd,0,0,7,0\n"
KEYED = [(1, 2, 0), (1, 2, 1), (2, 3, 0)]

CALLS = {
    "read": lambda path: lapbtw.read(path),
    "solve": lambda path: lapbtw.solve(path),
    "solve an object": lambda _: lapbtw.solve(KEYED),
    "solve a graph": lambda path: lapbtw.solve(lapbtw.read(path)),
    "solve_many": lambda path: list(lapbtw.solve_many([path])),
    "cost": lambda path: lapbtw.cost(path, list("abcd")),
    "from_edges": lambda _: Graph.from_edges(KEYED),
    "from_matrix": lambda _: Graph.from_matrix([[0, 2, 0], [2, 0, 3], [0, 3, 0]]),
    "from_routes": lambda _: Graph.from_routes(pd.DataFrame({"route": ["a > b"], "kg": [4]})),
    "seriate": lambda _: lapbtw.seriate([[1, 2], [3, float("nan")], [8, 9], [4, 4]]),
}


def issued(call, *arguments):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments)
    return [(each.category, each.filename) for each in caught]


@pytest.mark.parametrize("name", CALLS)
def test_each_entry_point_warns_once_at_its_caller(name, write):
    assert issued(CALLS[name], write("m.csv", MATRIX)) == [(InputWarning, __file__)]


def test_verify_warns_of_its_file(write):
    path = write("m.csv", MATRIX)
    certificate = lapbtw.solve(path, certificate=True).certificate
    assert issued(lapbtw.verify, path, certificate) == [(InputWarning, __file__)]


def test_a_remark_is_no_warning():
    assert Graph.from_edges([(1, 1), (1, 2)]).notes
    assert issued(lapbtw.solve, [(1, 1), (1, 2)]) == []


@pytest.mark.parametrize("command", ["solve", "info"])
def test_a_command_prints_a_warning_once(command, write, capsys):
    main([command, str(write("m.csv", MATRIX))])
    assert capsys.readouterr().err.count("values differ") == 1
