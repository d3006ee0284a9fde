"""The figures of a claim, and the sum over its parts."""

import random
from fractions import Fraction

import numpy as np
import pytest
from oracles import optimum, random_graph

import lapbtw
from lapbtw.checker import claim, scaling, tiny
from lapbtw.checker.container import unpack
from lapbtw.cli import main
from lapbtw.display import format_bound
from lapbtw.solver.certificate import pack


def test_a_printed_bound_is_never_rounded_up(write, capsys):
    graph, proof = str(write("g.csv", "from,to,weight\na,b,0.7777777777778\n")), write("proof", "")
    assert main(["solve", graph, "--certificate", str(proof)]) == 0
    assert main(["verify", str(proof)]) == 0
    assert capsys.readouterr().out.count("lower bound  0.7777777777778") == 2
    rng = random.Random(0)
    for bound in (rng.lognormvariate(0, 20) for _ in range(1000)):
        assert bound * (1 - 1e-11) <= Fraction(format_bound(bound)) <= Fraction(repr(bound))


def test_a_returned_bound_is_never_rounded_up():
    for seed in range(30):
        graph = random_graph(seed, (4, 6), lambda rng: rng.random(), 0.8)
        result = lapbtw.solve(graph, certificate=True)
        proved = claim.check(result.certificate).bound
        assert Fraction(repr(result.lower_bound)) <= proved
        assert lapbtw.verify(result.certificate).lower_bound == result.lower_bound


def test_a_bound_above_the_cost_is_refused_even_if_a_proof_seems_to_hold(monkeypatch):
    content = unpack(lapbtw.solve([(0, 1), (1, 2), (0, 2)], certificate=True).certificate)
    monkeypatch.setitem(claim.METHODS, "subsets", lambda *_: 5)
    with pytest.raises(lapbtw.CertificateError, match="exceeds the cost"):
        lapbtw.verify(pack(content | {"bound": 5}))


@pytest.mark.parametrize("has_lengths", [False, True])
def test_tiny_parts_in_bulk_have_their_optima(has_lengths, monkeypatch):
    monkeypatch.setattr(tiny, "MAX_ENTRIES", 2**8)
    rng = random.Random(1)
    edges, lengths, total = [], {}, 0
    for at in range(40):
        part = random_graph(at, (2, 7), "small", 0.7)
        sizes = [rng.randint(1, 5) if has_lengths else 1 for _ in range(part.n)]
        part = lapbtw.Graph(part.labels, part.edges, part.weights, True, (), np.array(sizes))
        total += optimum(part)
        rows = zip(part.edges.tolist(), part.weights.tolist(), strict=True)
        edges += [((at, u), (at, v), w) for (u, v), w in rows]
        lengths |= {(at, v): size for v, size in enumerate(sizes)}
    rng.shuffle(edges)
    graph = lapbtw.Graph.from_edges(edges, labels=lengths)
    data = lapbtw.solve(graph, lengths=lengths, certificate=True).certificate
    monkeypatch.delitem(claim.METHODS, "subsets")
    assert lapbtw.verify(data).lower_bound == total
    with pytest.raises(lapbtw.CertificateError, match="proves only"):
        lapbtw.verify(pack(unpack(data) | {"bound": unpack(data)["bound"] + 1}))


def test_integers_are_compared_with_shortest_decimals_exactly():
    rng = random.Random(0)
    for _ in range(500):
        true = rng.choice([rng.randint(1, 10**4) / 100, rng.lognormvariate(0, 100), 5e-324])
        value = rng.randint(1, 10**6)
        unit = (
            Fraction(repr(true))
            / value
            * (1 + Fraction(rng.randint(-1, 1), 10 ** rng.randint(1, 20)) / 2)
        )
        arguments = "weight", np.array([true]), np.array([value]), unit.as_integer_ratio()
        if value * unit > Fraction(repr(true)):
            with pytest.raises(lapbtw.CertificateError, match="exceeds"):
                scaling.scaled(*arguments)
        else:
            assert scaling.scaled(*arguments).is_exact == (value * unit == Fraction(repr(true)))


def test_very_many_doubles_are_summed_as_the_solver_does(monkeypatch):
    monkeypatch.setattr(scaling, "MAX_EXACT_TERMS", 3)
    result = lapbtw.solve(random_graph(0, (9, 9), lambda rng: rng.random(), 0.8), certificate=True)
    verified = lapbtw.verify(result.certificate)
    assert (verified.cost, verified.optimal) == (result.cost, False)
