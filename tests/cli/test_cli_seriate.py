import json

import openpyxl
import pytest

from lapbtw.cli import main

TABLE = "site,u,soil,v\n=1+1,1,clay,-2.5\n007,9,<r>a</r>,\nhttp://c,2,sand,-2\n"


def test_json_has_both_axes_and_their_trees(root, capsys):
    assert main(["seriate", str(root / "examples/meadow.csv"), "--dendrogram=ward", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert " ".join(found) == "kind metric rows columns row_linkage column_linkage notes version"
    assert (found["rows"]["n"], len(found["column_linkage"])) == (14, 9)


def test_a_workbook_keeps_text_as_text(write, tmp_path):
    path = tmp_path / "out.xlsx"
    assert main(["seriate", str(write("in.csv", TABLE)), "--axis=rows", f"--output={path}"]) == 0
    sheet = openpyxl.load_workbook(path).active
    assert set(sheet.values) == {
        ("site", "u", "soil", "v"),
        ("=1+1", 1, "clay", -2.5),
        ("007", 9, "<r>a</r>", None),
        ("http://c", 2, "sand", -2),
    }
    assert all(cell.data_type == "s" and not cell.hyperlink for cell in sheet["A"])


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.xlsx"])
def test_the_output_reads_back_in_order(name, write, tmp_path, capsys):
    path = str(tmp_path / name)
    main(["seriate", str(write("in.csv", TABLE)), "--pin", "007", "1", "--output", path, "--json"])
    first = json.loads(capsys.readouterr().out)["rows"]
    main(["seriate", path, "--json"])
    again = json.loads(capsys.readouterr().out)["rows"]
    assert again["order"] == first["order"] == ["007", "http://c", "=1+1"]
    assert again["permutation"] == [0, 1, 2]


@pytest.mark.parametrize(
    ("name", "cause"), [("in.csv", "would overwrite the table"), ("out.ods", "must end in")]
)
def test_a_bad_output_is_refused(name, cause, write, tmp_path, capsys):
    assert main(["seriate", str(write("in.csv", TABLE)), "--output", str(tmp_path / name)]) == 2
    assert cause in capsys.readouterr().err
    assert (tmp_path / "in.csv").read_text() == TABLE
