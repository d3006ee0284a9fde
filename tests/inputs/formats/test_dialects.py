"""What each format's specification allows beyond the files that we write."""

import csv

import pytest

import lapbtw
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.reading import GraphFile

CASES = {
    "subgraphs.dot": (
        '/* c */ digraph G { rankdir=LR; edge [weight=2]; a:p:n -> {b; "c" + "d"}\n'
        "subgraph s { edge [weight=5] x -> <<i>y</i>> } a -> x [color=red, weight=0.5] // c\n}",
        {("a", "b"): 2, ("a", "cd"): 2, ("x", "<i>y</i>"): 5, ("a", "x"): 0.5},
    ),
    "strict.dot": (
        "strict graph { a -- b [weight=2]; b -- a [weight=3]; b -- c }",
        {("a", "b"): 3, ("b", "c"): 1},
    ),
    "repeats.gml": (
        'Creator "x" graph [ node [ id 5 label "A&amp;B" graphics [ id 9 ] ] '
        'node [ id 7 label "é" ]\n'
        "edge [ source 5 target 7 value 2 ] edge [ source 7 target 5 value 1.5 ] ]",
        {("A&B", "é"): 3.5},
    ),
    "nested.graphml": (
        '<?xml version="1.0" encoding="ISO-8859-1"?><graphml>'
        '<key id="k" for="edge" attr.name="Weight">'
        "<default>4</default></key><graph>"
        '<edge source="é" target="b"/><node id="é"><graph><node id="b"/>'
        '<node id="c"/><edge source="b" target="c"><data key="k">2</data>'
        "</edge></graph></node></graph>"
        "</graphml>".encode("latin-1"),
        {("é", "b"): 4, ("b", "c"): 2},
    ),
    "lists.net": (
        '*Network n\n*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n3 d\n'
        "*Arcslist\n1 2 3\n*Edges\n2 3 4 c Red\n"
        "*Partition p\n*Vertices 3\n1\n1\n2\n",
        {("a b", "c"): 1, ("a b", "d"): 1, ("c", "d"): 4},
    ),
    "two-mode.net": ("*Vertices 3 1\n*Matrix\n2 3\n", {(1, 2): 2, (1, 3): 3}),
    "weights.graph": (
        "% c\n4 2 111 2\n1 9 9 3 7\n1 9 9\n1 9 9 1 7 4 2\n1 9 9 3 2\n",
        {(1, 3): 7, (3, 4): 2},
    ),
    "isolated.graph": ("4 1\n3\n\n1\n", {(1, 3): 1}),
    "arcs.gr": ("c road\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 1\na 3 2 1\n", {(1, 2): 5, (2, 3): 1}),
    "commas.srflp": ("3\n2,2,2\n0,4,0\n4,0,1\n0,1,0\n", {(1, 2): 4, (2, 3): 1}),
    "packed.rua": (
        "t\n 4 1 1 1 0\nRUA 3 3 2 0\n(4I1) (2I1) (1P,2D8.2)\n1233\n23\n-1.5D+01-2.50-01\n",
        {(1, 2): 15, (2, 3): 0.25},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_dialects(name, write):
    text, expected = CASES[name]
    graph = lapbtw.read(write(name, text), weights=True)
    pairs = (frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist())
    assert dict(zip(pairs, graph.weights.tolist(), strict=True)) == {
        frozenset(pair): w for pair, w in expected.items()
    }


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.srflp", "2\n1 -1\n0 1\n1 0\n", ":2: vertex 2: the length is -1"),
        ("g.graph", "3 1\n2\n3\n\n", "1 lists 2, which does not list it"),
        ("g.col", "p edge 3 2\ne 1 2\n", "truncated"),
        ("g.gml", "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not a declared vertex"),
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity declarations"),
        ("g.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("g.dot", "graph {" + "{" * 5000, "nested too deeply"),
        ("g.col", f"p edge {10**12} 1\n", "too large"),
        ("g.graph", f"{10**12} 1\n", "too large"),
        ("g.gra", f"{10**12}\n1\n", "too large"),
        ("g.net", f"*Vertices {10**12}\n", "too large"),
        ("g.rnd", f"t\n{10**12} {10**12} 1\n", "too large"),
        ("g.s6", ":~~~~~~~~\n", "too large"),
    ],
)
def test_refusals(name, text, cause, write):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.read(write(name, text))


@pytest.mark.parametrize(
    "text",
    [
        "A_\nBw\n",
        "graph { a -- b } graph { a -- b -- c }",
        "*Vertices 2\n*Edges\n1 2\n*Vertices 3\n*Edges\n",
    ],
)
def test_a_file_of_several_graphs_is_never_cut_to_its_first(text, write):
    with pytest.raises(lapbtw.InputError, match="has 2 graphs"):
        lapbtw.read(write("g", text))
    assert lapbtw.read(write("g", text), index=2).n == 3


def test_published_files(shared):
    folder = shared / "formats"
    for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        graph = next(iter(GraphFile.open(folder / row["file"], ReadOptions())))()
        assert (row["file"], graph.n, graph.m) == (row["file"], int(row["n"]), int(row["m"]))
