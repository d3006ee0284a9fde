import contextlib
import io
import random
import zipfile

import numpy as np
import pytest
from scipy import sparse

from lapbtw import InputError, read
from lapbtw.inputs.formats import arrays
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source

FUZZ_ROUNDS = 120
PATH = np.array([[0, 3, 0, 0], [3, 0, 4, 0], [0, 4, 0, 5], [0, 0, 5, 0]])


def saved(save, *values, **named):
    stream = io.BytesIO()
    save(stream, *values, **named)
    return stream.getvalue()


def triples(graph):
    pairs = zip(graph.edges.tolist(), graph.weights.tolist(), strict=True)
    return [(graph.labels[u], graph.labels[v], weight) for (u, v), weight in pairs]


@pytest.fixture
def load(tmp_path):
    def load(data, **options):
        (tmp_path / "array").write_bytes(data)
        return read(tmp_path / "array", **options)

    return load


@pytest.mark.parametrize("dtype", ["i1", ">i4", "u8", "f2", ">f8", "c8"])
@pytest.mark.parametrize("order", "CF")
def test_a_square_array_is_a_matrix(load, dtype, order):
    data = saved(np.save, np.triu(PATH).astype(dtype, order=order))
    assert triples(load(data, weights=True)) == [(0, 1, 3), (1, 2, 4), (2, 3, 5)]
    assert triples(load(data)) == [(0, 1, 1), (1, 2, 1), (2, 3, 1)]
    assert any("weights=True" in note for note in load(data).notes)


def test_a_zero_distance_is_the_nearest(load):
    data = saved(np.save, [[0, 0, 5], [0, 0, 2], [5, 2, 0]])
    assert triples(load(data, values="distances")) == [(0, 1, 5), (1, 2, 3)]


@pytest.mark.parametrize(
    ("array", "expected"),
    [
        ([[7, 5], [5, 9], [9, 2]], [(2, 9, 1), (5, 7, 1), (5, 9, 1)]),
        ([[1, 2, 0.5], [2, 3, 2]], [(1, 2, 0.5), (2, 3, 2)]),
        ([[0, 1, 1, 2], [1, 0, 2, 1]], [(0, 1, 1), (1, 2, 1)]),
        ([["a", "é", "2"], ["é", "bc", "1.5"]], [("a", "é", 2), ("é", "bc", 1.5)]),
        (np.array([(1, 2, 0.5)], "i4,i4,f8"), [(1, 2, 0.5)]),
    ],
)
def test_other_arrays_list_edges(load, array, expected):
    assert triples(load(saved(np.save, array))) == expected


def test_a_small_square_may_be_either(load):
    data = saved(np.save, [[0, 1, 5], [1, 2, 6], [2, 3, 7]])
    with pytest.raises(InputError, match=r"format='matrix'.* or .*format='edges'"):
        load(data)
    source = Source("a.npy", data, ".npy", is_binary=True)
    assert arrays.parse(source, ReadOptions("matrix")).n == 3
    assert triples(arrays.parse(source, ReadOptions("edges"))) == [(0, 1, 5), (1, 2, 6), (2, 3, 7)]
    assert triples(load(data, columns=[1, 3])) == [(0, 5, 1), (1, 6, 1), (2, 7, 1)]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_sparse_layouts_have_no_padding(load, layout):
    rng = np.random.default_rng(0)
    dense = rng.integers(1, 9, (6, 6)) * (rng.random((6, 6)) < 0.3)
    matrix = sparse.coo_array(dense)
    matrix = matrix.tobsr((2, 3)) if layout == "bsr" else matrix.asformat(layout)
    expected = np.triu(np.maximum(dense, dense.T), 1)
    graph = load(saved(sparse.save_npz, matrix), weights=True)
    assert triples(graph) == [(u, v, expected[u, v]) for u, v in np.argwhere(expected)]


def test_each_array_of_an_archive_is_a_graph(load):
    data = saved(np.savez, path=PATH, pair=[[4, 5]])
    with pytest.raises(InputError, match="2 graphs"):
        load(data)
    assert triples(load(data, index=2)) == [(4, 5, 1)]
    assert "the array 'path', one of 2" in load(data, index=1).notes


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.save, np.array([{}, {}])), "never loaded"),
        (saved(np.save, np.arange(6)), r"shape \(6,\)"),
        (saved(np.save, [[0.5, 1]]), "not the whole numbers"),
        (saved(np.save, PATH) * 2, "more data follow"),
        (saved(np.save, PATH).replace(b"4, 4), }" + b" " * 12, b"9999999, 9999999), }"), "trunc"),
        (saved(np.savez, shape=[10**12] * 2, data=[1], row=[0], col=[1]), "too large"),
        (saved(np.savez, shape=[2, 2], data=[1], row=[0], col=[2]), "outside"),
        (saved(np.savez, shape=[1, 1], data=[1], indices=[0], indptr=[0, 10**15]), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(load, data, cause):
    with pytest.raises(InputError, match=cause):
        load(data)


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        data[rng.randrange(len(data))] = rng.choice([rng.randrange(256), *b"-019(,USfV\0\xff"])
    return bytes(data[: rng.choice([None, None, None, rng.randrange(len(data))])])


def test_damage_gives_only_input_errors(load):
    rng = random.Random(0)
    matrices = [sparse.coo_array(PATH).asformat(layout) for layout in ("csr", "coo", "bsr", "dia")]
    archives = [saved(sparse.save_npz, matrix) for matrix in matrices]
    plain = [saved(np.save, array) for array in (PATH, PATH[:, :3] / 1, [["a", "b"]], PATH[:2, :2])]

    def with_damaged_member(stream, data):
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
            victim = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(
                    name, damaged(old.read(name), rng) if name == victim else old.read(name)
                )

    for _ in range(FUZZ_ROUNDS):
        if rng.random() < 0.3:
            data = saved(with_damaged_member, rng.choice(archives))
        else:
            data = damaged(rng.choice(archives + plain), rng)
        with contextlib.suppress(InputError):
            load(data, weights=rng.choice([None, True]))
