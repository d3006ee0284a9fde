"""Tables that are no graph are refused, or read with a warning, and graphs are left alone."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest

from lapbtw import Graph, InputError, read
from lapbtw.inputs.arguments import as_graph

RNG = np.random.default_rng(5)
POINTS = RNG.uniform(-9, 9, (12, 4)).round(2)
COUNTS = RNG.integers(1, 9, (12, 4))
MARKS = RNG.integers(0, 2, (12, 4))
NAMES = [f"plot {letter}" for letter in "abcdefghijkl"]
RING = [(at, at % 6 + 1, at + 10) for at in range(1, 7)]

NO_GRAPHS = {
    "points in the plane": pd.DataFrame(POINTS[:, :2], columns=["x", "y"]),
    "points in space": pd.DataFrame(POINTS[:, :3], columns=["x", "y", "z"]),
    "measurements": pd.DataFrame(abs(POINTS[:, :3]), columns=["height", "girth", "weight"]),
    "a series of features": pd.DataFrame(COUNTS, columns=["f1", "f2", "f3", "f4"]),
    "features with names": pd.DataFrame(COUNTS, columns=["oak", "birch", "elm", "rowan"]),
    "presence": pd.DataFrame(MARKS[:, :3], columns=["oak", "birch", "elm"]),
    "truth values": pd.DataFrame(MARKS > 0, columns=["a1", "a2", "a3", "a4"]),
    "items and presence": pd.DataFrame({"plot": NAMES, "oak": MARKS[:, 0], "birch": MARKS[:, 1]}),
    "items and a measurement": pd.DataFrame({"plot": NAMES, "slope": POINTS[:, 0]}),
}


def warned(graph):
    return " ".join(note for note in graph.notes if note.startswith("warning: "))


def triples(graph):
    edges = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return {(frozenset(graph.labels[end] for end in ends), weight) for ends, weight in edges}


@pytest.mark.parametrize("name", NO_GRAPHS)
def test_what_is_plainly_no_graph_is_refused(name, write):
    frame = NO_GRAPHS[name]
    records = frame.to_dict("records")
    for source in (
        frame,
        pl.DataFrame(records),
        records,
        write("t.csv", frame.to_csv(index=False)),
    ):
        with pytest.raises(InputError, match="seriate"):
            as_graph(source)


def test_bare_points_are_refused_unless_they_are_said_to_be_edges(write):
    points = POINTS[:, :2].tolist()
    path = write("p.txt", "".join(f"{x} {y}\n" for x, y in points))
    for source in (path, points, np.array(points)):
        with pytest.raises(InputError, match="seriate"):
            as_graph(source)
    assert read(path, format="edges").m == Graph.from_edges(points).m == len(points)


@pytest.mark.parametrize("names", [["x", "y", "z"], ["oak", "birch", "elm"], ["f1", "f2", "f3"]])
def test_whole_numbers_that_may_be_features_get_a_warning(names):
    graph = as_graph(pd.DataFrame(RING, columns=names))
    assert graph.m == 6
    assert "seriate" in warned(graph)


@pytest.mark.parametrize("names", ["u v w", "a b c", "x y weight", "gene partner count", "0 1 2"])
def test_edges_get_no_warning(names):
    graph = as_graph(pd.DataFrame(RING, columns=names.split()))
    assert (graph.m, warned(graph)) == (6, "")


def test_a_large_graph_whose_labels_have_points_is_read(write):
    text = "".join(f"1501.{at // 200 + 1:05} 1501.{at + 300:05}\n" for at in range(600))
    assert read(write("citations.txt", text)).m == 600


def test_numbered_samples_by_numbered_features_are_refused(write):
    frame = pd.DataFrame(COUNTS, index=range(1, 13), columns=range(1, 5))
    for make in (as_graph, Graph.from_matrix, lambda _: read(write("t.csv", frame.to_csv()))):
        with pytest.raises(InputError, match="seriate"):
            make(frame)


def test_a_pivot_of_numbers_gets_a_warning_unless_its_axes_name_the_ends():
    frame = pd.DataFrame([[1, 1, 0], [0, 1, 1]], index=[1, 2], columns=[2, 3, 4])
    assert "seriate" in warned(as_graph(frame))
    assert not warned(as_graph(frame.rename_axis(index="source", columns="target")))


@pytest.mark.parametrize("edges", [RING, RING[:-1], RING[:3], [(0, 1, 5), (1, 2, 6), (2, 0, 7)]])
def test_a_pivot_with_integers_and_nulls_has_its_own_vertices(edges):
    long = pl.DataFrame(edges, schema=["source", "target", "w"], orient="row")
    wide = long.pivot("target", index="source", values="w")
    for frame in (wide, pd.DataFrame(wide.to_dict(as_series=False))):
        graph, meant = Graph.from_matrix(frame, weights=True), Graph.from_edges(edges)
        assert (graph.n, triples(graph)) == (meant.n, triples(meant))


def test_a_saved_index_is_neither_weights_nor_a_vertex():
    edges = pl.DataFrame({"u": [*"abc"], "v": [*"bcd"], "__index_level_0__": [4, 7, 9]})
    assert not as_graph(edges).weighted
    matrix = pl.DataFrame({"a": [0, 3], "b": [3, 0], "__index_level_0__": ["a", "b"]})
    assert triples(Graph.from_matrix(matrix, weights=True)) == {(frozenset("ab"), 3)}


def test_columns_that_numpy_cannot_hold():
    edges = pl.DataFrame(RING, schema=["source", "target", "weight"], orient="row")
    dated = edges.with_columns(day=datetime.date(2031, 5, 1))
    for frame in (dated, edges.cast(pl.Int128), dated.cast({"weight": pl.Int128})):
        assert triples(as_graph(frame)) == triples(as_graph(RING))
    days = {name: [datetime.datetime(2031, 5, 1)] * 2 for name in "ab"}
    for frame in (pl.DataFrame(days), pd.DataFrame(days)):
        with pytest.raises(InputError, match="table of numbers"):
            Graph.from_matrix(frame)


def test_two_counts_from_one_start_are_no_vertices():
    frame = pd.DataFrame(np.eye(20, 24, dtype=int), index=range(1, 21), columns=range(1, 25))
    with pytest.raises(InputError, match="seriate"):
        as_graph(frame)


def test_an_index_that_pairs_with_a_column_is_an_end():
    frame = pd.DataFrame(RING, columns=["u", "v", "w"]).astype({"u": str, "v": str})
    assert triples(as_graph(frame.set_index("u").rename(index="n{}".format))) == triples(
        as_graph([(f"n{u}", str(v), w) for u, v, w in RING])
    )


@pytest.mark.parametrize(
    "names", ["column_0 column_1 column_2", "V1 V2 V3", "row col data", "user_id friend_id since"]
)
def test_edges_under_headings_of_things_or_made_up_ones_get_no_warning(names):
    graph = as_graph(pl.DataFrame(RING, schema=names.split(), orient="row"))
    assert (triples(graph), warned(graph)) == (triples(as_graph(RING)), "")


def test_whole_numbers_beside_fractions_and_users_beside_items_are_edges():
    scored = pd.DataFrame(RING, columns=["citing", "cited", "score"]).eval("score = score / 4")
    rated = pd.DataFrame({"user": [1, 1, 2, 3], "item": [71, 72, 71, 73]})
    assert warned(as_graph(scored)) == warned(as_graph(rated)) == ""


def test_a_simple_graph_under_a_series_of_headings_is_read_with_a_warning():
    graph = as_graph(pd.DataFrame(RING, columns=[*"abc"]).assign(d=2030))
    assert graph.m == 6
    assert "seriate" in warned(graph)


def test_numbered_points_get_a_warning():
    frame = pd.DataFrame({"id": [1, 2, 3, 4], "x": [10, 35, 22, 48], "y": [7, 19, 41, 30]})
    assert "seriate" in warned(as_graph(frame))


@pytest.mark.parametrize("names", ["rooms baths area", "V1 V2 V3"])
def test_counts_that_repeat_get_a_warning_beside_fractions_too(names):
    rows = [(2, 1, 54.5), (3, 2, 80.5), (2, 1, 61.0), (1, 1, 33.5), (4, 3, 120.0)]
    assert "seriate" in warned(as_graph(pd.DataFrame(rows, columns=names.split())))
