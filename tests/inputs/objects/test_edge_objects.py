from collections import Counter, namedtuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx

from lapbtw import Graph, InputError, cost, solve, solve_many, verify
from lapbtw.inputs.arguments import as_graph

ROWS = [("a", "b", 5), ("b", "c", 2), ("c", "d", 7), ("a", "d", 1)]
PAIRS = {(u, v): weight for u, v, weight in ROWS}
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "trips"])
NETWORK = nx.Graph([(u, v, {"weight": weight}) for u, v, weight in ROWS])
MULTI = nx.MultiGraph(NETWORK)


def weights(graph):
    ends = (tuple(sorted(graph.labels[at] for at in edge)) for edge in graph.edges)
    return dict(zip(ends, graph.weights.tolist(), strict=True))


def warnings(graph):
    return " ".join(note for note in graph.notes if note.startswith("warning: "))


def with_payloads(nodes, payload):
    network = rustworkx.PyGraph()
    network.add_nodes_from(nodes)
    network.add_edges_from([("abcd".index(u), "abcd".index(v), payload(w)) for u, v, w in ROWS])
    return network


WEIGHTED = {
    "dict of pairs": PAIRS,
    "dict of sets": {frozenset(pair): weight for pair, weight in PAIRS.items()},
    "items": Counter(PAIRS).items(),
    "most common": Counter(PAIRS).most_common(),
    "dict of dicts": nx.to_dict_of_dicts(NETWORK),
    "dict of keyed dicts": nx.to_dict_of_dicts(MULTI),
    "dict of weights": {"a": {"b": 5, "d": 1}, "b": {"c": 2}, "c": {"d": 7}},
    "dict of weighted lists": {"a": [("b", 5), ("d", 1)], "c": [("b", 2), ("d", 7)], "b": []},
    "dict of columns": FRAME.to_dict("list"),
    "dict of indexed columns": FRAME.to_dict(),
    "records": FRAME.to_dict("records"),
    "itertuples": list(FRAME.set_axis(["x", "y", "n"], axis=1).itertuples()),
    "named tuples": [namedtuple("Edge", "weight u v")(w, u, v) for u, v, w in ROWS],
    "structured array": FRAME.to_records(),
    "data": NETWORK.edges(data=True),
    "edge items": NETWORK.edges.items(),
    "multigraph data": MULTI.edges(data=True),
    "keys and data": MULTI.edges(keys=True, data=True),
    "listed keys and data": list(MULTI.edges(keys=True, data=True)),
    "keys and weight": MULTI.edges(keys=True, data="weight"),
    "frame": FRAME,
    "id and trips": FRAME.assign(id=range(4), trip_id=range(4)),
    "weight first": FRAME.iloc[:, [2, 0, 1]].set_axis(["weight", "u", "v"], axis=1),
    "unknown weight first": FRAME.iloc[:, [2, 0, 1]].set_axis(["n", "here", "there"], axis=1),
    "blank row": FRAME.reindex(range(5)),
    "one end in the index": FRAME.set_index("source"),
    "grouped series": FRAME.groupby(["source", "target"])["trips"].sum(),
    "grouped frame": FRAME.set_axis(["x", "p", "n"], axis=1).groupby(["x", "p"]).sum(),
    "stacked": FRAME.pivot(index="source", columns="target", values="trips").stack(),
    "counted pairs": pd.Series(list(Counter(PAIRS).elements())).value_counts(),
    "polars": pl.DataFrame(FRAME.to_dict("list")),
    "lazy polars": pl.LazyFrame(FRAME.to_dict("list")),
    "igraph": igraph.Graph.TupleList(ROWS, weights=True),
    "igraph from networkx": igraph.Graph.from_networkx(NETWORK),
    "rustworkx": with_payloads("abcd", float),
    "rustworkx dicts": with_payloads([{"name": v} for v in "abcd"], lambda w: {"weight": w}),
    "rustworkx from networkx": rustworkx.networkx_converter(NETWORK, keep_attributes=True),
}


@pytest.mark.parametrize("name", WEIGHTED)
def test_every_container_gives_the_same_weights(name):
    for graph in (as_graph(WEIGHTED[name]), Graph.from_edges(WEIGHTED[name])):
        assert weights(graph) == PAIRS
        assert not warnings(graph)


@pytest.mark.parametrize(
    "source",
    [
        MULTI.edges,
        MULTI.edges(),
        MULTI.edges("abcd", keys=True),
        nx.MultiDiGraph(list(PAIRS)).edges,
        nx.Graph(list(PAIRS)).edges(data=True),
        nx.to_dict_of_lists(NETWORK),
        FRAME.rename(columns={"trips": "id"}),
        FRAME.set_axis(["u", "v", "id"], axis=1),
        FRAME.assign(trips=np.nan),
        pd.Series(list(PAIRS)),
        with_payloads("abcd", lambda _: "road"),
    ],
)
def test_keys_and_identifiers_are_no_weights(source):
    graph = as_graph(source)
    assert (weights(graph), graph.weighted) == (dict.fromkeys(PAIRS, 1), False)


