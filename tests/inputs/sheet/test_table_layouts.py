import random
import zipfile

import openpyxl
import pandas as pd
import pytest
from layouts import random_layout

import lapbtw
from lapbtw.inputs.formats import delimited
from lapbtw.inputs.length_file import LengthFile
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source

PATH = {frozenset("ab"): 5, frozenset("bc"): 2, frozenset("cd"): 7}
NUMBERED = {frozenset("12"): 5, frozenset("23"): 2, frozenset("34"): 7}
EDGES = [("a", "b", 5), ("b", "c", 2), ("c", "d", 7)]
TABLE = "From,To,Weight\na,b,5\nb,c,2\nc,d,7\n"
ROWS = "a,0,5,0,0\nb,5,0,2,0\nc,0,2,0,7\nd,0,0,7,0\n"


def parsed(text, **options):
    return delimited.parse(Source("table", text.encode()), ReadOptions(**options))


def edges_of(graph):
    pairs = (frozenset(str(graph.labels[v]) for v in edge) for edge in graph.edges.tolist())
    edges = dict(zip(pairs, graph.weights.tolist(), strict=True))
    assert graph.n == len(set().union(*edges))
    return edges


def test_a_random_layout_is_read_exactly_or_its_doubt_is_named():
    causes = []
    for seed in range(500):
        layout = random_layout(random.Random(seed))
        try:
            assert edges_of(parsed(layout.text(), weights=True)) == layout.edges, layout.text()
        except lapbtw.InputError as error:
            causes.append(error.cause)
    assert len(causes) < 15
    assert all("; " in cause or "is missing" in cause for cause in causes)


def test_a_damaged_layout_gives_a_graph_or_an_input_error():
    refused = 0
    for seed in range(600):
        rng = random.Random(seed)
        text = rng.choice([random_layout(rng).text(), rng.choice(list(NOTATIONS.values()))])
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            piece = rng.choice(["", "", "\n", "\n\n", "Total", "²", *',;\t "#-(){}>%0x'])
            text = text[:at] + piece + text[at + rng.choice([0, 1, 1, 9, 999]) :]
        options = rng.choice([{}, {"header": True}, {"header": False}, {"columns": [2, 1]}])
        try:
            parsed(text, format=rng.choice([None, None, "matrix", "edges"]), **options)
        except lapbtw.InputError:
            refused += 1
    assert 100 < refused < 550


