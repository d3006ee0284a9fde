import numpy as np
import pytest
from scipy.cluster.hierarchy import dendrogram, leaves_list, linkage

import lapbtw
from lapbtw.outputs.picture import picture_notes
from lapbtw.outputs.picture.heatmap import draw_heatmaps

NAN = np.nan


def draw(values, kind="features", rows=None, columns=None, **options):
    """Draw `values` with numbers for labels, by default with both axes reversed."""
    values = np.array(values, dtype=float)
    down, across = map(range, values.shape)
    rows = down[::-1] if rows is None else rows
    columns = across[::-1] if columns is None else columns
    return draw_heatmaps(values, down, across, rows, columns, kind=kind, **options)


def image(figure):
    return figure.axes[1].images[0]


def texts(labels):
    return [label.get_text() for label in labels]


def test_cells_and_labels_move_together():
    before, after, _ = draw([[1, 2, 3], [4, 5, 6]], columns=[1, 2, 0]).axes
    assert before.images[0].get_array().tolist() == [[1, 2, 3], [4, 5, 6]]
    assert after.images[0].get_array().tolist() == [[5, 6, 4], [2, 3, 1]]
    assert texts(after.get_yticklabels()) == ["1", "0"]
    assert texts(after.get_xticklabels()) == ["1", "2", "0"]


def test_signed_values_diverge_from_zero_and_the_diagonal_has_no_say():
    figure = draw([[9, -0.2, 0.5], [-0.2, 9, 0], [0.5, 0, 9]], "similarities")
    assert image(figure).get_clim() == (-0.5, 0.5)
    assert figure.axes[-1].get_ylim() == pytest.approx((-0.2, 0.5))


def test_near_is_dark():
    shown = image(draw([[0, 7, 9], [7, 0, 8], [9, 8, 0]], "distances"))
    assert shown.get_clim() == (7, 9)
    assert sum(shown.to_rgba(7)) < sum(shown.to_rgba(9))


def test_presence_has_two_colours_and_missing_cells_are_hatched():
    figure = draw([[1, 0], [NAN, 1]])
    assert image(figure).get_cmap().N == 2
    assert texts(figure.axes[-1].get_yticklabels()) == ["absent", "present"]
    assert image(figure).get_array().mask.tolist() == [[False, True], [False, False]]
    assert figure.axes[1].patch.get_hatch()
    assert "1 missing value" in picture_notes(figure)[0]


def test_columns_of_different_scales_are_shaded_apart():
    figure = draw([[1, 0.3, 1000, 0.1], [2, 0.1, 3000, 0.1], [NAN, NAN, NAN, 0.1]])
    cells = figure.axes[0].images[0].get_array()[:2]
    np.testing.assert_allclose(cells, [[-1, 1, -1, 0], [1, -1, 1, 0]])
    assert "standard deviations" in picture_notes(figure)[0]


def test_a_large_table_is_drawn_as_the_means_of_blocks():
    rng = np.random.default_rng(0)
    values, rows = rng.random((1201, 3)), rng.permutation(1201)
    values[rows[0]] = NAN
    figure = draw(values, rows=rows)
    means = [np.nanmean(values[rows[top : top + 3], ::-1], axis=0) for top in range(0, 1201, 3)]
    np.testing.assert_allclose(image(figure).get_array(), means)
    assert figure.axes[1].get_ylim() == (1201, 0)
    assert "3 rows by 1 column" in picture_notes(figure)[0]


def test_dendrograms_are_those_of_scipy():
    values = np.random.default_rng(0).random((9, 9))
    tree = linkage(values, "average")
    order = leaves_list(tree)
    figure = draw(values, rows=order, columns=order, row_linkage=tree, column_linkage=tree)
    beside, above = (np.array(axes.collections[0].get_segments()) for axes in figure.axes[2:4])
    theirs = dendrogram(tree, no_plot=True)
    expected = np.stack((np.divide(theirs["icoord"], 10), theirs["dcoord"]), axis=-1)
    np.testing.assert_allclose(sorted(above.tolist()), sorted(expected.tolist()))
    np.testing.assert_array_equal(beside[..., ::-1], above)


def test_a_deep_dendrogram_is_drawn():
    n = 3000
    chain = np.array([[n + k - 1 if k else 0, k + 1, k + 1, k + 2] for k in range(n - 1)], float)
    figure = draw(np.arange(n)[:, None], rows=range(n), row_linkage=chain)
    assert len(figure.axes[2].collections[0].get_segments()) == n - 1


def test_the_users_text_stays_text(tmp_path):
    labels, path = ["$x$", "<b>東京"], tmp_path / "p.svg"
    options = {"title": "$\\frac{$", "scale_label": "$y$", "path": path}
    draw_heatmaps(np.eye(2) + 1, labels, labels, [1, 0], [1, 0], kind="features", **options)
    for shown in ("$x$", "&lt;b&gt;東京", "$\\frac{$", "$y$"):
        assert f">{shown}<" in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("values", "kind"),
    [
        ([[0]], "distances"),
        ([[0, 3], [3, 0]], "distances"),
        ([[NAN, NAN]], "features"),
        ([[-2, -2]], "features"),
        (np.arange(600).reshape(150, 4), "features"),
        (np.arange(600).reshape(2, 300), "features"),
        (np.eye(700, 2), "features"),
    ],
)
def test_everything_lies_within_the_picture(values, kind):
    figure = draw(values, kind, title="A title " * 9, scale_label="value")
    drawn = figure.get_tightbbox()
    assert all(figure.bbox_inches.contains(*corner) for corner in drawn.corners())


def test_saving(tmp_path):
    draw([[1, 2]], path=tmp_path / "p.PDF")
    assert (tmp_path / "p.PDF").read_bytes().startswith(b"%PDF")
    with pytest.raises(lapbtw.InputError, match=r"\.png, \.svg or \.pdf"):
        draw([[1, 2]], path=tmp_path / "p.bmp")
