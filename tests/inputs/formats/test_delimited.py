import bz2
import gzip
import io
import lzma
import zipfile

import pytest

import lapbtw
from lapbtw.errors import wording_for_command

CLEAN = "source,target,weight\nZoë,007,1.5\n007,NA,2\nNA,New York,1234.25\n"
EDGES = {
    frozenset(("Zoë", "007")): 1.5,
    frozenset(("007", "NA")): 2,
    frozenset(("NA", "New York")): 1234.25,
}


def edges_of(graph):
    pairs = (frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


def zipped(data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("inner.csv", data)
    return archive.getvalue()


SAVED_FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
    "quoted thousands": CLEAN.replace("1234.25", '"1,234.25"'),
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "quotes": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "letter case": CLEAN.replace("source,target,weight", "SOURCE, Target ,Weight"),
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "title": "Flows in March,,\n\n" + CLEAN,
    "margins": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "other columns": "id,Weight,To,From\n1,1.5,Zoë,007\n2,2,007,NA\n3,1234.25,NA,New York\n",
    "no header": CLEAN.partition("\n")[2],
    "spaces": 'Zoë 007 1.5\n# a remark\n007 NA 2\nNA "New York" 1234.25\n',
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode("utf-16")),
    "xz": lzma.compress(CLEAN.encode()),
    "zip": zipped(CLEAN),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_read_as_the_clean_file(form, write):
    assert edges_of(lapbtw.read(write("g.csv", SAVED_FORMS[form]))) == EDGES


@pytest.mark.parametrize(
    ("text", "option", "settings", "m", "total"),
    [
        (CLEAN.encode("cp1252"), "--encoding", {"encoding": "cp1252"}, 3, 1237.75),
        ("from;to;weight\na;b;1,234\n", "--decimal", {"decimal": ","}, 1, 1.234),
        ("from;to;weight\na;b;1.234\n", "--decimal", {"decimal": ","}, 1, 1234),
        ("person,friend\na,b\nb,c\n", "--header", {"header": True}, 2, 2),
        ("x,y\na,b\nb,c\n", "--no-header", {"header": False}, 3, 3),
        ("from,to,year\na,b,1999\n", "--no-weights", {"weights": False}, 1, 1),
        ("caller,callee,calls\na,b,7\n", "--weights", {"weights": True}, 1, 7),
        ("day,a,b,calls\nMon,x,y,7\n", "--columns", {"columns": ["a", "b", "calls"]}, 1, 7),
        ("1 2 5 1999\n2 3 6 2001\n", "--columns", {"columns": [1, 2, 3]}, 2, 11),
        ("day,p,q\n3,a,b\n1,b,c\n", "--columns", {"columns": ["p", "q"]}, 2, 2),
        ("e 1 2\ne 2 3\n", "--columns", {"columns": [2, 3]}, 2, 2),
        ("0,1,2\n7,8,5\n8,9,2\n", "--header", {"header": True}, 2, 7),
        ("1,1,0\n1,1,1\n0,1,1\n", "--format matrix", {"format": "matrix"}, 2, 2),
        ("0,1,2,3\n1,0,4,0\n2,4,0,0\n3,0,0,0\n", "--header", {"header": True}, 1, 1),
        (",9,4\n9,,0\n4,0,\n", "--no-header", {"header": False, "weights": True}, 2, 13),
        ("0,1\na,b\nb,c\n", "--header", {"header": True}, 2, 2),
        ("4,3\n0,1\n1,2\n2,3\n", "--header", {"header": True}, 3, 3),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "--format matrix", {"format": "matrix"}, 2, 2),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "--format matrix", {"format": "matrix"}, 2, 2),
        ("1,2,1,5\n2,3,1,6\n3,4,2,7\n4,5,1,8\n", "--columns", {"columns": [1, 2, 3]}, 4, 5),
        ("3 2\n1 2\n1 3\n", "--format lap", {"format": "lap"}, 2, 2),
        ("0,1,0\n1,0,1\n0,1,0\n", "--format matrix", {"format": "matrix"}, 2, 2),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(text, option, settings, m, total, write):
    path = write("g.txt", text)
    with wording_for_command(), pytest.raises(lapbtw.InputError, match=option):
        lapbtw.read(path)
    with pytest.raises(lapbtw.InputError, match=f"{next(iter(settings))}=") as caught:
        lapbtw.read(path)
    assert "--" not in caught.value.cause
    graph = lapbtw.read(path, **settings)
    assert (graph.m, graph.weights.sum()) == (m, total)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("from,to,weight\na,b,1\nb,c,\n", 3, "the weight is missing"),
        ("from,to,weight\na,b,1\nb,c,-2\n", 3, "negative"),
        ("from,to,weight\na,b,1\nb,c,2,5\n", 3, "expected 3 cells"),
        ("from,to\na,b\n\nc,\n", 4, "an end of the edge is missing"),
        ("to,weight\na,1\n", 1, "cannot tell the ends"),
        ("from,to\na,b\nfrom,to\n", 3, "the header is repeated"),
        ('from,to\na,"b\n', 2, "bad quotes"),
    ],
)
def test_a_bad_row_is_named(text, line, cause, write):
    with pytest.raises(lapbtw.InputError, match=cause) as caught:
        lapbtw.read(write("g.csv", text))
    assert caught.value.line == line


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,5,\nb,5,0,2\nc,,2,0\n",
        "Flows\nstation;a;b;c\nc;;2;-\na;-;5;\nb;5;-;2\n",
        "a b c\na 0 5 0\nb 5 0 2\nc 0 2 0\n",
    ],
)
def test_labelled_matrices(text, write):
    graph = lapbtw.read(write("g.csv", text), weights=True)
    assert edges_of(graph) == {frozenset("ab"): 5, frozenset("bc"): 2}


