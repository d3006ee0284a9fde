import csv

import numpy as np
import pytest
from scipy import io, sparse

from lapbtw import InputError, read

BANNER = "%%MatrixMarket matrix"


@pytest.mark.parametrize("layout", [np.asarray, sparse.coo_array])
@pytest.mark.parametrize("factor", [1, 0.25, 3 + 4j])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_reads_what_scipy_writes(tmp_path, layout, factor, symmetry):
    full = np.random.default_rng(0).integers(-2, 3, size=(7, 7)) * factor
    matrix = {
        "general": full,
        "symmetric": full + full.T,
        "skew-symmetric": full - full.T,
        "hermitian": full + full.conj().T,
    }[symmetry]
    io.mmwrite(tmp_path / "a.mtx", layout(matrix), symmetry=symmetry)
    expected = np.triu(np.maximum(abs(matrix), abs(matrix.T)), 1)

    weighted = read(tmp_path / "a.mtx", weights=True)
    assert weighted.edges.tolist() == np.argwhere(expected).tolist()
    assert weighted.weights == pytest.approx(expected[expected > 0])
    pattern = read(tmp_path / "a.mtx")
    assert pattern.edges.tolist() == weighted.edges.tolist()
    assert not pattern.weighted


def test_explicit_zeros_are_edges(write):
    graph = read(write("a.mtx", f"{BANNER} coordinate real general\n2 2 2\n1 1 5\n2 1 0.0\n"))
    assert (graph.labels, graph.m) == (range(1, 3), 1)
    assert graph.notes == (
        "pattern of the stored entries; values ignored",
        "1 diagonal entry dropped",
    )


def test_a_pattern_has_no_weights_to_use(write):
    path = write("a.mtx", f"{BANNER} Coordinate PATTERN general\n2 2 2\n1 2\n2 1\n")
    assert read(path, weights=True).weights.tolist() == [1]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "expected '%%MatrixMarket"),
        ("2 2 1\n1 2\n", 1, "expected '%%MatrixMarket"),
        (f"{BANNER} coordinate quaternion general\n", 1, "found 'quaternion'"),
        (f"{BANNER} array pattern general\n", 1, "cannot have the field"),
        (f"{BANNER} coordinate real general\n% only this\n", 2, "truncated"),
        (f"{BANNER} coordinate real general\n2 3 0\n", 2, "square"),
        (f"{BANNER} coordinate real general\n{10**12} {10**12} 0\n", 2, "too large"),
        (f"{BANNER} array real general\n100000 100000\n", 2, "too large"),
        (f"{BANNER} coordinate real general\n2 2 2\n1 2 1\n", 3, "truncated"),
        (f"{BANNER} coordinate real general\n2 2 1\n1 2\n", 3, "expected 'row column value'"),
        (f"{BANNER} coordinate real general\n2 2 1\n1 3 1\n", 3, "index '3'"),
        (f"{BANNER} array real general\n2 2\n0\n0\ninf\n0\n", 5, "infinite"),
        (f"{BANNER} array real general\n2 2\n0\nnan\n1\n0\n", 4, "missing"),
    ],
)
def test_errors_name_file_line_and_cause(write, text, line, cause):
    path = write("a.mtx", text)
    with pytest.raises(InputError, match=cause) as caught:
        read(path, weights=True)
    assert (caught.value.file, caught.value.line) == (str(path), line)


def test_published_matrices_have_their_known_sizes(shared):
    table = (shared / "formats/expected.tsv").read_text().splitlines()
    rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"].startswith("mtx/")]
    assert rows
    for row in rows:
        graph = read(shared / "formats" / row["file"])
        assert (graph.n, graph.m) == (int(row["n"]), int(row["m"])), row["file"]


def entries(write, lines, kind="real general"):
    return write("a.mtx", f"{BANNER} coordinate {kind}\n3 3 {len(lines)}\n" + "\n".join(lines))


def test_ignored_values_get_a_warning(write):
    graph = read(entries(write, ["1 2 5", "2 3 7"]))
    assert not graph.weighted
    assert any(note.startswith("warning") and "weights=True" in note for note in graph.notes)


@pytest.mark.parametrize(
    ("last", "options", "weights"),
    [
        ("-2", {}, [5, 7, 2]),
        ("2", {"weights": False}, [1, 1, 1]),
        ("2", {"values": "distances"}, [2, 5]),
        ("nan", {}, [1, 1, 1]),
        ("inf", {}, [1, 1, 1]),
    ],
)
def test_the_values_of_a_complete_pattern_count_if_they_can(write, last, options, weights):
    path = entries(write, ["1 2 5", "1 3 7", f"2 3 {last}"])
    assert read(path, **options).weights.tolist() == weights


def test_the_diagonal_may_hold_anything(write):
    assert read(entries(write, ["1 1 nan", "1 2 3"]), weights=True).weights.tolist() == [3]


def test_values_in_a_pattern_are_noted(write):
    graph = read(entries(write, ["2 1 1", "3 2 1"], "pattern symmetric"))
    assert graph.edges.tolist() == [[0, 1], [1, 2]]
    assert "the banner says 'pattern', but the entries have values" in graph.notes


def test_numbers_in_any_notation(write):
    path = entries(write, ["+1 2.0 1.5D+1", " 02\t3e0\N{NO-BREAK SPACE}.25 "])
    assert read(path, weights=True).weights.tolist() == [15, 0.25]
