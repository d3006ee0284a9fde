"""What earlier releases stored still opens. Each folder of fixtures was written by that commit."""

import json
import pickle
import shutil

import pytest

import lapbtw
from lapbtw.cli import main


@pytest.fixture
def stored(root):
    return root / "tests/fixtures/05abfc8"


@pytest.mark.parametrize(
    ("name", "graph", "cost", "bound"),
    [
        ("tree", "star.lap", 210, 210),
        ("distance", "parts.csv", 47, 43),
        ("parts", "parts.csv", 47, 47),
    ],
)
def test_certificates_verify(stored, name, graph, cost, bound):
    verified = lapbtw.verify(stored / graph, stored / f"{name}.certificate")
    assert (verified.cost, verified.lower_bound) == (cost, bound)


def test_a_result_and_a_graph_unpickle(stored):
    graph, result = pickle.loads((stored / "graph-and-result.pickle").read_bytes())
    assert graph.labels == lapbtw.read(stored / "parts.csv").labels
    assert not graph.edges.flags.writeable
    assert result == lapbtw.Result.from_json((stored / "result.json").read_text())
    assert result.status is lapbtw.Status.OPTIMAL
    assert result.cost == lapbtw.cost(graph, result.order) == lapbtw.solve(graph).cost
    assert lapbtw.verify(graph, result.certificate).optimal
    assert "optimal" in result.summary()
    assert graph.lengths is None
    assert result.positions.tolist() == [place + 0.5 for place in range(graph.n)]


def test_a_result_keeps_all_that_its_json_held(stored):
    text = (stored / "result.json").read_text()
    assert json.loads(lapbtw.Result.from_json(text).to_json()).items() >= json.loads(text).items()


def test_a_batch_finds_nothing_missing(stored, tmp_path, monkeypatch):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    assert main(["batch", "star.lap", "parts.csv", "equal.srflp", "--output", "batch.jsonl"]) == 0
    assert (tmp_path / "batch.jsonl").read_text() == (stored / "batch.jsonl").read_text()


@pytest.fixture
def second(root):
    return root / "tests/fixtures/032a095"


@pytest.mark.parametrize(
    ("name", "graph", "options", "cost", "bound"),
    [
        ("semidefinite", "dense.csv", "--lengths widths.csv", 1325.75, 1325.75),
        ("rules", "dense.csv", "--pin c 3 --before a b --together d e f", 420.2, 420.2),
        ("linear", "mesh.csv", "", 116, 116),
        ("flows", "mesh.csv", "", 116, 94),
        ("profile", "expander.csv", "", 2244, 1925),
        ("families", "families.csv", "", 82, 82),
    ],
)
def test_version_3_certificates_verify(
    second, name, graph, options, cost, bound, monkeypatch, capsys
):
    monkeypatch.chdir(second)
    assert main(["verify", graph, f"{name}.certificate", "--json", *options.split()]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["cost"], answer["lower_bound"]) == (cost, bound)


def test_a_version_2_certificate_verifies(second):
    # Version 3 added only methods, so what has none of them is version 2 but for its first line.
    data = (second / "rules.certificate").read_bytes().replace(b"certificate 3", b"certificate 2")
    rules = {"pin": {"c": 3}, "before": [("a", "b")], "together": [["d", "e", "f"]]}
    assert lapbtw.verify(second / "dense.csv", data, **rules).optimal


def test_the_objects_of_the_second_release_unpickle(second):
    graph, result, verified, error, refusal = pickle.loads((second / "objects.pickle").read_bytes())
    assert graph.labels == lapbtw.read(second / "dense.csv").labels
    assert result == lapbtw.Result.from_json((second / "result.json").read_text())
    assert repr(verified) == "Verified(cost=1325.75, lower_bound=1325.75, optimal=True)"
    assert (str(error), str(refusal)) == ("file:3: cause", "reason")
