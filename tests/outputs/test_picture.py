import pytest
from matplotlib.collections import LineCollection

import lapbtw
from lapbtw.cli import main
from lapbtw.outputs.picture.lettering import Lettering


def test_labels_stay_text(tmp_path):
    graph = [("$\\frac{$", "<script>"), ("<script>", "$x^2$"), ("$x^2$", "東京\x1b")]
    result = lapbtw.solve(graph)
    figure = lapbtw.plot(graph, result, tmp_path / "p.svg")
    text = (tmp_path / "p.svg").read_text("utf-8")
    assert "&lt;script&gt;" in text
    assert "<script>" not in text
    assert ">$x^2$<" in text
    assert "東京" in text
    assert len(figure.axes) == 4


@pytest.mark.parametrize("n", [0, 1])
def test_graphs_without_edges_are_drawn(n, tmp_path):
    graph = lapbtw.Graph.from_edges([], labels=range(n))
    lapbtw.plot(graph, lapbtw.solve(graph), tmp_path / "p.png")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


def test_an_unknown_kind_is_refused_before_the_solve(capsys, tmp_path):
    assert main(["solve", "missing.lap", "--plot", str(tmp_path / "p.bmp")]) == 2
    assert ".png, .svg or .pdf" in capsys.readouterr().err


@pytest.mark.parametrize("is_told", [True, False])
def test_boxes_are_to_scale(is_told):
    graph, lengths = [("a", "b"), ("b", "c")], {"a": 4, "b": 0.5, "c": 2}
    result = lapbtw.solve(graph, lengths=lengths)
    axes = lapbtw.plot(graph, result, lengths=lengths if is_told else None).axes[0]
    widths = [box.get_extents().width for box in axes.collections[-1].get_paths()]
    assert widths == [lengths[label] for label in result.order]
    assert axes.get_xticks().tolist() == result.positions.tolist()


def test_a_result_for_other_lengths_is_refused():
    with pytest.raises(lapbtw.InputError, match="other lengths"):
        lapbtw.plot([(1, 2)], lapbtw.solve([(1, 2)]), lengths=[2, 3])


def test_pins_and_groups_are_marked():
    graph = [("a", "b"), ("b", "c"), ("c", "d")]
    result = lapbtw.solve(graph)
    first, *_, third, fourth = result.order
    axes = lapbtw.plot(graph, result, pin={first: 1}, together=[[third, fourth]]).axes[0]
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["pinned", "together"]
    assert axes.lines[0].get_xdata().tolist() == [0.5]
    assert axes.collections[-1].get_paths()[0].get_extents().intervalx == pytest.approx([2.1, 3.9])
    with pytest.raises(lapbtw.InputError, match="the result breaks a rule"):
        lapbtw.plot(graph, result, pin={first: 2})


def test_the_matrices_show_weights_and_labels():
    graph = [("a", "c", 5), ("c", "b", 1), ("a", "d", 2)]
    _, before, after, _ = lapbtw.plot(graph, lapbtw.solve(graph, pin={"d": 1})).axes
    assert [text.get_text() for text in before.get_yticklabels()] == list("acbd")
    assert [text.get_text() for text in after.get_xticklabels()] == list("dacb")
    assert after.images[0].get_array().diagonal(1).tolist() == [2, 5, 1]


def test_a_label_falls_back_on_another_font_or_gives_way_to_its_place():
    # Of the fonts that come with Matplotlib, only others than the usual one have this script g.
    lettering = Lettering.of(["a", "\u210a"], viewer_has_fonts=False)
    assert (lettering.texts, len(lettering.families)) == (["a", "\u210a"], 2)
    rare = "\U00016fe1"
    lettering = Lettering.of(["a", rare], viewer_has_fonts=False)
    if len(lettering.families) == 1:
        assert lettering.texts == ["a", "#2"]
        assert "U+16FE1" in lettering.notes[0]
    assert Lettering.of(["a", rare], viewer_has_fonts=True).texts == ["a", rare]


@pytest.mark.parametrize(("n", "has_arcs"), [(11, True), (12, False)])
def test_a_dense_graph_has_no_arcs(n, has_arcs):
    graph = [(u, v) for u in range(n) for v in range(u)]
    line = lapbtw.plot(graph, lapbtw.solve(graph)).axes[0]
    assert any(isinstance(drawn, LineCollection) for drawn in line.collections) == has_arcs


def test_one_tiny_weight_does_not_flatten_the_shades_of_a_dense_graph():
    graph = [(u, v, 13 - (u - v) + 1e-6) for u in range(14) for v in range(u)]
    image = lapbtw.plot(graph, lapbtw.solve(graph, method="heuristic")).axes[2].images[0]
    assert image.norm(6) == pytest.approx(0.5, abs=1e-3)
