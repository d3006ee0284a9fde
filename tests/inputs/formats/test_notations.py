"""Graphs as other programs write them, with and without an extension."""

import json
import random

import networkx as nx
import pytest

import lapbtw
from lapbtw.inputs.formats import registry
from lapbtw.inputs.source import Source

PLAIN = {("a", "b"): 1, ("a", "c"): 1, ("b", "c"): 1}
WEIGHTED = {("a", "b"): 5, ("a", "c"): 2, ("b", "c"): 1}
ONE_EDGE = {("a", "b"): 5}


def words(*rows):
    return "".join(f"{word}\tw x\t_\tX\t_\t_\t{head}\tdep\t_\t_\n" for word, head in rows)


SAMPLES = {
    "flow.graphml": (
        '<graphml><key id="k" for="edge" attr.name="Flow"/><graph><node id="a"/><node id="b"/>'
        '<edge source="a" target="b"><data key="k">5</data></edge></graph></graphml>',
        ONE_EDGE,
    ),
    "yed.graphml": (
        '<graphml><graph><node id="n0"><data key="g"><y:ShapeNode><y:NodeLabel>a<y:M/>'
        '</y:NodeLabel></y:ShapeNode></data></node><node id="n1"><data key="g"><y:Label Text="b"/>'
        '</data></node><edge source="n0" target="n1"><data key="weight">5</data></edge>'
        "</graph></graphml>",
        ONE_EDGE,
    ),
    "yed.gml": (
        'graph [ node [ id 0 LabelGraphics [ text "a" ] ] node [ id 1 label "b" ]\n'
        "edge [ source 0 target 1 cost NP.FLOAT64(5.0) ] ]",
        ONE_EDGE,
    ),
    "strict.dot": ("strict graph { a -- b [weight=50e-1]; edge [weight=2]; b -- a }", ONE_EDGE),
    "reopened.dot": (
        "graph { subgraph s { edge [weight=5] a } subgraph s { a -- b }\n"
        "c -- subgraph s {} [weight=2] }",
        {("a", "b"): 5, ("a", "c"): 2, ("b", "c"): 2},
    ),
    "times.net": ('*Vertices 2\n1 "a" [1-*]\n2 "b" [2]\n*Edges\n1 2 5 [1-2, 4]\n', ONE_EDGE),
    "comment.col": ("cFILE: x\np edge 2 1\ne 1 2\n", {(1, 2): 1}),
    "cubic.graph": (
        "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n",
        {(u, v): 1 for v in range(1, 5) for u in range(1, v)},
    ),
    "g.gexf": (
        '<gexf><graph><attributes class="edge"><attribute id="0" title="count"/></attributes>'
        '<nodes><node id="0" label="a"/><node id="1" label="b"/></nodes><edges>'
        '<edge source="0" target="1"><attvalues><attvalue for="0" value="5"/></attvalues></edge>'
        "</edges></graph></gexf>",
        ONE_EDGE,
    ),
    "d3.json": (
        '{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"source":0, "target":1.0, "w":5}]}',
        ONE_EDGE,
    ),
    "cytoscape.json": (
        '{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}},\n'
        '{"data": {"id": "e", "source": "a", "target": "b", "weight": 5}}]}',
        ONE_EDGE,
    ),
    "triples.json": ('[["a", "b", 5], ["a", "c", 2], ["b", "c", 1]]', WEIGHTED),
    "records.jsonl": ('{"from": "a", "to": "b", "w": 2}\n{"from":"b", "to":"a", "w":3}', ONE_EDGE),
    "columns.json": ('{"source": {"0": "a"}, "target": {"0": "b"}, "weight": {"0": 5}}', ONE_EDGE),
    "lists.json": ('{"source": ["a"], "target": ["b"], "weight": [5]}', ONE_EDGE),
    "mapping.json": ('{"a": {"b": 5, "c": 2}, "b": {"a": 5, "b": 0, "c": 1}}', WEIGHTED),
    "plain.adjlist": ("a b c\nb c\nc\n", PLAIN),
    "mirrored.adjlist": ("a b c\nb a c\nc a b\n", PLAIN),
    "colons.adjlist": ("Adjacency list:\na: b c\nb: a c\nc:\n", PLAIN),
    "arrows.adjlist": ("a -> b, c\nb -> c\n", PLAIN),
    "weights.adjlist": ("a: b (5), c (2)\nb: a (5), c (1)\n", WEIGHTED),
    "spaces.adjlist": ("x y: a, b\na: x y\n", {("x y", "a"): 1, ("x y", "b"): 1}),
    "multiline.adjlist": ("a 1\nb {'weight': np.int64(5)}\nb 0\n", ONE_EDGE),
    "g.lgl": ("# a\nb 5\nc 2\n# b\nc 1\n", WEIGHTED),
    "g.tgf": ("1 a\n2 b\n3 c\n#\n1 2 5\n1 3 2\n2 3 1\n", WEIGHTED),
    "g.conllu": (
        "# text = x\n" + words(("1-2", "_"), (1, 3), (2, 0), ("2.1", "_"), (3, 2)),
        {(1, 3): 1, (2, 3): 1},
    ),
    "g.hv": ("3 0 2\n", {(1, 3): 1, (2, 3): 1}),
    "g.fcidump": (
        "&FCI NORB=3,\n ISYM=1 /\n-2.5D-01 1 2 2 1\n.25 2 1 2 1\n.5 3 1 3 1\n"
        "9 1 1 2 2\n7 2 1 0 0\n1 0 0 0 0\n",
        {(1, 2): 0.25, (1, 3): 0.5},
    ),
}


