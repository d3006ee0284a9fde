"""Layouts that are refused, each with its cause."""

import numpy as np
import pytest

from lapbtw import InputError, read, solve

CHART = "From/To,kiln,glaze,shelf\nkiln,0,6,1\nglaze,2,0,5\nshelf,3,4,0\n"
SQUARE = "0 2 3 4\n2 0 5 6\n3 5 0 7\n4 6 7 0\n"


def ring(n, mark):
    return "".join(f"{at}{mark}{(at + 1) % n}{mark}{(at - 1) % n}\n" for at in range(n))


def chart_with(name, *cells):
    rows = zip(CHART.splitlines(), (name, *cells), strict=True)
    return "".join(f"{row},{cell}\n" for row, cell in rows) + "yard,1,0,0,\nbay,0,1,0,\n"


REFUSALS = {
    "TSPLIB": ("NAME : dale\nTYPE : TSP\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 5\nEOF\n", "TSPLIB"),
    "QAPLIB": (f"4\n\n{SQUARE}\n{SQUARE}", "QAPLIB"),
    "a column of distances": ("1.5\n2.5\n3\n4\n1\n2\n", "condensed"),
    "a row of distances": ("1.5,2.5,3,4,1,2\n", "condensed"),
    "a second table": (
        CHART + "\nFeet,p,q,r\nkiln,0,1,2\nq,1,0,1\nr,2,1,0\n",
        "Feet.*second table",
    ),
    "the same labels twice": (CHART + CHART.replace("From/To", "Feet"), "Feet.*second table"),
    "letters on a diagonal": (
        "Step,A,B,C,D\nmix,A,,,\npour,X,B,,\ndry,,X,C,\nfire,X,,X,D\n",
        "diag",
    ),
    "numbers on a diagonal": (",1,2,3,4\n1,1,,,\n2,X,2,,\n3,,X,3,\n4,X,,X,4\n", "diagonal"),
    "a column of sums": (chart_with("Sent", 7, 7, 7).replace(",\n", ",1\n"), "Sent.*figures"),
    "a column of ratios": (chart_with("In/out ratio", 0.7, 1.4, 0.9), "ratio.*figures"),
    "a blank first cell": (",5,2,8\n5,0,3,6\n2,3,0,4\n8,6,4,0\n", "blank first cell"),
    "lists with commas": (ring(6, ","), "adjlist"),
    "lists under a header": ("node;left;right\n" + ring(6, ";"), "adjlist"),
    "long lists": (ring(3000, ","), "adjlist"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_its_cause(name, write):
    text, cause = REFUSALS[name]
    with pytest.raises(InputError, match=cause):
        read(write("table.txt", text))


def test_condensed_distances_in_python():
    for vector in ([1.5, 2, 3, 4, 1, 2], np.arange(10.0)):
        with pytest.raises(InputError, match=r"condensed.*seriate"):
            solve(vector)


@pytest.mark.parametrize("labels", [(2, 0, 1), (10, 20, 30), (104, 230, 101)])
def test_numbers_that_are_unlike_the_cells_are_labels(labels, write):
    text = ",{0},{1},{2}\n{0},0,3,6\n{1},3,0,4\n{2},6,4,0\n".format(*labels)
    graph = read(write("t.csv", text), weights=True)
    assert (graph.labels, len(graph.notes)) == (labels, 1)


def test_lists_that_give_each_edge_once_get_a_warning(write):
    text = "".join(f"{at},{(at + 1) % 7},{(at + 2) % 7}\n" for at in range(7))
    assert any("adjacency lists" in note for note in read(write("t.csv", text)).notes)


def test_a_phylip_matrix_with_wrapped_rows_is_read(write):
    rows = zip(("Red kite", "Owl", "Wren", "Jay"), SQUARE.splitlines(), strict=True)
    text = "4\n" + "".join(f"{name:10}{row[:3]}\n  {row[4:]}\n" for name, row in rows)
    graph = read(write("birds.phy", text), weights=True)
    assert (graph.labels[0], graph.m, graph.weights.sum()) == ("Red kite", 6, 27)


def test_a_first_row_with_a_bad_cell_is_no_heading(write):
    text = "From/To,kiln,glaze,shelf,Total\nkiln,#REF!,6,1,7\nglaze,2,0,5,7\nshelf,3,4,0,7\n"
    assert read(write("t.csv", text.replace("#REF!", "0"))).n == 3
    with pytest.raises(InputError):
        read(write("t.csv", text))
