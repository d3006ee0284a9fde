import pytest

import lapbtw
from lapbtw.inputs.arguments import as_graph
from lapbtw.outputs.writing import WRITERS, graph_text

EDGES = [(1, 2, 5), (1, 3, 1), (2, 3, 2)]


@pytest.mark.parametrize(
    "text",
    [
        "3\n4 1 2\n0 5 1\n5 0 2\n1 2 0\n",
        "3\n4,1,2\n0,5,1\n0,0,2\n0,0,0",
        "3\n\n4\t1\t2\n\n\n0\t5\t1\n5\t0\t2\n1\t2\t0\n",
        "3\r\n 4 1 2 0 5\r\n 1 5 0 2 1\r\n 2 0\r\n",
    ],
)
def test_published_layouts_need_no_extension(text, write):
    graph = lapbtw.read(write("layout.txt", text))
    assert (graph.lengths.tolist(), graph.weights.tolist()) == ([4, 1, 2], [5, 1, 2])


def test_edges_below_a_count_are_no_layout(write):
    edges = "".join(f"{u} {v} 7\n" for u in range(1, 6) for v in range(1, u))
    graph = lapbtw.read(write("g.txt", f"5\n{edges}"))
    assert (graph.m, graph.lengths) == (10, None)


@pytest.mark.parametrize("lengths", [[4, 1, 2], [0.1, 2, 1e-7], [2**60 + 1, 1, 1]])
def test_lengths_are_written_and_read_back(lengths, write):
    text, notes = graph_text(as_graph(EDGES, lengths), "srflp")
    assert (lapbtw.read(write("g.srflp", text)).lengths.tolist(), notes) == (lengths, [])


def test_equal_lengths_count_as_1_with_a_note(write):
    text, notes = graph_text(as_graph(EDGES, [3, 3, 3]), "srflp")
    assert "reads back as 1" in notes[0]
    graph = lapbtw.read(write("g.srflp", text))
    assert graph.lengths is None
    assert "costs are in units of the length 3" in graph.notes[0]
    assert as_graph(graph, [3, 3, 3]).notes == ()


def test_given_lengths_replace_the_files(write):
    graph = as_graph(write("g.srflp", "2\n1 3\n0 1\n1 0\n"), [2, 5])
    assert graph.lengths.tolist() == [2, 5]
    assert "replaced" in graph.notes[0]


@pytest.mark.parametrize("name", [name for name, it in WRITERS.items() if not it.has_lengths])
def test_other_formats_say_that_lengths_are_lost(name):
    assert "lost" in graph_text(as_graph([(1, 2), (2, 3)], [4, 1, 2]), name)[1][-1]


def test_published_files(shared):
    folder = shared / "instances/layout/as-published"
    sizes = {path.name: lapbtw.read(path).n for path in folder.iterdir()}
    assert sizes == {"Am33_1": 33, "N25-2": 25, "S8": 8, "Y-10_t": 10, "p110.txt": 110}
