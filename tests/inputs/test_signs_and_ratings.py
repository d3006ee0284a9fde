"""Reading negative weights and the letters of a relationship chart."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lapbtw
from lapbtw.outputs.writing import WRITERS, graph_text

RATED = {("cut", "weld"): 4, ("cut", "paint"): 1, ("weld", "paint"): -1, ("paint", "pack"): 3}
FULL = ",cut,weld,paint,pack\ncut,-,A,O,U\nweld,A,-,X,U\npaint,O,X,-,E\npack,U,U,E,-\n"
PAIRS = "cut,weld,A\ncut,paint,O\nweld,paint,X\npaint,pack,E\ncut,pack,U\n"
CHARTS = {
    "full": FULL,
    "crossed diagonal": FULL.replace("-", "X"),
    "title and key": f"Relationships\n\nDept{FULL}\nA,Absolutely necessary\nX,Undesirable\n",
    "semicolons": FULL.replace(",", ";").lower(),
    "spaces": FULL.replace(",", " "),
    "upper": ",cut,weld,paint,pack\ncut,,A,O,U\nweld,,,X,U\npaint,,,,E\npack,,,,\n",
    "upper, cut short": ",weld,paint,pack\ncut,A,O,U\nweld,,X,U\npaint,,,E\n",
    "upper, ragged": "cut weld paint pack\ncut A O U\nweld X U\npaint E\npack\n",
    "lower": ",cut,weld,paint,pack\ncut\nweld,A\npaint,O,X\npack,U,U,E\n",
    "lower, cut short": ",cut,weld,paint\nweld,A,,\npaint,O,X,\npack,U,U,E\n",
    "row names": FULL.split("\n", 1)[1],
    "counted columns": FULL.replace(",cut,weld,paint,pack", "Dept,1,2,3,4"),
    "reasons": ",cut,weld,paint,pack\ncut,,A/1,O 2,U\nweld,1,,X (5),U\npaint,2,5,,E3\npack,,,3,\n",
    "pairs": PAIRS,
    "pairs both ways": PAIRS + "weld,cut,A\n",
    "headed pairs": "Dept 1,Dept 2,Closeness\n" + PAIRS,
    "pairs with reasons": "from,to,rating,reason\n" + PAIRS.replace("\n", ",noise\n"),
}


def weights_of(graph):
    pairs = (frozenset(graph.labels[end] for end in edge) for edge in graph.edges)
    return dict(zip(pairs, graph.weights.tolist(), strict=True))


def expected(names=("cut", "weld", "paint", "pack")):
    name = dict(zip(("cut", "weld", "paint", "pack"), names, strict=True))
    return {frozenset(map(name.get, pair)): weight for pair, weight in RATED.items()}


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="chart.csv", **options):
        (tmp_path / name).write_text(text)
        return lapbtw.read(tmp_path / name, **options)

    return read_text


@pytest.mark.parametrize("names", [("cut", "weld", "paint", "pack"), "ABEI", (1, 2, 3, 4)])
@pytest.mark.parametrize("layout", CHARTS)
def test_a_chart_is_read_whatever_its_layout_and_labels(read, layout, names):
    text = CHARTS[layout]
    for old, new in zip(("cut", "weld", "paint", "pack"), names, strict=True):
        text = text.replace(old, str(new))
    if names == "ABEI":
        text = text.replace("A,Absolutely", "Key,Absolutely")
    graph = read(text, "chart.txt", values="ratings")
    assert (weights_of(graph), graph.n) == (expected(names), 4)


def test_a_chart_in_another_letter_case_or_column_order(read):
    heading, rows = FULL.split("\n", 1)
    assert weights_of(read(f"{heading.upper()}\n{rows}", values="ratings")) == expected()
    turned = "".join(f"{row[-1]},{row[:-2]}\n" for row in PAIRS.split())
    assert weights_of(read("rating,from,to\n" + turned, values="ratings")) == expected()


def test_a_bare_square_is_numbered(read):
    square = "-,A,O,U\nA,-,X,U\nO,X,-,E\nU,U,E,-\n"
    with pytest.raises(lapbtw.InputError, match="may be labels or ratings"):
        read(square, values="ratings")
    assert read(square, values="ratings", header=True).labels == ("A", "O", "U")
    assert weights_of(read(square, values="ratings", header=False)) == expected((1, 2, 3, 4))
    for triangle in (",A,O,U\n,,X,U\n,,,E\n,,,\n", "-\nA -\nO X -\nU U E -\n"):
        assert weights_of(read(triangle, values="ratings")) == expected((1, 2, 3, 4))


def test_objects_hold_ratings_too():
    letters = {pair: "XUOIEA"[weight + 1] for pair, weight in RATED.items()}
    triples = [(*pair, letter) for pair, letter in letters.items()]
    frames = [pd.read_csv(io.StringIO(CHARTS[name]), index_col=0) for name in ("full", "upper")]
    frames += [pd.read_csv(io.StringIO(CHARTS[name])) for name in ("full", "pairs with reasons")]
    order = ["weld", "cut", "pack", "paint"]
    for source in (letters, pd.Series(letters), triples, pd.DataFrame(triples), *frames):
        assert lapbtw.cost(source, order, values="ratings") == 6
    square = frames[0].to_numpy().tolist()
    assert weights_of(lapbtw.Graph.from_matrix(square, values="ratings")) == expected(range(4))
    assert lapbtw.cost(square, [1, 0, 3, 2], values="ratings") == 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FULL.replace("weld,A", "weld,U"), ":3: 'weld' and 'cut' are rated both 'A' and 'U'"),
        (FULL.replace("O,X,-", "O,Q,-"), ":4: the rating is 'Q', not A"),
        (FULL.replace("\nweld", "\nwelt"), "on one side of the chart only"),
        ("A\nO,X\nU,U,E\n", "whether the triangle includes the diagonal"),
        (PAIRS.replace("A", "B"), ":1: the rating is 'B'"),
        (PAIRS.replace("X", ""), ":3: the rating is missing"),
        ("a,b,4\nb,c,-1\n", "expected the ratings"),
    ],
)
def test_a_bad_chart_is_refused(read, text, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        read(text, values="ratings")


def test_numbers_are_no_ratings(read):
    with pytest.raises(lapbtw.InputError, match="for numbers, say values='signed'"):
        read("graph { a -- b [weight=2] }", "g.dot", values="ratings")


def test_unread_letters_name_the_option(read):
    assert any("values='ratings'" in note for note in read("from,to,rating\n" + PAIRS).notes)
    for text in (PAIRS, FULL, ",saw,weld,paint\nsaw,,A,U\nweld,,,U\npaint,,,\n"):
        with pytest.raises(lapbtw.InputError, match="values='ratings'"):
            read(text)


BOTH = r"values='signed'.*values='magnitudes'"


def test_a_negative_weight_is_refused_with_both_options():
    with pytest.raises(lapbtw.InputError, match=BOTH):
        lapbtw.Graph.from_edges([(0, 1, -1)])


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_array])
@pytest.mark.parametrize("n", [5, 60])
def test_a_signed_matrix_keeps_its_signs_only_if_asked(n, form):
    upper = np.triu(np.random.default_rng(n).choice([-3, -1, 2], (n, n)), 1)
    values = upper[np.triu_indices(n, 1)].tolist()
    for matrix in map(form, (upper, upper.T, upper + upper.T)):
        assert lapbtw.Graph.from_matrix(matrix, values="signed").weights.tolist() == values
        graph = lapbtw.Graph.from_matrix(matrix, weights=True)
        assert graph.weights.tolist() == list(map(abs, values))
        for notes in (graph.notes, lapbtw.Graph.from_matrix(matrix).notes):
            (warning,) = (note for note in notes if note.startswith("warning"))
            assert "values='signed'" in warning
            assert "values='magnitudes'" in warning
        assert "warning" not in str(lapbtw.Graph.from_matrix(matrix, values="magnitudes").notes)


def test_the_directions_of_a_signed_pair(read):
    rows = ",a,b,c\na,0,-5,1\nb,{},0,0\nc,0,0,0\n"
    assert read(rows.format(-2), values="signed").weights.tolist() == [-5, 1]
    assert read("From/To" + rows.format(2), values="signed").weights.tolist() == [-3, 1]
    with pytest.raises(lapbtw.InputError, match="-5 in one direction and 2 in the other"):
        read(rows.format(2), values="signed")


@pytest.mark.parametrize("name", [name for name in WRITERS if WRITERS[name].has_weights])
def test_signs_survive_each_format(read, name):
    weight = -2 if name == "metis" else -0.25
    graph = lapbtw.Graph.from_edges([(1, 2, weight), (2, 3, 4), (3, 4, -1)], values="signed")
    text, notes = graph_text(graph, name)
    assert any("--values signed" in note for note in notes)
    assert weights_of(read(text, "g", format=name, values="signed")) == weights_of(graph)
