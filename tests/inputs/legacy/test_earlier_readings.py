"""The certificates were written by 05abfc8, that of the chart with ``--weights``."""

import io
import json
from contextlib import suppress

import pytest

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.cli import main
from lapbtw.inputs.legacy.readings import readings
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.rules import Rules
from lapbtw.solver.certificate import fingerprint_of, pack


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
    files = stored / name, (stored / name).with_suffix(".certificate")
    with pytest.raises(lapbtw.CertificateError, match=f"{reading}.*earlier_reading=True"):
        lapbtw.verify(*files)
    verified = lapbtw.verify(*files, earlier_reading=True)
    assert (verified.cost, verified.optimal) == (cost, True)
    assert reading in verified.notes[0]
    assert reading in verified.reading
    assert reading in repr(verified)


def test_a_chart_on_standard_input(stored, capsys, monkeypatch):
    chart = io.BytesIO((stored / "chart.csv").read_bytes())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(chart))
    options = ["--weights", "--json", "--earlier-reading"]
    assert main(["verify", "-", str(stored / "chart.certificate"), *options]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["cost"] == 12
    assert "the larger of its two directions" in answer["notes"][0]
    assert "the larger of its two directions" in answer["reading"]


def test_an_unchanged_reading_has_no_note(stored):
    assert lapbtw.verify(stored / "plain.csv", stored / "plain.certificate").notes == ()


def test_the_option_names_todays_reading_too(stored):
    files = stored / "plain.csv", stored / "plain.certificate"
    assert lapbtw.verify(*files, earlier_reading=True).reading == "today's reading of the file"


def forged(graph):
    """A version 1 certificate that proves the optimum of `graph`."""
    content = unpack(lapbtw.solve(graph, method="dp", certificate=True).certificate)
    del content["problem"]
    weights = graph.weights // content["unit"][0]
    return pack(content | {"graph": fingerprint_of(graph, Rules()), "weights": weights}, 1)


TRADE = "from,to,weight,year\na,b,1,2001\nb,c,5,2002\na,c,2,2003\n"
TRIANGLE = (
    '<graphml><key id="w" for="edge" attr.name="weight"/><graph><node id="a"/><node id="b"/>'
    '<node id="c"/><edge source="a" target="b"><data key="w">7</data></edge>'
    '<edge source="b" target="c"><data key="w">3</data></edge>'
    '<edge source="a" target="c"><data key="w">2</data></edge></graph></graphml>'
)


@pytest.mark.parametrize(
    ("name", "text", "other", "flags", "cost"),
    [
        ("trade.csv", TRADE, {"columns": ["from", "to", "year"]}, [], 8007),
        ("triangle.graphml", TRIANGLE, {"weights": False}, ["--weights"], 4),
    ],
)
def test_a_certificate_cannot_choose_the_graph(name, text, other, flags, cost, write, capsys):
    file = write(name, text)
    arguments = ["verify", str(file), str(write("proof", forged(lapbtw.read(file, **other))))]
    assert main([*arguments, *flags]) == 1
    refusal = capsys.readouterr()
    assert not refusal.out
    assert "--earlier-reading" in refusal.err
    assert main([*arguments, *flags, "--earlier-reading"]) == 0
    answer = capsys.readouterr().out
    assert "valid for an earlier reading only" in answer
    assert f"cost         {cost}\n" in answer


def test_the_readings_are_frozen(stored):
    """If this fails, stored certificates are orphaned, or a certificate has a new choice."""
    found = {}
    for file in sorted(stored.iterdir()):
        for weights in () if file.suffix == ".certificate" else (None, True, False):
            format = file.suffix[1:] if file.suffix in (".gml", ".dot") else "csv"
            graphs = set()
            for _, make in readings(Source.open(file), format, ReadOptions(weights=weights), None):
                with suppress(lapbtw.InputError):
                    graph = make()
                    graphs.add(json.dumps([graph.edges.tolist(), graph.weights.tolist()]))
            found[f"{file.name} weights={weights}"] = list(map(json.loads, sorted(graphs)))
    assert found == json.loads((stored.parent / "readings.json").read_text())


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
