"""The certificates were written by 05abfc8, that of the chart with ``--weights``."""

import io
import json

import pytest

import lapbtw
from lapbtw.cli import main


@pytest.fixture
def stored(root):
    return root / "tests/fixtures/05abfc8/readings"


@pytest.mark.parametrize(
    ("name", "cost", "reading"),
    [
        ("complete.csv", 4, "values are ignored"),
        ("totals.csv", 7, "is a vertex of a matrix"),
        ("floats.txt", 3, "is an edge between the texts"),
        ("flow.gml", 2, "values are ignored"),
        ("strict.dot", 6, "a default weight"),
        ("reopened.dot", 1, "starts empty"),
    ],
)
def test_a_note_names_the_reading(stored, name, cost, reading):
    verified = lapbtw.verify(stored / name, (stored / name).with_suffix(".certificate"))
    assert (verified.cost, verified.optimal) == (cost, True)
    assert reading in verified.notes[0]


def test_a_chart_on_standard_input(stored, capsys, monkeypatch):
    chart = io.BytesIO((stored / "chart.csv").read_bytes())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(chart))
    assert main(["verify", "-", str(stored / "chart.certificate"), "--weights", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["cost"] == 12
    assert "the larger of its two directions" in answer["notes"][0]


def test_an_unchanged_reading_has_no_note(stored):
    assert lapbtw.verify(stored / "plain.csv", stored / "plain.certificate").notes == ()


@pytest.mark.parametrize(
    ("old", "new"), [(",6", ",7"), ("p,q,4", "x,y,2\np,q,4"), ("r,s,1", "r,s,1\ns,p,1")]
)
def test_an_edited_file_is_refused(stored, write, old, new):
    edited = write("edited.csv", (stored / "plain.csv").read_text().replace(old, new))
    with pytest.raises(lapbtw.CertificateError, match="it is for"):
        lapbtw.verify(edited, stored / "plain.certificate")


def test_a_later_version_gets_no_earlier_reading(stored):
    pattern = lapbtw.read(stored / "complete.csv", weights=False)
    with pytest.raises(lapbtw.CertificateError, match="other weights"):
        lapbtw.verify(stored / "complete.csv", lapbtw.solve(pattern, certificate=True).certificate)


def test_repeats_are_weighed_as_in_the_solve(write):
    log = write("log.csv", "From,To\na,b\na,b\nb,c\n")
    result = lapbtw.solve(lapbtw.read(log, repeats="sum"), certificate=True)
    assert lapbtw.verify(log, result.certificate, repeats="sum").cost == 3
