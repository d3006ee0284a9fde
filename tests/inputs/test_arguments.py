import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lapbtw import Graph, InputError, cost
from lapbtw.inputs.arguments import as_graph, as_permutation

PATH = Graph.from_edges([("a", "b"), ("b", "c")])


def test_every_kind_of_input_gives_the_same_edges(write):
    file = write("path.lap", "3 2\n1 2\n2 3\n")
    network = nx.path_graph(3)
    matrix = nx.to_scipy_sparse_array(network)
    for source in (
        PATH,
        file,
        str(file),
        network,
        network.edges,
        matrix,
        sparse.lil_matrix(matrix),
    ):
        assert as_graph(source).edges.tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    ("kind", "weight"), [(nx.Graph, 3), (nx.DiGraph, 5), (nx.MultiGraph, 5), (nx.MultiDiGraph, 5)]
)
def test_networkx_graphs_keep_their_nodes_and_weights(kind, weight):
    network = kind()
    network.add_node("alone")
    network.add_weighted_edges_from([((0, 0), "b", 2), ("b", (0, 0), 3)])
    graph = as_graph(network)
    assert graph.labels == ("alone", (0, 0), "b")
    assert graph.weights.tolist() == [weight]


def test_networkx_weights_must_be_on_every_edge_or_none():
    with pytest.raises(InputError, match="weight is missing"):
        as_graph(nx.Graph([(0, 1, {"weight": 2}), (1, 2)]))


@pytest.mark.parametrize("kind", [np.array, pd.DataFrame])
def test_a_dense_table_is_ambiguous(kind):
    with pytest.raises(InputError, match=r"Graph\.from_matrix or Graph\.from_edges"):
        as_graph(kind([[0, 1], [1, 0]]))


def test_labels_become_indices():
    permutation = as_permutation(PATH, iter(["c", "a", "b"]))
    assert (permutation.tolist(), permutation.dtype) == ([2, 0, 1], np.intp)


@pytest.mark.parametrize(
    ("order", "message"),
    [
        (["a", "x", "c"], "position 1 of the order: 'x' is not a vertex"),
        (["a", ["b"], "c"], "is not a vertex"),
        (["a", "b", "a"], "position 2 of the order: vertex 'a' is repeated"),
        (["a", "c"], "misses 1 vertex, first 'b'"),
        ({"a", "b", "c"}, "not set"),
        ("abc", "not str"),
        (None, "not NoneType"),
    ],
)
def test_an_order_must_name_each_vertex_once(order, message):
    with pytest.raises(InputError, match=message):
        as_permutation(PATH, order)


def test_a_dataframes_columns_are_found_by_name():
    table = pd.DataFrame({"Weight": [2, 3], "note": ["", ""], "To": ["b", "c"], "From": ["a", "b"]})
    assert cost(Graph.from_edges(table), ["b", "a", "c"]) == 2 + 3 * 2


def test_a_labelled_matrix_may_have_its_columns_in_another_order():
    table = pd.DataFrame({"c": [0, 2, 0], "a": [0, 5, 0], "b": [5, 0, 2]}, index=["a", "b", "c"])
    assert cost(Graph.from_matrix(table, weights=True), ["a", "b", "c"]) == 7
