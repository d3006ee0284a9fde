import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

from lapbtw import Graph, InputError
from lapbtw.inputs.arguments import as_graph

CELLS = np.array([[0, 5, 0], [5, 0, 2], [0, 2, 0]])
FRAME = pd.DataFrame(CELLS, index=list("abc"), columns=list("abc"))
LOG = pd.DataFrame({"x": list("aaaaabb"), "y": list("bbbbbcc"), "n": 1})


def triples(graph):
    pairs = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return sorted((*sorted((graph.labels[u], graph.labels[v])), w) for (u, v), w in pairs)


def test_padding_makes_no_edges():
    path = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(4, 4))
    block = (path + 2 * sparse.eye_array(4)).tocsr()
    grid = sparse.kron(sparse.eye_array(4), block, "bsr") + sparse.kron(path, np.eye(4), "bsr")
    assert as_graph(grid).m == as_graph(grid.tobsr((4, 4))).m == as_graph(grid.todia()).m == 24
    assert "eliminate_zeros" in as_graph(grid.tobsr((4, 4)).tocsr()).notes[1]


def test_ignored_values_that_differ_get_a_warning():
    graph = Graph.from_matrix(CELLS)
    assert not graph.weighted
    assert graph.notes[1].startswith("warning: ")
    assert "Graph.from_matrix(matrix, weights=True)" in graph.notes[1]
    assert not any("warning" in note for note in Graph.from_matrix(9 * np.eye(3) - 1).notes)


@pytest.mark.parametrize(
    "frame",
    [
        FRAME[list("cab")],
        FRAME.replace(0, np.nan),
        FRAME.astype("Int64").replace(0, pd.NA),
        FRAME.reset_index(drop=True),
        FRAME.reset_index(),
        FRAME.iloc[:2],
        pl.DataFrame(FRAME.reset_index().to_dict("list")),
        pl.DataFrame(FRAME.to_dict("list")),
        pd.crosstab(LOG.x, LOG.y),
        pd.crosstab(LOG.x, LOG.y, margins=True),
        LOG.pivot_table(index="x", columns="y", values=["n"], aggfunc="sum"),
    ],
)
def test_rows_and_columns_are_matched_by_label(frame):
    assert triples(Graph.from_matrix(frame, weights=True)) == [("a", "b", 5), ("b", "c", 2)]


def test_labels_rename_the_rows_after_the_columns_are_matched():
    graph = Graph.from_matrix(FRAME[list("cab")], weights=True, labels="xyz")
    assert triples(graph) == [("x", "y", 5), ("y", "z", 2)]


def test_a_frames_own_labels_choose_the_order_of_the_vertices():
    graph = Graph.from_matrix(pd.crosstab(LOG.x, LOG.y), weights=True, labels="dcba")
    assert (graph.labels, triples(graph)) == (tuple("dcba"), [("a", "b", 5), ("b", "c", 2)])


@pytest.mark.parametrize(
    "matrix",
    [
        np.ma.masked_equal(np.where(CELLS, CELLS, 99), 99),
        np.where(CELLS, CELLS, np.nan),
        [[None, 5, None], [None, None, 2], [None, None, None]],
    ],
)
def test_blank_cells_are_no_edges(matrix):
    graph = Graph.from_matrix(matrix, weights=True)
    assert triples(graph) == [(0, 1, 5), (1, 2, 2)]
    assert "blank cells" in graph.notes[1]


def test_a_dense_table_is_taken_where_it_is_not_in_doubt():
    path = np.eye(5, k=1, dtype=int)
    for source in (path, path.tolist(), pd.DataFrame(path), np.argwhere(path)):
        assert triples(as_graph(source)) == [(v, v + 1, 1) for v in range(4)]
    assert triples(as_graph(FRAME > 0)) == [("a", "b", 1), ("b", "c", 1)]
    with pytest.raises(InputError, match="weights=True"):
        as_graph(FRAME)
