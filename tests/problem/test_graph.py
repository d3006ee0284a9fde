import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lapbtw import Graph, InputError


def test_edges_are_canonical():
    graph = Graph.from_edges([(2, 0), (1, 1), (1, 0), (0, 2)])
    assert graph.edges.tolist() == [[0, 1], [0, 2]]
    assert graph.edges.dtype == np.uint32
    assert graph.edges.flags.c_contiguous
    assert graph.weights.tolist() == [1, 1]
    assert not graph.weighted
    assert graph.notes == ("1 loop dropped", "1 repeated edge merged: each edge counts once")


def test_arrays_are_read_only_even_after_pickling():
    graph = pickle.loads(pickle.dumps(Graph.from_edges([("a", "b", 2)])))
    assert graph.labels == ("a", "b")
    assert not graph.edges.flags.writeable
    assert not graph.weights.flags.writeable


def test_integer_labels_are_sorted_and_others_keep_their_order():
    assert Graph.from_edges([(7, 3), (3, -5)]).labels == (-5, 3, 7)
    assert Graph.from_edges([("z", (1, 2)), (0, "z")]).labels == ("z", (1, 2), 0)


def test_given_labels_may_include_isolated_vertices():
    graph = Graph.from_edges([("a", "c")], labels="cba")
    assert (graph.n, graph.edges.tolist()) == (3, [[0, 2]])


@pytest.mark.parametrize("edges", [[], np.empty((0, 2)), [(1, 1, 0.5)]])
def test_a_graph_may_have_no_edges(edges):
    graph = Graph.from_edges(edges)
    assert (graph.edges.shape, graph.weights.shape) == ((0, 2), (0,))


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ((2, 3), 5),
        ((2.0, True), 3),
        ((0.1, 0.2), 0.3),
        ((0.5, 0.5), 1),
        ((Decimal("0.1"), Fraction(1, 5)), 0.3),
        ((2**60 + 1, 2), 2**60 + 3),
        ((2**62, 2**62), 2.0**63),
        ((1 / 3, 1 / 7), 1 / 3 + 1 / 7),
        ((10**30, 0), 1e30),
    ],
)
def test_repeated_weights_add_up_exactly(weights, total):
    graph = Graph.from_edges([(0, 1, weights[0]), (1, 0, weights[1])])
    assert graph.weights.tolist() == [total]
    assert graph.weights.dtype == (np.int64 if isinstance(total, int) else np.float64)
    assert graph.notes == ("1 repeated edge merged: weights added",)


@pytest.mark.parametrize("table", [np.array, pd.DataFrame, iter])
def test_tables_have_one_edge_a_row(table):
    graph = Graph.from_edges(table([(5, 9, 0.5), (2, 5, 3)]))
    assert repr(graph.labels) == "(2, 5, 9)"
    assert graph.weights.tolist() == [3, 0.5]


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([(0, 1, -2)], r"edge 0, \(0, 1, -2\): the weight -2 is negative"),
        (np.array([[0, 1, 1], [1, 2, -2]]), "edge 1.*negative"),
        ([(0, 1, math.inf)], "infinite"),
        ([(0, 1, math.nan)], "missing"),
        ([(0, 1, 2), (1, 2)], "edge 1.*missing"),
        ([(0, 1, "2")], "not a real number"),
        ([(0, 1, 10**400)], "does not fit"),
        ([(0, 1, 1e308)], "overflow"),
        ([(0, 1, 1e308), (1, 0, 1e308)], "overflow"),
        ([(0, [1])], "not hashable"),
        ([(0, None)], "vertex is missing"),
        (pd.DataFrame([("a", "b"), ("b", pd.NA)]), "edge 1.*vertex is missing"),
        (["ab"], "expected"),
        ([(0, 1, 2, 3)], "expected"),
        ({0: 5}, "gives 0 the value 5"),
        (7, "not int"),
        (np.ones((4, 4)), "2 or 3 columns"),
    ],
)
def test_bad_edges_are_refused(edges, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(edges)


@pytest.mark.parametrize(
    ("labels", "message"),
    [([0], "not among the labels"), ([0, 1, 0], "repeated"), (range(10**12), "too large")],
)
def test_bad_labels_are_refused(labels, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges([(0, 1)], labels=labels)


def test_a_sparse_matrix_is_its_stored_pattern():
    graph = Graph.from_matrix(sparse.coo_array(([0, -4, 1], ([0, 2, 1], [1, 1, 1])), shape=(4, 4)))
    assert graph.labels == range(4)
    assert graph.edges.tolist() == [[0, 1], [1, 2]]
    assert not graph.weighted


@pytest.mark.parametrize("kind", [list, np.array, pd.DataFrame, sparse.csr_array])
def test_matrix_weights_are_the_larger_magnitude(kind):
    graph = Graph.from_matrix(kind([[9, -5, 0], [2, 0, 3], [0, 3, 0]]), weights=True)
    assert graph.weights.tolist() == [5, 3]
    assert "1 unsymmetric pair merged: larger magnitude kept" in graph.notes


def test_entries_at_one_place_add_up_before_the_magnitude_is_taken():
    matrix = sparse.coo_array(([0.3, -0.1], ([0, 0], [1, 1])), shape=(2, 2))
    assert Graph.from_matrix(matrix, weights=True).weights.tolist() == [0.2]


@pytest.mark.parametrize("value", [np.int8(-128), np.int64(-(2**63)), np.uint64(2**63), 3 + 4j])
def test_magnitudes_do_not_wrap_around(value):
    matrix = np.zeros((2, 2), dtype=type(value))
    matrix[0, 1] = value
    assert Graph.from_matrix(matrix, weights=True).weights.tolist() == [abs(complex(value))]


def test_a_dataframe_keeps_its_labels():
    frame = pd.DataFrame([[0, 1], [1, 0]], index=["x", "y"], columns=["x", "y"])
    assert Graph.from_matrix(frame).labels == ("x", "y")


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)), "square"),
        ([[0, 1], [1]], "table of numbers"),
        ([["a"]], "table of numbers"),
        ([[0, 1], [math.inf, 0]], r"entry \(1, 0\).*infinite"),
        (pd.DataFrame(np.eye(2), index=["x", "y"], columns=["y", "z"]), "same labels"),
        (sparse.coo_array((10**12, 10**12)), "too large"),
    ],
)
def test_bad_matrices_are_refused(matrix, message):
    with pytest.raises(InputError, match=message):
        Graph.from_matrix(matrix, weights=True)
