"""What each writer writes is read back by NetworkX or SciPy, where they know the format."""

import csv
import os
import random
import re
import subprocess
import sys

import networkx as nx
import pandas as pd
import pytest
import scipy.io

import lapbtw
from lapbtw.inputs.table.cells import guarded, unguarded
from lapbtw.outputs.writing import WRITERS, graph_text, write_text

# SciPy announces that its readers will return sparse arrays, and `of_matrix` takes either kind.
pytestmark = pytest.mark.filterwarnings(
    "ignore:The default value for `spmatrix`:DeprecationWarning"
)

FLOATS = [1e-05, 2.5e-4, 1e-30, 1e16, 3e22, 0.1, 1 / 3, 123456789.125, 2.0, 1.0]
INTEGERS = [1, 2, 1000, 2**31, 2**40 + 1]
PIECES = [*"ab7 ,;\t\n\"'\\#%&<>=+-@[]*{}", "&amp;", "Łeba", "東京", "\uff1d", "😀", "NA", "\x85"]


def of_matrix(matrix):
    return nx.from_scipy_sparse_array(scipy.sparse.csr_array(matrix))


def of_table(path, delimiter):
    names = {"source": unguarded, "target": unguarded, "weight": float}
    table = pd.read_csv(path, sep=delimiter, converters=names, keep_default_na=False)
    return nx.from_pandas_edgelist(table, edge_attr="weight" if "weight" in table else None)


def of_labelled_matrix(path):
    with path.open(newline="", encoding="utf-8") as file:
        (_, *names), *rows = csv.reader(file)
    graph = of_matrix([list(map(float, row[1:])) for row in rows])
    return nx.relabel_nodes(graph, dict(enumerate(map(unguarded, names))))


READERS = {
    "graphml": nx.read_graphml,
    "gml": nx.read_gml,
    "pajek": nx.read_pajek,
    "edges": nx.read_weighted_edgelist,
    "graph6": nx.read_graph6,
    "sparse6": nx.read_sparse6,
    "mtx": lambda path: of_matrix(scipy.io.mmread(path)),
    "hb": lambda path: of_matrix(scipy.io.hb_read(path)),
    "csv": lambda path: of_table(path, ","),
    "tsv": lambda path: of_table(path, "\t"),
    "matrix": of_labelled_matrix,
}


def awkward_graph(rng, name):
    labels = [f"v{at}" for at in range(6)]
    labels[rng.randrange(6)] = "".join(rng.choices(PIECES, k=rng.randint(1, 3)))
    pairs = [*nx.path_graph(labels).edges, (labels[0], labels[3])]
    weights = rng.choice([FLOATS, INTEGERS, None]) if WRITERS[name].has_weights else None
    return lapbtw.Graph.from_edges(
        [(*pair, rng.choice(weights)) for pair in pairs] if weights else pairs
    )


def edges_of(graph, names):
    pairs = (frozenset((names[u], names[v])) for u, v in graph.edges.tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


@pytest.mark.parametrize("name", READERS)
def test_awkward_graphs_are_read_back_or_refused(name, tmp_path):
    path, written = tmp_path / "graph", 0
    for seed in range(200):
        graph = awkward_graph(random.Random(seed), name)
        try:
            text, notes = graph_text(graph, name)
        except lapbtw.InputError as error:
            assert "cannot hold the label" in str(error)  # noqa: PT017
            continue
        write_text(path, text)
        names = graph.labels if WRITERS[name].has_labels else range(graph.n)
        again = lapbtw.read(path, name, weights=True)
        again_names = again.labels if WRITERS[name].has_labels else range(graph.n)
        assert edges_of(again, again_names) == edges_of(graph, names), text
        if not any("NetworkX" in note for note in notes):
            theirs = READERS[name](path).edges(data="weight", default=1)
            assert {frozenset((u, v)): w for u, v, w in theirs} == edges_of(graph, names), text
            written += 1
    assert written > 50


@pytest.mark.parametrize("first", [("from", "to"), ("Title", "x"), ("id", "name"), ("007", "a")])
@pytest.mark.parametrize("weight", [(), (2,)])
def test_the_first_edge_of_a_plain_list_is_no_header(first, weight, write):
    graph = lapbtw.Graph.from_edges([(*pair, *weight) for pair in [first, "bc", "cd"]])
    again = lapbtw.read(write("g.txt", graph_text(graph, "edges")[0]))
    assert edges_of(again, again.labels) == edges_of(graph, graph.labels)


def test_no_piece_of_a_cell_is_a_formula_however_a_spreadsheet_splits_it():
    rng = random.Random(0)
    for _ in range(20_000):
        label = "".join(rng.choices("a1 ,;\t\n\"'=+-@\uff1d\uff0b\uff20", k=rng.randint(1, 6)))
        assert unguarded(guarded(label)) == label
        for piece in re.split("[,;\t\n]", guarded(label))[1:]:
            bare = piece.lstrip('" ')
            assert not re.match("[-=+@\uff1d\uff0b\uff20]", bare) or re.fullmatch("-1+", bare)


def test_only_labels_that_could_be_formulas_are_guarded():
    labels = ["a;=1+1;", "\uff1d1+1", "(1, -2)", "-3", "a-b"]
    assert list(map(guarded, labels)) == ["a;'=1+1;", "'\uff1d1+1", *labels[2:]]


def test_standard_output_gets_utf_8_whatever_the_code_page(write):
    text = "source,target\nŁeba,Gdańsk\nGdańsk,東京\n"
    command = [sys.executable, "-m", "lapbtw", "convert", write("g.csv", text), "-", "--to", "csv"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert subprocess.check_output(command, env=environment) == text.encode()
