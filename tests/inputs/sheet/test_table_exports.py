"""Tables as pandas, R, NumPy and spreadsheets write them, and as people annotate them."""

import pandas as pd
import pytest

import lapbtw

EDGES = [("saw", "drill", 5), ("drill", "paint", 2), ("paint", "pack", 7), ("saw", "pack", 1)]
EDGES.append(("lathe", "saw", 3))
FRAME = pd.DataFrame(EDGES, columns=["Dept A", "Dept B", "Trips"])
GROUPS = FRAME.groupby(["Dept A", "Dept B"]).Trips.sum()
PIVOT = FRAME.pivot_table("Trips", "Dept A", "Dept B", "sum")
PATH = [(1, 2, 5), (2, 3, 2), (3, 4, 7)]


def edges_of(graph):
    pairs = ([graph.labels[v] for v in edge] for edge in graph.edges.tolist())
    edges = named((*pair, w) for pair, w in zip(pairs, graph.weights.tolist(), strict=True))
    assert graph.n == len(set().union(*edges))
    return edges


def named(edges):
    return {frozenset((u, v)): w for u, v, w in edges}


def typed(pattern):
    return "".join(pattern.format(*edge) + "\n" for edge in EDGES)


EXPORTS = {
    "a sorted frame": FRAME.sort_values("Trips").to_csv(),
    "a sorted frame, printed": FRAME.sort_values("Trips").to_string(),
    "an index without a header": FRAME.to_csv(header=False),
    "a series without a name": GROUPS.rename(None).to_csv(),
    "a pivot that is square by chance": PIVOT.to_csv(),
    "a pivot, printed": PIVOT.to_string(),
    "a pivot with two headers": FRAME.pivot_table(["Trips"], "Dept A", "Dept B").to_csv(),
    "Excel's blanks": PIVOT.reindex([*PIVOT.index, "(blank)"]).to_csv(),
    "remarks beside a pivot": PIVOT.assign(Notes=["ask", "", "", ""]).to_csv(),
    "a year above the weights": "Start,End,2031\n" + typed("{},{},{}"),
    "a dated title": "Flows,Rev C,2031\n\n" + typed("{},{},{}"),
    "counts in words": "Nodes,5\nEdges,5\n" + typed("{},{},{}"),
    "an average": typed("{},{},{}") + "Average,,3.6\n",
    "a page number": typed("{},{},{}") + "\nPage,1,2\n",
    "hyphens": typed("{}-{} {}"),
    "colons": typed("{},{}: {}"),
    "bullets": typed("- {} -> {}: {}"),
    "weights on arrows": typed("{0} --{2}--> {1}"),
    "euros": typed("{} {} {},00 €"),
    "remarks": typed("{} {} {} // checked"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_is_read(name, write):
    assert edges_of(lapbtw.read(write("flows.txt", EXPORTS[name]), weights=True)) == named(EDGES)


def test_merged_cells_of_groups_are_filled(tmp_path):
    GROUPS.to_excel(tmp_path / "groups.xlsx")
    assert edges_of(lapbtw.read(tmp_path / "groups.xlsx", weights=True)) == named(EDGES)


def test_alignment_keeps_labels_with_spaces_whole(write):
    edges = [("Goods in", "Paint shop", 5), ("Paint shop", "Bay 2", 2)]
    text = pd.DataFrame(edges, columns=["from", "to", "weight"]).to_string()
    assert edges_of(lapbtw.read(write("flows.txt", text))) == named(edges)


@pytest.mark.parametrize(
    "text",
    [
        "[[0 5 0 0]\n [5 0 2 0]\n [0 2 0 7]\n [0 0 7 0]]\n",
        "  [,1] [,2] [,3] [,4]\n[1,] 0 5 0 0\n[2,] 5 0 2 0\n[3,] 0 2 0 7\n[4,] 0 0 7 0\n",
        "1,0,5,0,0\n2,5,0,2,0\n3,0,2,0,7\n4,0,0,7,0\n",
        "1 to 2 5\n2 to 3 2\n3 to 4 7\n",
        "1->2: 5, 2->3: 2, 3->4: 7\n",
    ],
)
def test_a_numbered_path(text, write):
    assert edges_of(lapbtw.read(write("path.txt", text), weights=True)) == named(PATH)


@pytest.mark.parametrize(
    "text",
    [
        "From,To\n1,2\n2,3\nTotal,2\n",
        "From,To\n1,2\n2,3\nPrepared by,Ann\n",
        "From,To\n1,2\n2,3\n\nAuthor,Ann\nDate,1 May 2031\n",
        "Revision,3\n1,2\n2,3\n",
    ],
)
def test_a_caption_is_no_edge(text, write):
    graph = lapbtw.read(write("path.csv", text))
    assert graph.labels == (1, 2, 3)
    assert "skipped" in graph.notes[0]


def test_a_cross_beside_ticks_is_no_edge(write):
    graph = lapbtw.read(write("marks.csv", ",p,q,r\np,,✓,✗\nq,✓,,✓\nr,✗,✓,\n"))
    assert graph.edges.tolist() == [[0, 1], [1, 2]]


def test_a_tag_before_the_ends_is_settled_by_columns(write):
    path = write("tagged.txt", "e 1 2\ne 2 3\ne 3 4\ne 4 1\n")
    with pytest.raises(lapbtw.InputError, match="columns="):
        lapbtw.read(path)
    assert lapbtw.read(path, columns=[2, 3]).m == 4