def edges(graph):
    pairs = (frozenset(graph.labels[v] for v in edge) for edge in graph.edges.tolist())
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(name, write):
    text, expected = SAMPLES[name]
    expected = {frozenset(pair): weight for pair, weight in expected.items()}
    for file in (name,) if name == "g.hv" else (name, "g.txt"):
        assert edges(lapbtw.read(write(file, text))) == expected
    assert edges(lapbtw.read(write(name, text), weights=False)) == dict.fromkeys(expected, 1)


@pytest.mark.parametrize(
    "save",
    [
        nx.write_gexf,
        nx.write_multiline_adjlist,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
        lambda graph, path: path.write_text(json.dumps(nx.adjacency_data(graph))),
        lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
        lambda graph, path: path.write_text(json.dumps(nx.to_dict_of_dicts(graph))),
    ],
)
def test_files_from_networkx(save, tmp_path):
    theirs = nx.karate_club_graph()
    save(theirs, tmp_path / "g")
    expected = {frozenset((u, v)): w for u, v, w in theirs.edges(data="weight")}
    assert edges(lapbtw.read(tmp_path / "g")) == expected


def test_a_weight_under_an_unusual_name_is_offered(write):
    path = write("g.dot", "graph { a -- b [trips=5] }")
    assert "'trips' are ignored; lapbtw.read(path, weights=True)" in lapbtw.read(path).notes[0]
    assert lapbtw.read(path, weights=True).weights.tolist() == [5]
    path = write("g.dot", "graph { a -- b [trips=5, km=7] }")
    with pytest.raises(lapbtw.InputError, match="columns="):
        lapbtw.read(path, weights=True)
    assert lapbtw.read(path, columns=["source", "target", "km"]).weights.tolist() == [7]


@pytest.mark.parametrize(
    ("name", "text", "options", "weights"),
    [
        ("g.json", "[[1, 2], [2, 1]]", {"repeats": "sum"}, [2]),
        ("g.adjlist", "a b b\nb a a\n", {"repeats": "sum"}, [2]),
        ("g.col", "p edge 2 2\ne 1 2\ne 1 2\n", {"repeats": "sum"}, [2]),
        ("g.col", "p edge 2 1\ne 1 2 -3\n", {"values": "magnitudes"}, [3]),
        ("g.graph", "2 1 1\n2 -3\n1 -3\n", {"values": "magnitudes"}, [3]),
        ("g.lgl", "# a\nb 1\nc 4\n", {"values": "distances"}, [3]),
        ("g.dot", "graph { a -- b [weight=strong] }", {"weights": False}, [1]),
    ],
)
def test_options(name, text, options, weights, write):
    assert lapbtw.read(write(name, text), **options).weights.tolist() == weights


