"""A plant's workbook in, and a workbook with the saving out."""

import json
import runpy
import shutil
from pathlib import Path

import openpyxl
import pytest

from lapbtw.cli import main
from lapbtw.outputs import layout_workbook
from lapbtw.outputs.workbook import Worksheet, write_workbook

PLANT = "plant.xlsx#Routings --format routes --lengths plant.xlsx#Widths --rules plant.xlsx#Rules"
EDGES = [("from", "to", "weight"), ("a", "b", 5), ("b", "c", 2), ("c", "d", 1)]


@pytest.fixture
def run(capsys, root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(root / "examples/plant.xlsx", tmp_path)
    book("g.xlsx", Edges=EDGES)

    def call(command, code=0):
        assert main(command.split()) == code, capsys.readouterr()
        return "".join(capsys.readouterr())

    return call


def book(path, **sheets):
    write_workbook(path, {name: Worksheet(rows) for name, rows in sheets.items()})


def cells(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def test_the_example_is_what_its_script_writes(root, tmp_path):
    runpy.run_path(shutil.copy(root / "examples/make_plant.py", tmp_path))
    assert cells(tmp_path / "plant.xlsx") == cells(root / "examples/plant.xlsx")


def test_the_sheets_of_the_output_agree_with_the_costs(run):
    run(f"solve {PLANT} --initial plant.xlsx#Present --output out.xlsx")
    before, after = cost(run, "plant.xlsx#Present"), cost(run, "out.xlsx")
    sheets = cells("out.xlsx")
    summary, layout, flows = dict(sheets["Summary"]), *map(records, list(sheets.values())[1:])
    assert (summary["initial cost"], summary["cost"]) == (before, after)
    assert summary["saving"] == before - after == sum(flow["saving"] for flow in flows) > 0
    assert sum(flow["cost"] for flow in flows) == after
    shares = [flow["share"] for flow in flows]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(1)
    present = {name: place for place, name in cells("plant.xlsx")["Present"][1:]}
    assert {row["vertex"]: row["initial position"] for row in layout} == present
    assert summary["vertices moved"] == sum(r["position"] != present[r["vertex"]] for r in layout)


def cost(run, order):
    graph, options = PLANT.split(" ", 1)
    answer = run(f"cost {graph} {order} {options} --json")
    return json.loads(answer.splitlines()[0])["cost"]


@pytest.mark.parametrize(
    "labels", [["=1+1", "+A1", "@x", "http://a.b"], ["007", "7", "1e3", "centre"], [4, 1, 3, 2]]
)
def test_labels_stay_as_they_are_and_the_output_opens_as_an_order(run, labels):
    a, b, c, d = labels
    book("g.xlsx", Edges=[EDGES[0], (a, b, 5), (b, c, 2), (c, d, 1)], O=[[a], [c], [b], [d]])
    run("solve g.xlsx#Edges --initial g.xlsx#O --output out.xlsx")
    assert [row[1] for row in cells("out.xlsx")["Layout"][1:]] == labels
    kinds = {c.data_type for s in openpyxl.load_workbook("out.xlsx") for r in s.rows for c in r}
    assert "f" not in kinds
    for order in ("out.xlsx", "out.xlsx#Layout"):
        assert run(f"cost g.xlsx#Edges {order}").startswith("8\n")
    assert "saving       0 (0.0%)" in run("solve g.xlsx#Edges --initial out.xlsx --output out.xlsx")


def test_text_under_the_name_of_a_workbook_opens_as_an_order(run):
    Path("old.xlsx").write_text("b\na\nc\nd\n")
    assert "initial cost 10" in run("solve g.xlsx --initial old.xlsx --output old.xlsx")
    assert run("cost g.xlsx old.xlsx") == "8\n"


def test_only_the_dearest_flows_are_listed(run, monkeypatch):
    monkeypatch.setattr(layout_workbook, "MAX_FLOWS", 2)
    run("solve g.xlsx --output out.xlsx")
    assert [flow["share"] for flow in records(cells("out.xlsx")["Flows"])] == [5 / 8, 2 / 8]
    assert "flows listed" in dict(cells("out.xlsx")["Summary"])


@pytest.mark.parametrize("name", ["o.html", "o.xls", "o.ods", "o.xlsx.gz", "o.zip"])
def test_an_extension_that_is_not_written_gets_a_warning(run, name):
    assert f"warning: {name} will be plain text" in run(f"solve g.xlsx --output {name}")


@pytest.mark.parametrize("name", ["o", "o.txt", "o.csv.gz", "o.json", "O.XLSX"])
def test_other_extensions_get_none(run, name):
    assert "warning" not in run(f"solve g.xlsx --output {name}")


@pytest.mark.parametrize(
    "arguments",
    [
        "solve w.xlsx#Edges",
        "solve g.xlsx --lengths w.xlsx#Widths",
        "solve g.xlsx --rules w.xlsx#Rules",
        "solve g.xlsx --initial w.xlsx#Layout",
        "solve g.xlsx --initial w.xlsx",
        "seriate w.xlsx#Edges",
    ],
)
def test_a_workbook_that_is_read_is_not_overwritten(run, arguments):
    book("w.xlsx", Edges=EDGES, Layout=[[name] for name in "abcd"])
    assert "would overwrite" in run(f"{arguments} --output w.xlsx", 2)
    assert list(cells("w.xlsx")) == ["Edges", "Layout"]


def test_no_file_is_written_that_would_hide_a_sheet(run):
    book("w.xlsx", Edges=EDGES, Layout=[[name] for name in "abcd"])
    assert "cannot be a sheet" in run("solve w.xlsx#Edges --output w.xlsx#Layout", 2)


def test_a_sheet_is_named_for_every_command(run):
    table = [("", "x", "y"), ("p", 1, 2), ("q", 9, 9), ("r", 2, 3)]
    book("a#1.xlsx", **{"Other": [("u", "v", 1)], "Line#2": EDGES, "Table": table})
    assert "vertices     4" in run("info a#1.xlsx#line#2")
    assert "optimal" in run("seriate a#1.xlsx#Table")
    run("solve a#1.xlsx#Line#2 --certificate proof")
    assert "optimal" in run("verify a#1.xlsx#Line#2 proof")
    run("batch a#1.xlsx#Line#2 a#1.xlsx#Other --jobs 1 --output all.jsonl")
    results = map(json.loads, Path("all.jsonl").read_text().splitlines())
    assert {r["file"]: r["cost"] for r in results} == {"a#1.xlsx#Line#2": 8, "a#1.xlsx#Other": 1}


def test_a_file_of_that_very_name_comes_first(run):
    Path("g.xlsx#Edges").write_text("from,to\nu,v\n")
    assert "vertices     2" in run("info g.xlsx#Edges")


def test_a_sheet_that_is_not_there_is_refused(run):
    assert "no sheet 'Flows'; the sheets are 'Edges'" in run("info g.xlsx#Flows", 2)
    Path("g.csv").write_text("from,to\nu,v\n")
    assert "g.csv: this is no workbook" in run("info g.csv#Flows", 2)
    assert "cannot read" in run("info none.xlsx#Flows", 2)
    assert "FILE#SHEET" in run("solve plant.xlsx", 2)


@pytest.mark.parametrize(
    ("header", "is_guess"),
    [
        ("Machine,Power,Machine width (m),Remark", False),
        ("Machine,Power,Width,Remark\n,(kW),m,", False),
        ("Machine,Size class,Width,Remark", False),
        ("Machine,Power,Metres,Remark", False),
        ("Machine,ID,Breite,Remark", True),
    ],
)
def test_lengths_among_further_columns(run, header, is_guess):
    second = "big" if "class" in header else "70"
    Path("w.csv").write_text(header + "".join(f"\n{name},{second},2,new" for name in "abcd"))
    answer = run("info g.xlsx --lengths w.csv")
    assert "2 each, 8 in all" in answer
    assert ("warning" in answer) == is_guess


@pytest.mark.parametrize("header", ["Machine,Length,Width", "Machine,Power,Price"])
def test_two_columns_that_may_be_the_length_are_refused(run, header):
    Path("w.csv").write_text(header + "".join(f"\n{name},7,2" for name in "abcd"))
    assert "cannot tell which" in run("info g.xlsx --lengths w.csv", 2)


@pytest.mark.parametrize(
    "text",
    [
        "Rule,A,B,C,Reason\npin,a,first,,the door\nbefore,b,c,,d\ntogether,b,c,d,one crane\n",
        "Note,Rule,A,B\nthe door,pin,a,first\n,before,b,c\none crane,together,b,c,d\n",
        "Rule,A,B,Remarks\npin,a,first,the door\nbefore,b,c,d\ntogether,b,c,d\n",
    ],
)
def test_rules_with_a_column_of_remarks(run, text):
    Path("r.csv").write_text(text)
    assert "1 pin, 1 before, 1 group" in run("solve g.xlsx --rules r.csv --certificate proof")
    assert "valid" in run("verify g.xlsx proof --pin a first --before b c --together b c d")


def test_the_workbook_of_a_layout_with_a_door_and_a_negative_volume(run):
    Path("r.csv").write_text("Volume,Route\n3,in > weld > paint > pack\n-9,weld > paint\n")
    Path("w.csv").write_text("in,0\nweld,2\npaint,4\npack,6\n")
    Path("o.txt").write_text("in\nweld\npaint\npack\n")
    run(
        "solve r.csv --format routes --values signed --lengths w.csv --pin in first "
        "--initial o.txt --output out.xlsx"
    )
    sheets = cells("out.xlsx")
    summary, flows = dict(sheets["Summary"]), records(sheets["Flows"])
    assert (summary["initial cost"], summary["cost"], summary["saving"]) == (0, -36, 36)
    assert "share saved" not in summary
    assert [flow["share"] for flow in flows] == pytest.approx([-54 / 72, 15 / 72, 3 / 72])
