"""Titles and closing rows that have the shape of an edge."""

import pandas as pd
import pytest

from lapbtw import Graph, InputError, read

EDGES = "kiln glaze 3\nglaze shelf 8\nshelf kiln 2\nwheel kiln 4\n"


def figures(graph):
    return graph.n, graph.m, graph.weights.sum()


def warned(graph):
    return " ".join(note for note in graph.notes if note.startswith("warning: "))


@pytest.mark.parametrize(
    "text", ["Pottery moves 2029\n" + EDGES, "Pottery week 12\n1 2 3\n2 3 8\n3 1 2\n4 1 4\n"]
)
def test_a_likely_title_is_refused(text, write):
    with pytest.raises(InputError, match=r"Pottery.*may be a title"):
        read(write("t.txt", text))
    assert read(write("t.txt", text), header=False).m == 5


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Pottery week 12\n" + EDGES, "Pottery week"),
        (EDGES + "Whole shop 17\n", "Whole shop"),
        (EDGES + "All All 4\n", "All All"),
        ("1 2\n2 3\n3 4\n0 0\n", "0 0"),
        ("1 2\n2 3\n3 4\n999 999\n", "999 999"),
        (EDGES + "* * 17\n", "* *"),
    ],
)
def test_a_row_that_stands_apart_gets_a_warning(text, shown, write):
    assert shown in warned(read(write("t.txt", text)))


@pytest.mark.parametrize(
    "closing",
    [
        "All All 17",
        "(all) (all) 17",
        "Overall total 17",
        "total total 17",
        "kiln All 3\nAll glaze 3\nAll All 17",
    ],
)
def test_a_closing_row_that_adds_up_is_skipped(closing, write):
    graph = read(write("t.txt", f"{EDGES}{closing}\n"))
    rows = [(u, v, int(w)) for u, v, w in map(str.split, (EDGES + closing).splitlines())]
    framed = Graph.from_edges(pd.DataFrame(rows, columns=["from", "to", "weight"]))
    assert figures(graph) == figures(framed) == (4, 4, 17)
    assert "skipped" in " ".join(graph.notes)


def test_a_total_after_its_weight_is_skipped(write):
    text = "weight,from,to\n5,a,b\n2,b,c\n7,Total,Total\n"
    assert figures(read(write("t.csv", text))) == (3, 2, 7)


@pytest.mark.parametrize("n", [5, 4000])
def test_an_end_mark_is_skipped(n, write):
    text = "".join(f"{at} {at + 1}\n" for at in range(1, n))
    graph = read(write("t.txt", text + "-1 -1\n"))
    assert graph.n == n
    assert "end mark" in warned(graph)


@pytest.mark.parametrize(
    "text",
    [EDGES + "office office 0\n", "ann bob 1\ncyd dan 2\neve fay 3\n", EDGES + "All kiln 17\n"],
)
def test_other_rows_get_no_warning(text, write):
    assert not warned(read(write("t.txt", text)))


def test_a_frames_total_that_does_not_add_up_gets_a_warning():
    rows = [("a", "b", 5), ("b", "c", 2), ("Total", "Total", 9)]
    assert "Total" in warned(Graph.from_edges(pd.DataFrame(rows, columns=["from", "to", "w"])))
    cells = [[0, 5, 0], [5, 0, 2], [0, 2, 0], [9, 9, 9]]
    frame = pd.DataFrame(cells, index=[*"abc", "Total"], columns=[*"abc"])
    assert "Total" in warned(Graph.from_matrix(frame, weights=True))


def test_a_total_above_further_figures_gets_a_warning(write):
    graph = read(write("t.txt", EDGES + "Total moves 17\nMean moves 4.25\n"))
    assert "'Total moves 17' is read as an edge" in warned(graph)


@pytest.mark.parametrize("name", ["All", "Total", "Total Quality"])
def test_a_vertex_of_an_adjacency_matrix_may_be_named_like_a_total(name):
    labels = [*"abc", name]
    cells = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0]]
    graph = Graph.from_matrix(pd.DataFrame(cells, index=labels, columns=labels))
    assert (graph.n, graph.m, warned(graph)) == (4, 3, "")