def test_a_sentence_is_a_graph(write):
    path = write("g", words((1, 0), (2, 1)) + "\n" + words((1, 2), (2, 0), (3, 2)))
    assert [lapbtw.read(path, index=index).n for index in (1, 2)] == [2, 3]


@pytest.mark.parametrize(
    "text",
    [
        "# edges\n1 2\n2 3\n",
        "# first\n1 2\n# second\n2 3\n",
        "a b\nb c\n#\nc d\n",
        "My own graph\na b\nb c\nc a\nPrinted on Monday\n",
        "4\n1 2\n2 3\n3 4\n",
        "a -> b\nb -> c\n",
        "a -> b 5\nb -> c 1\n",
        "1 -> 2 3\n2 -> 3 1\n",
        "a -> b, 5\nb -> c, 1\n",
        "Saw mill -> Paint shop\nPaint shop -> Pack\n",
        "a b: 5\nb c: 1\n",
        "id:1 id:2\nid:2 id:3\n",
        "[1, 2]\n[2, 3]\n",
        "a b {'weight': 5}\n",
        "0\n5 0\n3 2 0\n",
        "a,b,c\nb,c\nc\n",
    ],
)
def test_tables_are_not_claimed(text):
    assert registry.detect(Source("g", text.encode())) == "csv"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 3\n2 3\n1 3\n1 2\n", "format='metis'"),
        ("1 2 3\n2 1 3\n3 1 2\n", "format='adjlist'"),
        ("# 1\n2 3\n", "format='lgl'"),
        ("1 2\n2 3\n3 1\n#\n1 3\n", "format='tgf'"),
        ("[[0, 1, 2], [1, 0, 3], [2, 3, 0]]", "columns="),
        ('{"order": [1, 2], "cost": 1}', "a result"),
        ("&FCI NORB=2, UHF=.TRUE. &END\n", "unrestricted"),
        ("&FCI NORB=2 &END\n0 0 0 0 0\n1 1 2 2 1\n0 0 0 0 0\n", "unrestricted"),
        (words((1, 0), (2, 3), (3, 2)), "depends on itself"),
        ("// bell\nOPENQASM 2.0;\ncx q[0],q[1];\n", "QASM"),
        ("graph LR\n  a --> b\n", "Mermaid"),
        ("o x\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ"),
        ("OFF\n3 1 0\n", "OFF"),
        ("2 5\n1 2 3\n4 5\n", "hypergraph"),
        ("1 5 2 5\n1 2 3\n4 5\n", "hypergraph"),
        ("p cnf 2 1\n1 -2 0\n", "CNF"),
    ],
)
def test_refusals(text, cause, write):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.read(write("g.txt", text))


JUNK = [
    *(bytes([byte]) for byte in b" \n\t\"'[]{}()<>,:;#*-0x/\xff"),
    *(b"", b"->", b"null", b"[]", b"{}", b"nan", b"1e999", b"9" * 400, b"\\ud800", "²".encode()),
]
OPTIONS = [{}, {"weights": True}, {"values": "distances"}, {"columns": [1, 2, 3]}]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, start = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        junk = rng.choice([rng.choice(JUNK), data[start : start + rng.randrange(12)]])
        data = data[:at] + junk + data[at + rng.choice([0, 0, 1, 1, 3, 8, 10**6]) :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_a_graph_or_an_input_error(name, write):
    rng = random.Random(name)
    for _ in range(30):
        path = write(rng.choice([name, "g"]), damaged(SAMPLES[name][0].encode(), rng))
        try:
            graph = lapbtw.read(path, **rng.choice(OPTIONS))
        except lapbtw.InputError:
            continue
        assert lapbtw.cost(graph, graph.labels) >= 0
