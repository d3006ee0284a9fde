from contextlib import suppress
from random import Random

import pytest

from lapbtw import Graph, InputError, solve
from lapbtw.inputs.order_file import _entries, read_order
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.outputs.order import write_order

GRAPH = Graph.from_edges([], labels=range(1, 4))


@pytest.mark.parametrize("order", [[3, 1, 2], ["007", "New York", "Köln"], []])
def test_an_order_round_trips(tmp_path, order):
    graph = Graph.from_edges([], labels=order)
    write_order(tmp_path / "order.txt", solve(graph))
    assert read_order(tmp_path / "order.txt", Graph.from_edges([], labels=sorted(order))) == order


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("0\n1\n2\n", 1, "'0' is not a vertex; they are numbered 1 to 3"),
        ("1\n\n2\n1\n", 4, "vertex 1 is repeated"),
        ("2\n", None, "misses 2 vertices, first 1"),
    ],
)
def test_errors_name_file_line_and_cause(write, text, line, cause):
    path = write("order.txt", text)
    with pytest.raises(InputError, match=cause) as caught:
        read_order(path, GRAPH)
    assert (caught.value.file, caught.value.line) == (str(path), line)


def test_a_slip_gets_the_nearest_label(write):
    with pytest.raises(InputError, match="did you mean 'drill'"):
        read_order(write("order.txt", "saw\ndril\n"), Graph.from_edges([("saw", "drill")]))


NUMBERED = Graph.from_edges([], labels=range(1, 5))
NAMED = Graph.from_edges([], labels=["saw", "goods in", "a, b", "=1"])


@pytest.mark.parametrize(
    "text",
    [
        "vertex,position\n1,2\n2,3\n3,1\n4,4\n",
        "Rank;Node ID\n3;2\n1;3\n2;1\n4;4\n",
        "vertex\torder\n1\t1\n2\t2\n3\t0\n4\t3\n",
        "position,order\n1,3\n2,1\n3,2\n4,4\n",
        "vertex,position\n1,20\n2,30\n3,10\n4,40\n",
        "vertex,centre\n1,2.5\n2,4\n3,1\n4,7\n",
        "Best layout\n\nposition,vertex\n1,3\n2,1\n3,2\n4,4\n",
        ",position,vertex\n0,1.0,3.0\n1,2.0,1.0\n2,3.0,2.0\n3,4.0,4.0\n",
        "vertex,position\nname,(from left)\n1,2\n2,3\n3,1\n4,4\n",
        ",vertex\n2,3\n0,1\n1,2\n3,4\n",
        ",0\n0,3\n1,1\n2,2\n3,4\n",
        ",position\n1,2\n2,3\n3,1\n4,4\n",
        '"","x"\n"1",3\n"2",1\n"3",2\n"4",4\n',
        '"x"\n"1" 3\n"2" 1\n"3" 2\n"4" 4\n',
        '"vertex" "position"\n"1" 3 1\n"2" 1 2\n"3" 2 3\n"4" 4 4\n',
        "0 3\n1 1\n2 2\n3 4\n",
        "1 1\n2 2\n3 0\n4 3\n",
        "position,1,2,3,4\nvertex,3,1,2,4\n",
        "vertex\n3\n1\n2\n4\n",
        "0\n3\n1\n2\n4\n",
        "# order\n3.000e+00\n1.000e+00\n2.000e+00\n4.000e+00\n",
        "3 1 2 4\n",
        "3,1,2,4",
        "3 -> 1 -> 2 -> 4",
        "order        3 1 2 4\n",
        "[3. 1. 2. 4.]\n",
        "[1] 3 1 2\n[4] 4\n",
        "[3.0, 1.0, 2.0, 4.0]",
        '{"1": 1, "2": 2, "3": 0, "4": 3}',
        '[{"node": 1, "pos": 2}, {"node": 2, "pos": 3}, {"node": 3, "pos": 1}, '
        '{"node": 4, "pos": 4}]',
    ],
)
def test_layouts_of_numbers(write, text):
    assert read_order(write("order.csv", text), NUMBERED) == [3, 1, 2, 4]


@pytest.mark.parametrize(
    "text",
    [
        'Machine\ngoods in\n"a, b"\nsaw\n\'=1\n',
        'Maschine\ngoods in\n"a, b"\nsaw\n=1\n',
        'goods in, "a, b", saw, =1\n',
        "['goods in', 'a, b', 'saw', '=1']",
        'saw,3\ngoods in,1\n"a, b",2\n=1,4\n',
        ',0\nsaw,2\ngoods in,0\n"a, b",1\n=1,3\n',
        "id;name;width\n7;goods in;5\n9;a, b;2\n8;saw;3\n5;=1;4\n",
    ],
)
def test_layouts_of_names(write, text):
    assert read_order(write("order.csv", text), NAMED) == ["goods in", "a, b", "saw", "=1"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,3\n2,1\n3,2\n4,4\n", "cannot tell which column"),
        ("a,b\n1,3\n2,1\n3,2\n4,4\n", "cannot tell which column"),
        ("vertex,new\n1,2\n2,3\n3,1\n4,4\n", "cannot tell which column"),
        (",vertex\n1,1\n2,2\n0,3\n3,4\n", "cannot tell which column"),
        ("position\n2\n3\n1\n4\n", "or the position of each"),
        ("position,vertex\n1,3\n1,1\n2,2\n4,4\n", "position 1 is repeated"),
        ("position,vertex\n1,3\n2,1\n3,2\n", "misses 1 vertex"),
        (",x\n1,3\n2,1\n3,1\n4,4\n", "vertex 1 is repeated"),
        ("1,3\n2,1\n3,9\n4,4\n", "'9' is not a vertex"),
        ("3 1 2 5", "'5' is not a vertex"),
        ("5\n3\n1\n2\n4\n", "'5' is not a vertex"),
    ],
)
def test_a_doubt_or_a_fault_is_named(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_order(write("order.csv", text), NUMBERED)


def test_a_comma_between_two_labels_is_no_decimal_mark(write):
    assert read_order(write("order.csv", "1,0\n"), Graph.from_edges([(0, 1)])) == [1, 0]


def test_an_unknown_header_is_noted(write):
    notes = []
    assert read_order(write("order.txt", "Knoten\n3\n1\n2\n"), GRAPH, notes=notes) == [3, 1, 2]
    assert "'Knoten'" in notes[0]


@pytest.mark.parametrize("name", ["order.txt", "order.csv", "order.tsv", "order.json"])
def test_labels_that_look_like_more_round_trip(tmp_path, name):
    labels = ["position", "vertex", "1.0", "1", "a,b", '"q"', "[x]", "=1", "# c", "x y"]
    graph = Graph.from_edges([], labels=labels)
    result = solve(graph, initial=labels[::-1])
    write_order(tmp_path / name, result)
    assert read_order(tmp_path / name, graph) == labels[::-1]


def test_a_spreadsheet_is_read(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [("vertex", "position"), (1, 2), (2, 3), (3, 1)]:
        book.active.append(row)
    book.save(tmp_path / "order.xlsx")
    assert read_order(tmp_path / "order.xlsx", GRAPH) == [3, 1, 2]


def test_junk_gives_an_order_or_an_input_error():
    random, names = Random(0), VertexNames(GRAPH.labels)
    words = [*"0123,,;\n\n\n \"'[]{}#:", "vertex", "position", "1.0", "1e999", "nan", "²", "x"]
    for _ in range(600):
        source = Source("order", "".join(random.choices(words, k=random.randrange(16))).encode())
        with suppress(InputError):
            _entries(source, names, [])
