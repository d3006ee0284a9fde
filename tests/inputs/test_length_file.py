import pandas as pd
import pytest

from lapbtw import Graph, InputError
from lapbtw.errors import wording_for_command
from lapbtw.inputs.arguments import as_graph
from lapbtw.inputs.length_file import LengthFile
from lapbtw.inputs.options import ReadOptions


@pytest.fixture
def lengths_in(write):
    def read(content, labels=("saw", "drill", "Köln"), **options):
        table = LengthFile.open(write("lengths.csv", content), ReadOptions(**options))
        return table.attach(Graph.from_edges([], labels=labels)).lengths.tolist()

    return read


@pytest.mark.parametrize(
    "content",
    [
        "saw,4\ndrill,1.5\nKöln,2\n",
        "Machine,Width\nKöln,2\nsaw,4\ndrill,1.5",
        "Machine,Width\nsaw,4\ndrill,1.5\nKöln,2\nTotal,7.5\n",
        "\ufeffMachine;Width\r\nsaw;4\r\ndrill;1,5\r\nKöln;2\r\n;\r\n",
        "Machine\tWidth\nsaw\t4\ndrill\t1.5\nKöln\t2\n".encode("utf-16"),
        'saw,4\ndrill,"1,5"\nKöln,2\n',
        "# metres\nsaw 4\ndrill  1.5\nKöln 2\n",
        "saw 4,0\ndrill 1,5\nKöln 2,0\n",
        "Widths in hall 2\n\nMachine,Width\nsaw,4\ndrill,1.5\nKöln,2\n",
        "Width (m),Machine\n4,saw\n1.5,drill\n2,Köln\n",
        "Note,Machine,Width,Hall\nnew,saw,4\n,drill,1.5,B\n,Köln,2,A\n",
        ",0\nsaw,4\ndrill,1.5\nKöln,2\n",
        ",machine,width\n0,saw,4\n1,drill,1.5\n2,Köln,2\n",
    ],
)
def test_dialects(content, lengths_in):
    assert lengths_in(content) == [4, 1.5, 2]


def test_the_labels_settle_doubts(lengths_in):
    assert lengths_in("bay 1,5\nbay 2,5\n", ["bay 1", "bay 2"]) == [5, 5]
    assert lengths_in("node,size\nnode,3\n'=a,2\n", ["=a", "node"]) == [2, 3]
    assert lengths_in("length,vertex\n2,1\n3,2\n1,3\n", range(1, 4)) == [2, 3, 1]


def test_numbered_vertices_may_be_written_as_floats(lengths_in):
    assert lengths_in("2.0,5\n1.0,4\n", range(1, 3)) == [4, 5]
    assert lengths_in("id,depth,width\n2,1.0,5\n1,2.0,4\n", range(1, 3)) == [4, 5]


def test_a_file_and_a_series_skip_the_same_total(write):
    series = pd.Series({"drill": 1.5, "saw": 4, "Summe": 5.5})
    graph = Graph.from_edges([("saw", "drill")])
    of_file = LengthFile.open(write("l.csv", series.to_csv()), ReadOptions()).attach(graph)
    for each in (of_file, as_graph(graph, series), as_graph(graph, series.to_dict())):
        assert each.lengths.tolist() == [4, 1.5]
        assert each.notes == ("in the lengths, the last row, 'Summe', is skipped",)
    assert as_graph([("saw", "Summe"), ("saw", "drill")], series).lengths.tolist() == [4, 5.5, 1.5]


def test_options_settle_the_rest(lengths_in):
    content = "saw;1,500\ndrill;1\nKöln;2\n".encode("cp1252")
    assert lengths_in(content, encoding="cp1252", decimal=",") == [1.5, 1, 2]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("saw,4\ndrill,1\n", None, "no length for 1 vertex, first 'Köln'"),
        ("saw,4\ndrill,1\nsaw,4\n", 3, "vertex 'saw' is repeated"),
        ("Saw,4\ndrill,1\nKöln,2\n", 1, "'Saw' is not a vertex; did you mean 'saw'"),
        ("saw,4\ndrill,1\nKöln,2\noffice,3\n", 4, "not a vertex .* joins it to itself"),
        ("saw,4\ndrill,-1\nKöln,2\n", 2, "vertex 'drill': the length is -1, and must be positive"),
        ("saw,4\ndrill,\nKöln,2\n", 2, "vertex 'drill': the length is missing"),
        ("saw,4\ndrill,inf\nKöln,2\n", 2, "vertex 'drill': the length is infinite"),
        ("saw,TRUE\ndrill,1\nKöln,2\n", 1, "vertex 'saw': the length is 'TRUE', not a number"),
        ("saw,4\ndrill,1,5\nKöln,2\n", 2, "quote cells that have a comma"),
        ("saw,4\n,1\nKöln,2\n", 2, "expected a vertex and its length"),
        ("saw;1,500\ndrill;1\nKöln;2\n", 1, "say --decimal"),
        ("saw,4\ndrill,1\nKöln,2\n".encode("cp1252"), 3, "--encoding"),
        ("4\n1\n2\n", 1, "expected a vertex and its length, found '4'"),
        ("machine,length,width\nsaw,4,1\n", 1, "cannot tell which .* is the length"),
        ("machine,next,width\nsaw,drill,1\n", None, "cannot tell which .* is the vertex"),
        ("", 1, "empty"),
    ],
)
def test_errors_name_file_line_and_cause(content, line, cause, lengths_in):
    with wording_for_command(), pytest.raises(InputError, match=cause) as caught:
        lengths_in(content)
    assert caught.value.file.endswith("lengths.csv")
    assert caught.value.line == line
