import itertools
import pickle
import threading

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr

import lapbtw
from lapbtw import InputError, seriate


def points(n, width=3, seed=0):
    return np.random.default_rng(seed).normal(size=(n, width))


def band(seed=0):
    """A shuffled table with one gradient, and the place of each row and column on it."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.permutation(9), rng.permutation(7)
    return np.exp(-((rows[:, None] / 8 - columns / 6) ** 2) * 4), rows, columns


def cost(weights, order):
    places = np.argsort(order)
    return squareform(weights, checks=False) @ pdist(places[:, None])


def noted(found, text):
    return any(text in note for note in found.notes)


@pytest.mark.parametrize("kind", ["distances", "similarities", "features"])
def test_each_kind_gets_the_best_order_for_its_weights(kind):
    distances, correlations = squareform(pdist(points(6))), np.corrcoef(points(6))
    data = {"distances": distances, "similarities": correlations, "features": points(6)}[kind]
    weights = data - data.min() if kind == "similarities" else distances.max() - distances
    found = seriate(data)
    best = min(cost(weights, order) for order in itertools.permutations(range(6)))
    assert found.kind == kind
    assert cost(weights, found.rows.permutation) == pytest.approx(best) == found.rows.cost
    assert (found.rows is found.columns) == (kind != "features")
    assert np.array_equal(found.table, data[found.rows.permutation][:, found.columns.permutation])
    assert not noted(found, "symmetric")
    assert "optimal, to within a millionth" in found.summary()


def test_short_decimals_are_solved_exactly():
    assert seriate(pdist(points(7)).round(3)).rows.status == "optimal"


@pytest.mark.parametrize("seed", range(6))
def test_the_band_runs_from_top_left_to_bottom_right(seed):
    values, rows, columns = band(seed)
    both = seriate(values)
    steps = {*np.diff(rows[both.rows.permutation]), *np.diff(columns[both.columns.permutation])}
    assert steps in ({1}, {-1})
    alone = seriate(values[:, np.argsort(columns)], axis="rows")
    assert alone.columns is None
    assert rows[alone.rows.permutation].tolist() == list(range(9))


@pytest.mark.parametrize("seed", range(4))
def test_a_certificate_has_the_order_as_it_is_shown(seed, tmp_path):
    found = seriate(band(seed)[0], certificate=tmp_path / "proof")
    assert lapbtw.verify(certificate=tmp_path / "proof").order == found.rows.order
    assert lapbtw.verify(certificate=found.columns.certificate).order == found.columns.order


@pytest.mark.parametrize("place", ["first", "last"])
def test_rules_apply_to_the_rows(place):
    order = seriate(band()[0], pin={3: place}, dendrogram="average").rows.order
    assert order[0 if place == "first" else -1] == 3


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pl.LazyFrame])
def test_a_frame_keeps_its_type_and_its_text(make):
    cells = {"name": list("abcd"), "u": [1, 9, 2, 5], "sort": list("pqpq"), "v": [1.5, 8, None, 4]}
    found = seriate(make(cells))
    table = found.table.collect() if make is pl.LazyFrame else found.table
    assert type(found.table) is make
    assert list(table["name"]) == found.rows.order == list("acdb")
    assert list(table.columns)[::2] == ["name", "sort"]
    assert noted(found, "1 column of text: 'sort'")
    assert noted(found, "mean of the column, first at row 'c', column 'v'")


def test_other_containers_keep_their_type():
    condensed = pdist([[0], [9], [4], [1]])
    assert np.array_equal(seriate(condensed).table, pdist([[0], [1], [4], [9]]))
    assert seriate(condensed.tolist()).table == pdist([[0], [1], [4], [9]]).tolist()
    table = seriate(sparse.csr_array(band()[0])).table
    assert np.array_equal(table.toarray(), seriate(band()[0]).table)


def test_columns_are_matched_to_rows_by_label():
    frame = pd.DataFrame(squareform(pdist([[0], [9], [4]])), list("abc"), list("abc"))
    table = seriate(frame[["c", "a", "b"]]).table
    assert list(table.index) == list(table.columns) == list("acb")


def test_a_confusion_matrix_is_averaged():
    found = seriate([[50, 0, 8], [2, 40, 6], [2, 0, 30]])
    assert (found.kind, found.rows.order, found.rows.cost) == ("similarities", [0, 2, 1], 6)
    assert noted(found, "first at row 0, column 1; its two sides are averaged")


@pytest.mark.parametrize(
    ("data", "options", "note"),
    [
        ([[1, 0], [0, 0], [1, 1]], {}, "1 empty row (row 1)"),
        ([[1, 0], [None, 1], [1, 1]], {}, "1 missing value taken as 0"),
        ([[1, 7], [2, 7], [4, 7]], {"standardize": True}, "1 constant column (column 1)"),
        ([[1, 2], [0, 0], [4, 1], [2, 2]], {"metric": "cosine"}, "undefined for 1 row (row 1)"),
        ([[1, 2], [np.nan, np.nan], [4, 1]], {}, "1 empty row (row 1)"),
        ([[0, 0, 0], [3, 0, 0], [2, 5, 0]], {}, "the other side is taken for both"),
        ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], {}, "links of a network"),
        (pd.DataFrame({"u": [1, 5, 2]}, list("aab")), {}, "labels of the rows repeat"),
        (pd.DataFrame({"u": [1, 5, 2]}, pd.array(["a", None, "b"])), {}, "or are missing"),
        ([[5]], {"dendrogram": "ward"}, "features"),
        (points(6) * [1, 100, 1], {}, "column 1 has nearly all of the variance; give standardize"),
        (points(9, 5) * [1, 99, 99, 1, 1], {}, "larger scale than most; give standardize=True"),
        (points(4), {"metric": "jaccard"}, "any value but 0 as present"),
        (points(4), {"time_limit": 0}, "left none to search"),
    ],
)
def test_odd_tables_get_a_note(data, options, note):
    assert noted(seriate(data, **options), note)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ([[1, 2], [3, np.inf], [0, 0]], {}, "row 1, column 1: the value is infinite"),
        ([[0, np.nan], [np.nan, 0]], {"kind": "distances"}, "row 0, column 1: .* missing"),
        ([[0, -1], [-1, 0]], {"kind": "distances"}, "row 0, column 1: .* negative"),
        (pd.DataFrame({"u": [1, 2, 3], "v": [1, "<5", 2]}), {}, "row 1, column 'v': '<5'"),
        (points(4), {"kind": "distances"}, "square"),
        (points(4), {"kind": "distance"}, "kind must be"),
        (points(4), {"axis": 0}, "axis must be"),
        (points(4), {"metric": "near"}, "unknown metric"),
        (points(4), {"dendrogram": "best"}, "dendrogram must be"),
        (points(4), {"dendrogram": hierarchy.linkage(points(5))}, "5 leaves"),
        (points(4), {"dendrogram": True}, "must be one of single"),
        (points(4), {"dendrogram": [1, 2, 3]}, "no linkage"),
        (points(6), {"metric": "mahalanobis"}, "axis='rows' leaves them alone"),
        (pd.DataFrame(points(5)).assign(k=1).corr(), {}, r"missing for 1 item \(row 'k'\)"),
        ([1, 2, 3], {"kind": "features"}, "give features as a table"),
        (points(4), {"axis": "columns", "pin": {0: 1}}, "leaves alone"),
        (points(4), {"stop": True}, "is_set"),
        ([1, 2, 3], {"metric": "cosine"}, "for features"),
        ([1, 2], {}, "vector of distances"),
        ([[1, 2], [3]], {}, "differ in length"),
        ([["a", "b"]], {}, "no column of numbers"),
        (np.zeros((0, 3)), {}, "empty"),
        ({"u": [1]}, {}, "expected a data frame"),
    ],
)
def test_bad_input_is_named(data, options, cause):
    with pytest.raises(InputError, match=cause):
        seriate(data, **options)


@pytest.mark.parametrize("method", ["single", "average", "centroid", "ward"])
def test_scipy_draws_the_linkages_in_our_order(method):
    data = points(25, 6)
    found = seriate(data, dendrogram=method)
    for tree, result, items in (
        (found.row_linkage, found.rows, data),
        (found.column_linkage, found.columns, data.T),
    ):
        assert hierarchy.dendrogram(tree, no_plot=True)["leaves"] == result.order
        assert hierarchy.leaves_list(tree).tolist() == result.order
        given = hierarchy.linkage(items, method)
        assert np.allclose(hierarchy.cophenet(tree), hierarchy.cophenet(given))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning", "ignore::DeprecationWarning")
def test_seaborn_draws_given_linkages_in_our_order():
    import seaborn
    from matplotlib import pyplot

    data = points(12, 5)
    found = seriate(data, dendrogram=(hierarchy.linkage(data), hierarchy.linkage(data.T)))
    grid = seaborn.clustermap(data, row_linkage=found.row_linkage, col_linkage=found.column_linkage)
    pyplot.close(grid.figure)
    assert np.array_equal(grid.data2d, found.table)


def test_by_default_a_large_table_ends_at_a_small_gap():
    data = np.linspace(0, 9, 100)[:, None] + points(100)
    rows = seriate(data, axis="rows", time_limit=150, threads=1).rows
    assert rows.status == "gap_limit"
    assert 1e-6 < rows.gap <= 1e-3


def test_a_stop_or_ctrl_c_gives_both_axes():
    stop = threading.Event()
    stop.set()
    stopped = seriate(points(30, 20), stop=stop)

    def ctrl_c_once(_):
        if stop.is_set():
            stop.clear()
            raise KeyboardInterrupt

    with pytest.raises(lapbtw.Interrupted) as caught:
        seriate(points(30, 20), progress=ctrl_c_once)
    for found in (stopped, caught.value.result):
        assert found.rows.status == found.columns.status == "interrupted"
        assert found.table.shape == (30, 20)


def test_a_notebook_shows_labels_as_text():
    frame = pd.DataFrame(points(3, 2), ["<b>a", "$b$", "c"], ["<i>", "v"])
    page = pickle.loads(pickle.dumps(seriate(frame)))._repr_html_()
    assert "&lt;b&gt;a" in page
    assert not any(raw in page for raw in ("<b>", "<i>", "$b$"))
    assert page.count("rgba") == 6


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        (b'n,u\nx,"1,234"\ny,"3,456"\n', "read_csv(path, decimal='.', thousands=',')"),
        (b"n,u\n\xe9t\xe9,1\ny,3\n", "read_csv(path, encoding=...)"),
    ],
)
def test_a_doubt_about_a_file_is_settled_by_a_frame(content, remedy, tmp_path):
    (tmp_path / "table.csv").write_bytes(content)
    with pytest.raises(InputError) as caught:
        seriate(tmp_path / "table.csv")
    assert f"seriate(pandas.{remedy})" in str(caught.value)


def test_the_picture_is_saved(tmp_path):
    seriate(points(8), standardize=True, dendrogram="average").plot(tmp_path / "map.png")
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_shuffled_graves_come_back_in_the_order_of_time(shared):
    graves = pd.read_csv(shared / "instances/tables/munsingen.csv", index_col=0)
    order = seriate(graves.sample(frac=1, random_state=1), axis="rows", gap=0.001).rows.order
    assert abs(spearmanr(order, range(len(order))).statistic) >= 0.9
