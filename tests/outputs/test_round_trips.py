import gzip
import itertools
import random

import networkx as nx
import pytest
import scipy.io
from oracles import random_graph

import lapbtw
from lapbtw.inputs.formats.registry import FORMATS
from lapbtw.outputs.writing import WRITERS, graph_text, output_format

WRITTEN = list(WRITERS)

AWKWARD = [
    "=SUM(A1)",
    "'=quoted",
    "+1",
    "-",
    "@x",
    "007",
    "NA",
    "<b>&amp;</b>",
    "$x^2$",
    "Zoë",
    "a,b;c",
    "#1",
    "東京",
]


def edge_set(graph, by_label):
    names = graph.labels if by_label else range(graph.n)
    pairs = (frozenset((names[u], names[v])) for u, v in graph.edges.tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


def sample(name, seed):
    kinds = ["unit", "small"] if name == "metis" else ["unit", "small", "decimal"]
    return random_graph(
        seed, (4, 12), kinds[seed % len(kinds)] if WRITERS[name].has_weights else "unit"
    )


@pytest.mark.parametrize("name", WRITTEN)
def test_what_is_written_is_read_back(name, write):
    for seed in range(20):
        graph = sample(name, seed)
        again = lapbtw.read(write("g", graph_text(graph, name)[0]), name, weights=True)
        assert (again.n, edge_set(again, False)) == (graph.n, edge_set(graph, False))


@pytest.mark.parametrize("name", WRITTEN)
def test_the_format_is_found_without_an_extension(name, write):
    edges = random_graph(1, (12, 12), density=0.5).edges.tolist()
    graph = lapbtw.Graph.from_edges(edges)
    again = lapbtw.read(write("g", gzip.compress(graph_text(graph, name)[0].encode())))
    assert edge_set(again, False) == edge_set(graph, False)


@pytest.mark.parametrize("name", ["csv", "tsv", "matrix", "graphml", "gml", "dot", "pajek"])
def test_awkward_labels_survive(name, write):
    labels = AWKWARD + ([] if name == "pajek" else ['say "hi"', "two\nlines", " padded"])
    graph = lapbtw.Graph.from_edges(itertools.pairwise(labels))
    again = lapbtw.read(write("g", graph_text(graph, name)[0]), name)
    assert edge_set(again, True) == edge_set(graph, True)


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - WRITTEN))
def test_a_format_that_is_only_read_says_so(name):
    with pytest.raises(lapbtw.InputError, match=f"{name} files can be read, but not written"):
        output_format("graph", name)


def test_no_cell_of_a_written_table_is_a_formula():
    graph = lapbtw.Graph.from_edges([("=1+1", "@cmd"), ("-2+3", "+4")])
    assert graph_text(graph, "csv")[0] == "source,target\n'=1+1,'@cmd\n'-2+3,'+4\n"


@pytest.mark.parametrize("name", WRITTEN)
def test_damage_gives_a_graph_or_a_one_line_error(name, write):
    refused = 0
    for seed in range(150):
        rng, data = random.Random(seed), graph_text(sample(name, seed % 3), name)[0].encode()
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data) + 1)
            junk = rng.choice(
                [
                    b"",
                    b"-",
                    b"0",
                    b"9" * 25,
                    b" ",
                    b"\n",
                    b'"',
                    b"[",
                    b"}",
                    b"<",
                    b",",
                    b"x",
                    b"\xff",
                    b"nan",
                    b"1e999",
                    b"*",
                ]
            )
            data = data[:at] + junk + data[at + rng.choice([0, 1, 5, 10**6]) :]
        try:
            graph = lapbtw.read(write("g", data), name if seed % 2 else None, weights=True)
            assert lapbtw.cost(graph, graph.labels) >= 0
        except lapbtw.InputError as error:
            refused += len(str(error).splitlines()) == 1 and error.file is not None
    assert refused > 20


@pytest.mark.parametrize(
    ("suffix", "save"),
    [
        ("graphml", nx.write_graphml),
        ("gml", nx.write_gml),
        ("net", nx.write_pajek),
        ("txt", nx.write_edgelist),
        ("txt", nx.write_weighted_edgelist),
    ],
)
def test_files_from_networkx(suffix, save, tmp_path):
    theirs = nx.les_miserables_graph()
    save(theirs, tmp_path / f"g.{suffix}")
    expected = {frozenset((u, v)): w for u, v, w in theirs.edges(data="weight")}
    assert edge_set(lapbtw.read(tmp_path / f"g.{suffix}"), True) == expected


@pytest.mark.parametrize("n", [1, 2, 4, 8, 16, 17, 70])
def test_graph6_and_sparse6_agree_with_networkx(n, write):
    for seed in range(10):
        theirs = nx.gnp_random_graph(n, 2 / n, seed)
        expected = dict.fromkeys(map(frozenset, theirs.edges), 1)
        for name, dump, load in [
            ("graph6", nx.to_graph6_bytes, nx.from_graph6_bytes),
            ("sparse6", nx.to_sparse6_bytes, nx.from_sparse6_bytes),
        ]:
            ours = lapbtw.read(write("g", dump(theirs)))
            assert (ours.n, edge_set(ours, True)) == (n, expected)
            assert nx.utils.graphs_equal(load(graph_text(ours, name)[0].strip().encode()), theirs)


def test_harwell_boeing_from_scipy(tmp_path):
    matrix = scipy.sparse.random_array((9, 9), density=0.3, rng=1, format="csc")
    scipy.io.hb_write(tmp_path / "m", matrix)
    expected = lapbtw.Graph.from_matrix(matrix, weights=True)
    assert edge_set(lapbtw.read(tmp_path / "m", weights=True), False) == pytest.approx(
        edge_set(expected, False)
    )
