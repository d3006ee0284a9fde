"""Alters a certificate whose proof is a positive semidefinite matrix."""

import tracemalloc

import numpy as np
import pytest
from oracles import optimum, random_graph, with_random_lengths
from test_tampering import editable

import lapbtw
from lapbtw.checker import semidefinite
from lapbtw.checker.container import unpack
from lapbtw.solver.certificate import pack

GRAPH = with_random_lengths(random_graph(0, (11, 11), "small", 0.8), 0)


@pytest.fixture(scope="module")
def data():
    return lapbtw.solve(GRAPH, method="semidefinite", certificate=True).certificate


@pytest.fixture
def content(data):
    return editable(unpack(data))


def leaf(content):
    return content["parts"][0]["nodes"][0]


def rows(content):
    return leaf(content)["odd_rows"][0]


def add(array, at, amount):
    array[at] += amount


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (lambda it: it.update(bound=it["bound"] + 1), "proves only"),
        (lambda it: add(leaf(it)["diagonal"], ..., -(2**30)), "proves only"),
        (lambda it: add(leaf(it)["diagonal"], 0, 2**36), "not positive semidefinite"),
        (lambda it: add(leaf(it)["triples"], 5, 2**36), "not positive semidefinite"),
        (lambda it: add(rows(it)["multipliers"], 0, 2**36), "not positive semidefinite"),
        (lambda it: leaf(it).update(odd_rows=[]), "not positive semidefinite"),
        (lambda it: leaf(it).update(places=leaf(it)["places"] - 1), "not positive semidefinite"),
        (lambda it: add(leaf(it)["triples"], 0, 2**62), "not exact"),
        (lambda it: add(leaf(it)["diagonal"], 0, -(2**62)), "not exact"),
        (lambda it: add(rows(it)["multipliers"], 0, 2**62), "not exact"),
        (lambda it: leaf(it).update(uniform=1), "not positive semidefinite"),
        (lambda it: leaf(it).update(uniform=-1), "out of range"),
        (lambda it: leaf(it).update(uniform=2**40), "not exact"),
        (lambda it: leaf(it).update(uniform=2**61), "too large"),
        (lambda it: leaf(it).update(places=60), "not exact"),
        (lambda it: leaf(it).update(places=10**9), "out of range"),
        (lambda it: leaf(it).update(places=1.5), "out of range"),
        (lambda it: add(rows(it)["multipliers"], 0, -(2**40)), "negative"),
        (lambda it: rows(it).update(size=4), "even number"),
        (lambda it: rows(it).update(size=10**9), "out of range"),
        (lambda it: rows(it).update(positives=9), "out of range"),
        (lambda it: rows(it)["vertices"].__setitem__(slice(2), 0), "repeats a vertex"),
        (lambda it: add(rows(it)["vertices"], 0, 11), "out of range"),
        (lambda it: leaf(it).update(triples=leaf(it)["triples"][1:]), "too many or too few"),
        (lambda it: leaf(it).update(diagonal=[0] * 55), "not an array"),
    ],
)
def test_an_altered_certificate_is_refused(content, alter, reason):
    alter(content)
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(GRAPH, pack(content))


def test_a_matrix_that_is_only_just_indefinite_is_refused(content, monkeypatch):
    matrices, check = [], semidefinite.require_semidefinite
    monkeypatch.setattr(
        semidefinite, "require_semidefinite", lambda it: (matrices.append(it.copy()), check(it))
    )
    assert lapbtw.verify(GRAPH, pack(content)).lower_bound == optimum(GRAPH)
    add(leaf(content)["diagonal"], ..., int(np.linalg.eigvalsh(matrices[0])[0]) + 1)
    with pytest.raises(lapbtw.CertificateError, match="not positive semidefinite"):
        lapbtw.verify(GRAPH, pack(content))
    least, *_, greatest = np.linalg.eigvalsh(matrices[1])
    assert -1e-9 * greatest < least < 0