@pytest.mark.parametrize("names", ["weight here there", "id u v", "n node_a node_b"])
def test_numbered_ends_need_not_come_first(names):
    frame = pd.DataFrame([(7, 0, 1), (8, 1, 2)], columns=names.split())
    expected = [1, 1] if "id" in frame else [7, 8]
    assert weights(as_graph(frame)) == dict(zip([(0, 1), (1, 2)], expected, strict=True))


@pytest.mark.parametrize("names", ["v w x", "u v w", "id parent length", "key value count"])
def test_three_columns_are_otherwise_taken_in_order(names):
    frame = pd.DataFrame([(0, 1, 7), (1, 2, 8)], columns=names.split())
    assert weights(Graph.from_edges(frame)) == {(0, 1): 7, (1, 2): 8}


@pytest.mark.parametrize(
    ("source", "doubt"),
    [
        (nx.Graph([(0, 1, {"capacity": 3})]), "'capacity'"),
        (igraph.Graph([(0, 1)], edge_attrs={"flow": [3]}), "'flow'"),
        (FRAME.rename(columns={"trips": "km"}).assign(year=2020), "'km', 'year'"),
        (FRAME.rename(columns={"trips": "km"}).astype(str), "'km'"),
        (list(nx.MultiGraph([(0, 1), (0, 1)]).edges), "keys of a multigraph"),
        ([((0, 1), 0), ((0, 1), 1)], "(u, v, weight)"),
        ([[0, 5, 1], [5, 0, 2], [1, 2, 0]], "Graph.from_matrix"),
        ([(0, 1), (1, 0)], "Graph.from_matrix"),
    ],
)
def test_a_doubtful_reading_is_kept_with_a_warning(source, doubt):
    assert doubt in warnings(as_graph(source))


def test_a_square_of_edges_has_a_note_unless_it_is_plainly_edges():
    rows = [[0, 1, 5], [1, 2, 3], [0, 2, 1]]
    assert "Graph.from_matrix" in as_graph(rows).notes[0]
    assert as_graph(list(map(tuple, rows))).notes == Graph.from_edges(rows).notes == ()


def test_a_vertex_may_have_the_name_of_a_column():
    frame = pd.DataFrame([("v", "u", 2), ("w", "v", 3)], columns=["u", "v", "w"])
    assert weights(as_graph(frame)) == {("u", "v"): 2, ("v", "w"): 3}


def test_pairs_may_be_vertices():
    grid = nx.grid_2d_graph(2, 3)
    for source in (grid.edges, nx.to_dict_of_lists(grid), nx.to_dict_of_dicts(grid)):
        assert weights(as_graph(source)) == weights(as_graph(grid))
    assert Graph.from_edges([((0, 1), 5)], labels=[(0, 1), 5]).edges.tolist() == [[0, 1]]


def test_neighbours_keep_isolated_vertices_and_add_unequal_directions():
    graph = as_graph({"a": {"b": 2}, "b": {"a": 3}, "c": {}})
    assert (graph.labels, weights(graph)) == (("a", "b", "c"), {("a", "b"): 5})


def test_vertices_without_distinct_names_go_by_their_indices():
    network = rustworkx.generators.path_graph(4)
    network.remove_node(0)
    assert weights(as_graph(network)) == {(1, 2): 1, (2, 3): 1}
    graph = as_graph(igraph.Graph([(0, 1)], vertex_attrs={"name": ["x", "x"]}))
    assert graph.labels == (0, 1)
    assert "'x' is repeated" in graph.notes[0]


def test_masked_rows_are_blank():
    rows = np.ma.masked_equal([[0, 1, 4], [-1, -1, -1], [1, 2, 6]], -1)
    assert weights(Graph.from_edges(rows)) == {(0, 1): 4, (1, 2): 6}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"x": [1, 2], "y": [2, 3]}, "columns or neighbours"),
        ({"a": [["b"]]}, "not hashable"),
        ({"a": {"b": [1]}}, "not a real number"),
        (pd.Series([1, 2]), "pairs"),
        (pd.DataFrame(ROWS, columns=["u", "v", "n"]).replace(2, "few"), "not a real number"),
        (FRAME.replace(2, np.nan), "edge 1.*weight is missing"),
        (np.ma.masked_equal([[0, 1, 4], [1, 2, 9]], 9), "edge 1.*weight is missing"),
        (pd.DataFrame([(1, 2, 3, 4)], columns=["one", "two", "three", "four"]), "are the ends"),
    ],
)
def test_what_is_in_doubt_is_named(source, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(source)


def test_the_entry_points_take_the_objects():
    sources = [WEIGHTED[name] for name in ("items", "polars", "igraph", "grouped series")]
    assert [result.cost for result in solve_many(sources)] == [17] * 4
    assert verify(PAIRS, solve(PAIRS, certificate=True).certificate).cost == 17


def test_lengths_may_be_an_attribute_of_any_librarys_vertices():
    network = igraph.Graph([(0, 1)], vertex_attrs={"width": [2, 6]})
    assert cost(network, [0, 1], lengths="width") == 4
