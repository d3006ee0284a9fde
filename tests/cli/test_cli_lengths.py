import json

import pytest

from lapbtw.cli import main


@pytest.fixture
def run(capsys, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("g.csv", "from,to,weight\nsaw,drill,5\ndrill,paint,2\nsaw,paint,1\n")
    write("w.csv", "machine,width\nsaw,4\ndrill,1\npaint,2\n")

    def call(command, code=0):
        assert main(command.split()) == code
        return "".join(capsys.readouterr())

    return call


def test_a_layout_is_solved_saved_priced_and_verified(run, tmp_path):
    summary = run("solve g.csv --lengths w.csv --output o.csv --certificate proof")
    assert "lengths      1 to 4, 7 in all" in summary
    assert "centres" in summary
    assert (tmp_path / "o.csv").read_text() in (
        "position,vertex,centre\n1,saw,2.0\n2,drill,4.5\n3,paint,6.0\n",
        "position,vertex,centre\n1,paint,1.0\n2,drill,2.5\n3,saw,5.0\n",
    )
    assert run("cost g.csv o.csv --lengths w.csv") == "19.5\n"
    assert "lower bound  19.5" in run("verify g.csv proof --lengths w.csv")
    assert "refused" in run("verify g.csv proof", 1)


def test_without_lengths_there_are_no_centres(run, tmp_path):
    assert "centres" not in run("solve g.csv --output o.csv")
    assert (tmp_path / "o.csv").read_text().startswith("position,vertex\n")


def test_info_and_convert(run):
    run("convert g.csv g.srflp --lengths w.csv")
    figures = json.loads(run("info g.srflp --json"))
    assert figures["total_length"] == 7
    assert figures["bounds"] == json.loads(run("info g.csv --lengths w.csv --json"))["bounds"]
    assert 9 < max(figures["bounds"].values()) <= 19.5
    assert "lost" in run("convert g.srflp g.lap")


def test_the_lengths_are_not_overwritten_or_read_twice(run):
    assert "overwrite the lengths" in run("solve g.csv --lengths w.csv --output w.csv", 2)
    assert "both come from standard input" in run("info - --lengths -", 2)


def test_a_batch_solves_again_when_a_length_changes(run, write, tmp_path):
    def costs():
        run("batch . --lengths w.csv --output out.jsonl --jobs 1")
        lines = (tmp_path / "out.jsonl").read_text().splitlines()
        return [json.loads(line)["cost"] for line in lines]

    assert costs() == costs() == [19.5]
    assert not (tmp_path / "out.jsonl.old").exists()
    write("w.csv", "saw,6\ndrill,1\npaint,2\n")
    assert costs() == [25.5]