NOTATIONS = {
    "arrows": "a -> b 5\nb -> c 2\nc -> d 7\n",
    "arrows with colons": "Flows\na->b: 5\nb->c: 2\nc->d: 7\n",
    "dashes": "a -- b [weight=5];\nb -- c [weight=2];\nc -- d [weight=7];\n",
    "tuples": "('a', 'b', 5)\n('b', 'c', 2)\n('c', 'd', 7)\n",
    "a list": "edges = [('a', 'b', 5), ('b', 'c', 2),\n  ('c', 'd', 7)]\n",
    "a dict": "{('a', 'b'): 5, ('b', 'c'): 2, ('c', 'd'): 7}",
    "edge data": "[('a', 'b', {'w': 5}), ('b', 'c', {'w': 2}), ('c', 'd', {'w': 7})]",
    "attributes": "a,b,{'flow': np.int64(5), 'k': 'x'}\nb,c,{'flow': 2}\nc,d,{'flow': 7}\n",
    "psql": " src | dst | w\n-----+-----+---\n a | b | 5\n b | c | 2\n c | d | 7\n(3 rows)\n",
    "mysql": "+---+---+\n|src|dst|w|\n+---+---+\n|a|b|5|\n|b|c|2|\n|c|d|7|\n+---+---+\n3 rows\n",
    "polars": "shape: (3, 3)\n┌───┬───┐\n│ src ┆ dst ┆ w │\n"
    "│ --- ┆ --- ┆ --- │\n│ str ┆ str ┆ i64 │\n"
    "╞═══╪═══╡\n│ a ┆ b ┆ 5 │\n│ b ┆ c ┆ 2 │\n│ c ┆ d ┆ 7 │\n└───┴───┘\n",
    "R": '"from" "to" "weight"\n"1" "a" "b" 5\n"2" "b" "c" 2\n"3" "c" "d" 7\n',
    "printed": str(pd.DataFrame(EDGES, columns=["source", "target", "weight"])),
    "index": pd.DataFrame(EDGES, columns=["p", "q", "weight"]).to_csv(),
    "index without names": pd.DataFrame([*EDGES, ("d", "d", 1)]).to_csv(),
    "dollars": "From,To,Cost\na,b,$5.00\nb,c,$2.00\nc,d,$7.00\n",
    "euros": "Von Halle;Nach Halle;Cost (€)\na;b;5,00 €\nb;c;2,00 €\nc;d;7,00 €\n",
    "decimal commas": "a b 5,0\nb c 2\nc d 7,0\n\n",
    "spaces and tabs": "a b\t5\nb c\t2\nc d\t7\n",
    "a count": "3\na b 5\nb c 2\nc d 7\n",
    "counts": "4 3\na b 5\nb c 2\nc d 7\n",
    "names in a comment": "# weight source target\n5 a b\n2 b c\n7 c d\n",
    "a total": TABLE + "Grand Total,,14\n",
    "a bare total": TABLE + ",,14\n",
    "subtotals": TABLE.replace("b,c", "a Total,,5\nb,c"),
    "a footer": TABLE + "\nCounted by the night shift\nConfidential\n",
    "another table": TABLE + "\nMachine,Area\na,12\nb,9\n",
    "remarks": "From,To,Weight,\na,b,5,\nb,c,2,ask\nc,d,7,\n",
    "counted columns": "Part,1,2,3,4\n" + ROWS,
    "abbreviated columns": ",A1,B1,C1,D1\n" + ROWS,
    "capital columns": ",A,B,C,D\n" + ROWS,
    "From and To beside": ",,To\n,,a,b,c,d\nFrom," + ROWS[:-1].replace("\n", "\n,"),
    "a legend": ",a,b,c,d\n" + ROWS + "\na,saw\nb,drill\n",
    "foreign totals": ",a,b,c,d,Iša\na,0,5,0,0,5\nb,0,0,2,0,2\nc,0,0,0,7,7\n"
    "d,0,0,0,0,0\nIša,0,5,2,7,14\n",
    "PHYLIP": "4\na\nb 5\nc 0 2\nd 0 0 7\n",
    "NA": '"","a","b","c","d"\n"a",NA,5,NA,NA\n"b",NA,NA,2,NA\n"c",NA,NA,NA,7\n"d",NA,NA,NA,NA\n',
    "margins": pd.DataFrame(EDGES, columns=["p", "q", "w"])
    .pivot_table("w", "p", "q", "sum", margins=True)
    .to_csv(),
    "printed pivot": str(
        pd.DataFrame(EDGES, columns=["from", "to", "w"]).pivot_table("w", "from", "to")
    ),
}


@pytest.mark.parametrize("name", NOTATIONS)
def test_a_path_in_many_layouts(name):
    assert edges_of(parsed(NOTATIONS[name], weights=True)) == PATH


