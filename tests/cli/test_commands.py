import io
import json

import pytest

import lapbtw
from lapbtw.cli import main


@pytest.fixture
def run(capsys):
    def call(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capsys.readouterr().out

    return call


def test_info_counts(run, write):
    figures = json.loads(run("info", write("g.lap", "6 4\n1 2\n2 3\n1 3\n4 5\n"), "--json"))
    assert (figures["components"], figures["triangles"], figures["dimension"]) == (3, 1, 15)
    assert figures["bounds"] == {"degree": 4, "edge-count": 4}


def test_info_describes_the_first_of_several_graphs(run, write):
    figures = json.loads(run("info", write("g.g6", "A_\nBw\n"), "--json"))
    assert (figures["n"], figures["m"], figures["graphs"]) == (2, 1, 2)
    assert "2 in the file" in run("info", write("g.g6", "A_\nBw\n"))


@pytest.mark.parametrize(
    ("arguments", "n", "m"),
    [
        ("path 5", 5, 4),
        ("cycle 5", 5, 5),
        ("grid 3 4", 12, 17),
        ("hypercube 3", 8, 12),
        ("clique 4", 4, 6),
        ("biclique 2 3", 5, 6),
        ("tree 9", 9, 8),
        ("random 9 30", 9, 30),
        ("geometric 9 100", 9, 36),
    ],
)
def test_generate(arguments, n, m, run, tmp_path):
    run("generate", *arguments.split(), "--shuffle", "--output", tmp_path / "g.gml.gz")
    graph = lapbtw.read(tmp_path / "g.gml.gz")
    assert (graph.n, graph.m) == (n, m)


def test_a_generated_graph_can_be_piped(run, monkeypatch):
    text = run("generate", "grid", 3, 3)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert json.loads(run("solve", "-", "--json"))["cost"] == 24


@pytest.mark.parametrize(
    "name", ["order.txt", "order.csv", "order.tsv", "order.json", "order.csv.gz"]
)
def test_a_saved_order_is_read_by_cost_and_initial(name, run, write, tmp_path):
    graph = write(
        "g.dot", 'graph { "=A1" -- "007" -- " x\ny" -- "[1]" -- "\\"q\\"" -- "#c" -- "a,b" }'
    )
    run("solve", graph, "--output", tmp_path / name)
    assert run("cost", graph, tmp_path / name) == "6\n"
    assert (
        json.loads(run("solve", graph, "--initial", tmp_path / name, "--time-limit=0", "--json"))[
            "cost"
        ]
        == 6
    )


def test_convert_refuses_to_lose_weights(root, run, tmp_path, capsys):
    source, target = root / "examples/workshop.csv", tmp_path / "g.g6"
    assert main(["convert", str(source), str(target)]) == 2
    assert "--no-weights" in capsys.readouterr().err
    run("convert", source, target, "--no-weights")
    assert lapbtw.read(target).m == lapbtw.read(source).m