def test_rounding_cannot_pass_a_matrix_off_as_semidefinite():
    # The determinant is -1, which plain Cholesky misses in most of these.
    fooled = 0
    for b in range(10**15, 10**15 + 50):
        matrix = np.array([[b + 1, b], [b, b - 1]], dtype=float)
        with pytest.raises(lapbtw.CertificateError):
            semidefinite.require_semidefinite(matrix.copy())
        fooled += matrix[1, 1] - (b / np.sqrt(matrix[0, 0])) ** 2 > 0
    assert fooled


@pytest.mark.parametrize(("n", "reason"), [(200, "too few"), (2000, "too large")])
def test_an_oversized_claim_is_refused_before_memory_is_taken(content, n, reason):
    path = lapbtw.Graph.from_edges((v, v + 1) for v in range(n - 1))
    forged = editable(unpack(lapbtw.solve(path, method="heuristic", certificate=True).certificate))
    forged["parts"][0] |= {"method": "semidefinite", "nodes": [leaf(content)]}
    tracemalloc.start()
    try:
        with pytest.raises(lapbtw.CertificateError, match=reason):
            lapbtw.verify(path, pack(forged))
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_kernel_proves_a_huge_cost_to_the_last_unit_and_is_checked():
    graph = random_graph(0, (12, 12), lambda rng: rng.randint(1, 10**10), 0.8)
    data = lapbtw.solve(graph, method="semidefinite", certificate=True).certificate
    assert lapbtw.verify(graph, data).lower_bound == optimum(graph)
    for key, amount in (
        ("diagonal", 1),
        ("kernel", -unpack(data)["parts"][0]["nodes"][0]["kernel"][0]),
    ):
        content = editable(unpack(data))
        add(leaf(content)[key], 0, amount)
        with pytest.raises(lapbtw.CertificateError, match="kernel"):
            lapbtw.verify(graph, pack(content))


@pytest.fixture(scope="module")
def narrow():
    """A graph and its certificate, in which the margins call for an axis.

    Most such graphs need one. Which of them do depends on how the processor's kernels round.
    """
    with pytest.MonkeyPatch.context() as patch:
        # Without a tilt, no kernel takes the place of the axis, and no branching comes before it.
        target = "semidefinite.iterate.target"
        patch.setenv("LAPBTW_PARAMS", f"{target}.initial_tilt=0,{target}.resolution=0.003")
        for seed in range(20):
            graph = random_graph(seed, (16, 16), lambda rng: rng.randint(1, 10**9), 0.8)
            data = lapbtw.solve(graph, method="semidefinite", certificate=True).certificate
            if "axis" in leaf(unpack(data)):
                return graph, data
    pytest.fail("no certificate has an axis")


def test_an_axis_proves_a_large_cost_to_the_last_unit(narrow):
    graph, data = narrow
    assert lapbtw.verify(graph, data).lower_bound == lapbtw.solve(graph, method="dp").cost


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (lambda it: add(it["diagonal"], 0, 4 << it["places"]), "not positive semidefinite"),
        (lambda it: it["axis"].__setitem__(it["axis_pair"], 0), "complete the basis"),
        (lambda it: it.update(axis=it["axis"][1:]), "too many or too few"),
        (lambda it: it.update(axis_pair=len(it["axis"])), "out of range"),
        (lambda it: it.update(kernel=it["axis"]), "both an axis and a kernel"),
    ],
)
def test_an_altered_axis_is_refused(narrow, alter, reason):
    graph, data = narrow
    content = editable(unpack(data))
    alter(leaf(content))
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(graph, pack(content))


def test_no_axis_makes_an_indefinite_matrix_pass(content):
    rng, diagonal = np.random.default_rng(0), leaf(content)["diagonal"]
    add(diagonal, ..., (8 << leaf(content)["places"]) // len(diagonal))
    for pair in range(len(diagonal)):
        axis = rng.integers(-1, 2, len(diagonal))
        axis[pair] = 1
        leaf(content).update(axis=axis, axis_pair=pair)
        with pytest.raises(lapbtw.CertificateError, match="not positive semidefinite"):
            lapbtw.verify(GRAPH, pack(content))