@pytest.mark.parametrize("last", ["5 4000", "5 007", "5 +7", "5 1.5", "5 x"])
def test_a_long_list_reads_as_a_short_one_does(last, write):
    graph = lapbtw.read(write("g.txt", "".join(f"{v} {v + 1}\n" for v in range(3000)) + last))
    assert graph.n == 3002
    assert str(graph.labels[-1]) == last.split()[1]


def test_hashtags_are_labels_in_a_csv_file(write):
    assert lapbtw.read(write("g.csv", "from,to\n#cats,#dogs\n")).labels == ("#cats", "#dogs")


@pytest.mark.parametrize("other", ["Zoe\u0308 B", "zoë b", "Zoë\xa0B", "ZoëB"])
def test_labels_that_look_alike_are_pointed_out(other, write):
    graph = lapbtw.read(write("g.csv", f"from,to\nZoë B,x\nx,{other}\n"))
    assert graph.n == 3
    assert "look alike" in graph.notes[0]


@pytest.mark.parametrize(
    ("text", "n", "m", "total"),
    [
        ("a,b\nb,c\n", 3, 2, 2),
        ("a,b\na,c\nb,c\n", 3, 3, 3),
        ("1,2\n# a second part, added later\n2,3\n3,4\n", 4, 3, 3),
        ("1 2 # first\n2 3\n", 3, 2, 2),
        ('a b {"weight":3}\nb c {"weight": 4}\n', 3, 2, 7),
        ("| from | to |\n|---|---|\n| a | b |\n", 2, 1, 1),
    ],
)
def test_short_lists_are_not_mistaken_for_something_else(text, n, m, total, write):
    graph = lapbtw.read(write("g.txt", text))
    assert (graph.n, graph.m, graph.weights.sum()) == (n, m, total)


@pytest.mark.parametrize("text", ["1,2\n2,3\n3,4x\n", "1,2\n#2,3\n3,4\n"])
def test_stray_text_among_numbers_is_pointed_out(text, write):
    assert "most labels are whole numbers" in lapbtw.read(write("g.csv", text)).notes[0]