@pytest.mark.parametrize(
    "text",
    [
        "1.0 2.0 5.0\n2.000e+00 3.000e+00 2\n3 4 7\n",
        "source,target,weight\n1,2.0,5\n2,3.0,2\n3,4.0,7\n",
        "1 2\t5\n2 3\t2\n3 4\t7\n",
        ",5,0,0\n,,2,0\n,,,7\n",
        ",,,\n5,,,\n0,2,,\n0,0,7,\n",
        "4\n5 0 0\n2 0\n7\n",
        "0\n5 0\n0 2 0\n0 0 7 0\n",
        "[[0 5 0 0]\n [5 0 2 0]\n [0 2 0 7]\n [0 0 7 0]]\n",
        "0,5,0,0,5\n5,0,2,0,7\n0,2,0,7,9\n0,0,7,0,7\n5,7,9,7,28\n",
        '"X1" "X2" "X3" "X4"\n"1" 0 5 0 0\n"2" 5 0 2 0\n"3" 0 2 0 7\n"4" 0 0 7 0\n',
        "from,2,3,4\n1,5,,\n2,,2,\n3,,,7\n",
    ],
)
def test_a_numbered_path_in_many_layouts(text):
    graph = parsed(text, weights=True)
    assert edges_of(graph) == NUMBERED
    assert sorted(graph.labels) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("bay 1 -> bay 2\nbay 2 -> bay 3\n", ("bay 1", "bay 2", "bay 3")),
        ("p -> q -> r\n", ("p", "q", "r")),
        ("1-2\n2-3\n", (1, 2, 3)),
        ("gi|1 gi|2\ngi|2 gi|3\n", ("gi|1", "gi|2", "gi|3")),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ("(0, 0)", "(0, 1)", "(1, 1)")),
        ("Node1,Node2\nNode2,Node3\n", ("Node1", "Node2", "Node3")),
        ("add,carry\nsum,carry\n", ("add", "carry", "sum")),
        ("#,From,To\n8,p,q\n9,q,r\n", ("p", "q", "r")),
        ("Edition,3\nFrom,To\np,q\nq,r\n\nPrinted,2031-02-03\n", ("p", "q", "r")),
        ("From,To\np,q\nq,r\nTotal,2\n", ("p", "q", "r")),
        (",p,q,r\np,,X,\nq,X,,x\nr,,X,\n", ("p", "q", "r")),
        (",p,q,r\np,False,True,False\nq,True,False,True\nr,False,True,False\n", ("p", "q", "r")),
    ],
)
def test_unweighted_paths(text, labels):
    graph = parsed(text)
    assert (graph.labels, graph.edges.tolist(), graph.weighted) == (labels, [[0, 1], [1, 2]], False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("From,To\na,b\nb,c\nc,d\n\nMachine,Area\na,12\n", "'Machine Area' may be an edge"),
        (",a,b,c,dd\n" + ROWS, "'d' and 'dd'"),
        (",a,b,c,d\n" + ROWS + "Area,4,4,3,9\n", "'Area' may be a vertex"),
        ("5\n1 2\n3 4 7\n", "includes the diagonal"),
        (",a,b,c,d\n" + ROWS.replace("2,0,7", "2,0,X"), "'X', not a number"),
        ("From,To,Cost\na,b,$5\nb,c,€2\n", "another unit"),
        ("a -> b, c\nb -> c, d\n", "one vertex after the arrow"),
        ("[((0, 0), (0, 1)), ((0, 1), (1, 1))]", "labels that are tuples"),
    ],
)
def test_what_cannot_be_told_is_refused(text, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        parsed(text)


@pytest.mark.parametrize(
    ("text", "options", "weights", "note"),
    [
        (",a,b,c\na,0,5,0\nb,5,0,2\nc,0,2,0\n", {}, [1, 1], "warning: the matrix's values differ"),
        (",a,b,c\na,0,5,1\nb,5,0,2\nc,1,2,0\n", {}, [5, 1, 2], "every pair has one"),
        (",a,b,c\na,0,5,1\nb,5,0,2\nc,1,2,0\n", {"weights": False}, [1, 1, 1], "values ignored"),
        ("From/To,a,b,c\na,0,5,0\nb,5,0,2\nc,0,2,0\n", {}, [5, 2], "from-to chart"),
        ("From/To,a,b,c\na,0,5,0\nb,5,0,2\nc,0,0,0\n", {}, [10, 2], "add up"),
        (",a,b,c\na,0,5,0\nb,3,0,2\nc,0,0,0\n", {"weights": True}, [5, 2], "larger"),
        (",a,b,c\na,0,.3,0\nb,.3,0,.1\nc,0,.1,0\n", {"values": "distances"}, [0.3, 0.2], "0.3 - d"),
        ("a,b,4\nb,a,4\nb,c,9\na,c,6\n", {"values": "distances"}, [5, 3], "9 - d"),
        ("a,b,-4\nb,c,1\nb,a,4\n", {"values": "magnitudes"}, [8, 1], "weights added"),
        ("a,b\nb,c\nb,a\n", {"repeats": "sum"}, [2, 1], "as often as"),
        ("a b {'year': 1}\nb c {'year': 2}\n", {}, [1, 1], "'year'"),
        ("from,to,w\na,b,1\n# 2,b,4\n", {}, [1], "'# 2,b,4'"),
        ('from,to,w\na,b,"$1,200"\nb,c,$900\n', {}, [1200, 900], ""),
        ("from,to,w\na,b,12.5%\nb,c,7%\n", {}, [0.125, 0.07], ""),
    ],
)
def test_which_values_count(text, options, weights, note):
    graph = parsed(text, **options)
    assert graph.weights.tolist() == weights
    assert note in " ".join(graph.notes)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_each_sheet_of_a_workbook_is_a_graph(tmp_path):
    chart = [[None, "Flows"], [], [None, "From/To", 2, 3, 4], [None, 1, 5], [None, 2, None, 2]]
    chart.append([None, 3, None, None, 7.0])
    path = workbook(
        tmp_path / "w.xlsx", list=[("from", "to", "flow"), *EDGES], none=[], chart=chart
    )
    with pytest.raises(lapbtw.InputError, match=r"index=\.\.\.\): 1 for 'list', 2 for 'chart'"):
        lapbtw.read(path)
    assert edges_of(lapbtw.read(path, index=1)) == PATH
    assert edges_of(lapbtw.read(path, index=2)) == NUMBERED
    assert edges_of(lapbtw.read(path, "matrix", index=2)) == NUMBERED


@pytest.mark.parametrize("name", ["Lengths", "Widths", "machine size"])
def test_the_sheet_of_lengths_is_found_by_its_name(name, tmp_path):
    path = workbook(tmp_path / "w.xlsx", flows=[("a", "b", 1)], **{name: [("a", 2), ("b", 3)]})
    graph = LengthFile.open(path, ReadOptions()).attach(lapbtw.read(path, index=1))
    assert graph.lengths.tolist() == [2, 3]


@pytest.mark.parametrize("head", [",a,b,c", "Machine,a,b,c", "From/To,a,b,c", "From/To\n,a,b,c"])
def test_losing_a_direction_is_warned_of(head, write):
    graph = lapbtw.read(write("g.csv", f"{head}\na,,4,\nb,2,,1\nc,,,\n"), weights=True)
    is_warned = any(note.startswith("warning: only the larger") for note in graph.notes)
    expected = ([6, 1], False) if "From" in head else ([4, 1], True)
    assert (graph.weights.tolist(), is_warned) == expected


def test_a_formula_without_its_value_is_warned_of(tmp_path):
    path = workbook(tmp_path / "w.xlsx", chart=[[None, "a", "b"], ["a", 0, "=2+3"], ["b", 1, 0]])
    assert lapbtw.read(path).notes[0].startswith("warning: 1 cell")


def test_a_damaged_workbook_gives_an_input_error(tmp_path, write):
    data = workbook(tmp_path / "w.xlsx", list=EDGES).read_bytes()
    for end in (10, len(data) // 2, len(data) - 30):
        with pytest.raises(lapbtw.InputError):
            lapbtw.read(write("cut.xlsx", data[:end]))


def test_an_open_document_sheet(tmp_path):
    cell = '<t:table-cell o:value-type="{}" o:value="{}"><x:p>{}</x:p></t:table-cell>'
    rows = "".join(
        f"<t:table-row>{cell.format('string', 0, u)}{cell.format('string', 0, v)}"
        f"{cell.format('float', w, w)}</t:table-row>"
        for u, v, w in EDGES
    ).replace('"string" o:value="0"', '"string"')
    body = f'<o:body><o:spreadsheet><t:table t:name="S">{rows}</t:table></o:spreadsheet></o:body>'
    for short, prefix in {"t:": "table:", "o:": "office:", "x:": "text:"}.items():
        body = body.replace(short, prefix)
    with zipfile.ZipFile(tmp_path / "w.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content>{body}</office:document-content>"
        )
    assert edges_of(lapbtw.read(tmp_path / "w.ods")) == PATH
