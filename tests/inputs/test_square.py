"""The quick ways to read a large matrix give what the careful ways give."""

import numpy as np
import pandas as pd
import pytest

import lapbtw
from lapbtw import Graph, InputError
from lapbtw.inputs.formats import number_square
from lapbtw.inputs.square import MIN_SIZE, Square

N = MIN_SIZE + 17
NAMES = [f"s{v}" for v in range(N)]
FLAWS = (None, None, None, None, np.nan, np.inf, -2, 2.0**60)


def random_matrix(rng):
    matrix = [
        rng.random((N, N)),
        rng.random((N, N)).round(2),
        rng.integers(0, 4, (N, N)).astype(float),
        np.full((N, N), rng.choice([1.0, 3.0])),
    ][rng.integers(4)]
    matrix *= rng.random((N, N)) < rng.choice([0.02, 0.6, 1, 1])
    matrix = [matrix, np.triu(matrix), np.maximum(matrix, matrix.T)][rng.integers(3)]
    np.fill_diagonal(matrix, rng.choice([0, 0, 1, np.nan]))
    if (flaw := FLAWS[rng.integers(len(FLAWS))]) is not None:
        matrix[rng.integers(N), rng.integers(N)] = flaw
    return matrix


def outcome(read):
    try:
        graph = read()
    except InputError as error:
        return str(error)
    arrays = [(each.dtype, each.tolist()) for each in (graph.edges, graph.weights)]
    return list(graph.labels), arrays, graph.weighted, graph.notes, str(graph.lengths)


def assert_both_ways_agree(monkeypatch, read):
    quick = outcome(read)
    monkeypatch.setattr(Square, "of", lambda *_: None)
    assert quick == outcome(read)


@pytest.mark.parametrize("seed", range(80))
def test_arrays_and_frames(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    matrix = random_matrix(rng)
    kind = rng.choice(["f8", "f8", ">f8", "f4", "i8", "i1", "u2", "?"])
    with np.errstate(invalid="ignore"):
        matrix = matrix.astype(kind, order=rng.choice(["C", "F"]))
    if seed % 4 == 0 and kind != ">f8":
        matrix = pd.DataFrame(matrix, NAMES, NAMES).iloc[:, rng.permutation(N)]
    options = {"weights": seed % 3 > 0, "values": rng.choice([None, None, "distances"])}
    assert_both_ways_agree(monkeypatch, lambda: Graph.from_matrix(matrix, **options))


def write(folder, matrix, kind):
    path = folder / f"matrix.{kind.split()[0]}"
    if kind == "npy":
        np.save(path, matrix)
    elif kind == "srflp":
        head = f"{N}\n{' '.join(str(1 + v % 3) for v in range(N))}"
        np.savetxt(path, matrix, "%.17g", header=head, comments="")
    elif kind in ("csv", "txt"):
        np.savetxt(path, matrix, "%.17g", delimiter="," if kind == "csv" else " ")
    else:
        names = None if kind == "csv numbered" else NAMES
        frame = pd.DataFrame(matrix, names, names)
        frame.to_csv(path, sep="\t" if "tsv" in kind else ",", quoting=2 * ("quoted" in kind))
    return path


KINDS = ["npy", "srflp", "csv", "txt", "csv numbered", "csv quoted", "tsv named"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_files(monkeypatch, tmp_path, kind, seed):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    path = write(tmp_path, random_matrix(rng), kind)
    options = rng.choice([{}, {}, {"weights": True}, {"weights": False}, {"values": "distances"}])
    assert_both_ways_agree(monkeypatch, lambda: lapbtw.read(path, **options))


@pytest.mark.parametrize("kind", KINDS)
def test_a_plain_matrix_is_never_listed_entry_by_entry(monkeypatch, tmp_path, kind):
    matrix = np.random.default_rng(0).random((N, N))
    path = write(tmp_path, matrix, kind)
    monkeypatch.delattr(lapbtw._core, "sort_pairs")
    weights = np.maximum(matrix, matrix.T)[np.triu_indices(N, 1)]
    assert np.array_equal(lapbtw.read(path).weights, weights)


@pytest.mark.parametrize("kind", ["csv", "tsv named"])
@pytest.mark.parametrize("margin", ["totals", "numbers"])
def test_margins_are_left_to_the_careful_reader(monkeypatch, tmp_path, kind, margin):
    matrix = np.random.default_rng(0).integers(0, 9, (N, N))
    if margin == "totals":
        matrix[-1] = matrix[:-1].sum(axis=0)
        matrix[:, -1] = matrix[:, :-1].sum(axis=1)
    else:
        matrix[0] = matrix[:, 0] = np.arange(N)
    path = write(tmp_path, matrix, kind)
    quick = outcome(lambda: lapbtw.read(path, weights=True))
    monkeypatch.setattr(number_square, "parse", lambda *_: None)
    assert quick == outcome(lambda: lapbtw.read(path, weights=True))
