import json

import pytest

import lapbtw
from lapbtw.cli import main

MATRIX = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 2\n"
WARNING = "lapbtw: warning: the matrix's values differ"


@pytest.fixture(autouse=True)
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lapbtw.solve(write("m.mtx", MATRIX), certificate="proof")


@pytest.mark.parametrize("command", ["solve", "info", "cost", "verify proof", "convert -"])
def test_ignored_values_are_warned_of_once(command, capsys):
    name, *rest = command.split()
    assert main([name, "m.mtx", *rest]) == 0
    out, err = capsys.readouterr()
    assert err.startswith(WARNING)
    assert (out + err).count("warning") == 1
    assert main([name, "m.mtx", *rest, "--no-weights"]) == 0
    assert "warning" not in capsys.readouterr().err


@pytest.mark.parametrize("command", ["solve", "info", "cost", "verify proof"])
def test_json_keeps_the_warning(command, capsys):
    name, *rest = command.split()
    assert main([name, "m.mtx", *rest, "--json"]) == 0
    out, err = capsys.readouterr()
    assert err.startswith(WARNING)
    assert any("--weights" in note for note in json.loads(out)["notes"])


def test_the_warning_comes_before_the_solve(capsys):
    assert main(["solve", "m.mtx", "--verbose"]) == 0
    assert capsys.readouterr().err.startswith(WARNING)


def test_a_batch_warns_once(write, capsys, monkeypatch):
    monkeypatch.setattr("lapbtw.parallel.run.run_batch", lambda jobs, *_, **__: list(jobs))
    write("n.mtx", MATRIX)
    assert main(["batch", "m.mtx", "n.mtx", "--output", "out.jsonl", "--jobs", "1"]) == 0
    assert capsys.readouterr().err.count(WARNING) == 1
