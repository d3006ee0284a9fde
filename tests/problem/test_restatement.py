"""Negative weights and doors, against all permutations."""

import dataclasses
import itertools
import json
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from tests import oracles

import lapbtw
from lapbtw import checker
from lapbtw.checker.container import unpack
from lapbtw.cli import main
from lapbtw.problem.problem import Problem
from lapbtw.solver.certificate import pack

WEIGHTS = {
    "whole": lambda rng: rng.randint(-9, 9),
    "apart": lambda rng: rng.randint(-3, -1),
    "near": lambda rng: rng.randint(1, 9),
    "decimal": lambda rng: rng.randint(-999, 999) / 100,
    "float": lambda rng: rng.gauss(0, 1),
}
LENGTHS = {**oracles.LENGTHS, "float": lambda rng: rng.uniform(0.5, 3)}
APART = [("weld", "paint", -5), ("weld", "cut", 2), ("cut", "paint", 1), ("cut", "pack", 1)]


def random_problem(seed, weights, lengths, sizes=(3, 6), density=0.7):
    """A graph, and rules that pin its doors. The rules may clash."""
    rng = random.Random(f"{seed} {weights} {lengths}")
    n = rng.randint(*sizes)
    pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    edges = [(u, v, WEIGHTS[weights](rng)) for u, v in pairs]
    graph = lapbtw.Graph.from_edges(edges, labels=range(n), values="signed")
    rules = oracles.random_rules(n, seed, 2) if seed % 3 == 0 else {"pin": {}}
    if lengths is None:
        return graph, rules
    sizes = [LENGTHS[lengths](rng) for _ in range(n)]
    for door, place in zip(rng.sample(range(n), 2), (1, n), strict=True):
        if rng.random() < 0.6:
            sizes[door], rules["pin"][door] = 0, place
    return dataclasses.replace(graph, lengths=np.array(sizes)), rules


def gross_cost(graph, result):
    sizes = dataclasses.replace(graph, weights=abs(graph.weights))
    return oracles.exact_cost(sizes, result.permutation.tolist())


@pytest.mark.parametrize("lengths", [None, "two", "small", "equal", "decimal", "float"])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_the_optimum_is_found_and_certified(weights, lengths):
    for seed in range(8):
        graph, rules = random_problem(seed, weights, lengths)
        if (best := oracles.ruled_optimum(graph, rules)) is None:
            continue
        states = []
        result = lapbtw.solve(graph, certificate=True, progress=states.append, threads=1, **rules)
        gross = gross_cost(graph, result)
        cost = oracles.exact_cost(graph, result.permutation.tolist())
        assert oracles.obeys(result.order, **rules)
        assert result.cost == lapbtw.cost(graph, result.order, **rules)
        assert (result.n, result.m) == (graph.n, graph.m)
        proofs = (
            lapbtw.verify(graph, result.certificate, **rules),
            lapbtw.verify(result.certificate),
        )
        assert checker.check(result.certificate).bound <= best
        assert all(state.lower_bound <= best + gross / 10**12 for state in states)
        if "float" in (weights, lengths):
            assert result.status in ("optimal", "gap_limit")
            assert cost - best <= gross / 10**6
            assert result.gap <= 1e-6
            for proof in proofs:
                assert proof.lower_bound == pytest.approx(result.lower_bound, abs=1e-12)
        else:
            assert (result.status, result.gap, cost) == ("optimal", 0, best)
            assert result.cost == result.lower_bound == states[-1].cost == float(best)
            assert all(proof.optimal and proof.cost == result.cost for proof in proofs)


@pytest.mark.parametrize("method", ["betweenness", "semidefinite", "dp"])
@pytest.mark.parametrize("weights", ["whole", "float"])
def test_the_engines_prove_signed_problems(method, weights):
    graph, rules = random_problem(1, weights, "small", sizes=(7, 7))
    result = lapbtw.solve(graph, method=method, certificate=True, threads=1, **rules)
    assert result.gap <= 1e-6
    assert result.status in ("optimal", "gap_limit")
    assert checker.check(result.certificate).bound <= oracles.ruled_optimum(graph, rules)


@pytest.mark.parametrize("weights", ["whole", "near"])
def test_the_gap_asked_for_is_a_share_of_the_gross_cost(weights):
    graph, rules = random_problem(2, weights, "small", sizes=(16, 16), density=0.3)
    result = lapbtw.solve(graph, gap=0.05, method="semidefinite", threads=1, **rules)
    assert result.status in ("gap_limit", "optimal")
    assert result.gap <= 0.05


def test_an_open_gap_survives_json_and_pickles():
    graph, _ = random_problem(1, "whole", None, sizes=(30, 30))
    result = lapbtw.solve(graph, method="heuristic", time_limit=0.1, certificate=True)
    gap = (result.cost - result.lower_bound) / gross_cost(graph, result)
    assert result.lower_bound < result.cost < 0
    assert result.gap == result.history[-1].gap == pytest.approx(float(gap))
    assert lapbtw.verify(result.certificate).lower_bound == result.lower_bound
    for copy in (lapbtw.Result.from_json(result.to_json()), pickle.loads(pickle.dumps(result))):
        assert (copy, copy.gap, copy.history) == (result, result.gap, result.history)
    assert {len(state) for state in result.to_dict()["history"]} == {4}


def test_the_uniform_part_is_the_least_that_serves():
    graph = lapbtw.Graph.from_edges([(0, 1, -6), (1, 2, -5), (0, 2, 1)], values="signed")
    problem = Problem.of(dataclasses.replace(graph, lengths=np.array([4, 3, 2])))
    assert problem.restated.uniform == Fraction(5, 6)
    assert pickle.loads(pickle.dumps(problem)).cost(np.arange(3)) == -27.5


def test_a_cost_of_zero_and_a_row_of_doors_alone():
    result = lapbtw.solve([("a", "b", 1), ("c", "d", -1)], values="signed", together=[("c", "d")])
    assert (result.status, result.cost, result.gap) == ("optimal", 0, 0)
    for weight in (2, -2, -1 / 3):
        ends = {"lengths": [0, 0], "pin": {0: "first", 1: "last"}, "values": "signed"}
        result = lapbtw.solve([(0, 1, weight)], certificate=True, **ends)
        assert (result.cost, result.gap, result.positions.tolist()) == (0, 0, [0, 0])
        assert lapbtw.verify(result.certificate).optimal


@pytest.mark.parametrize("pin", [None, {"cut": 2}, {"weld": "first"}])
def test_only_a_vertex_at_an_end_may_have_no_length(pin):
    given = {
        "values": "signed",
        "lengths": {"weld": 1, "cut": 0, "paint": 1, "pack": 1},
        "pin": pin,
    }
    with pytest.raises(lapbtw.InputError, match=r"'cut'.*pinned first or last"):
        lapbtw.solve(APART, **given)
    with pytest.raises(lapbtw.InputError, match=r"'cut'.*pinned first or last"):
        lapbtw.cost(APART, ["weld", "cut", "paint", "pack"], **given)


def test_what_is_too_large_is_refused_but_has_a_cost():
    path = [(v, v + 1, -1) for v in range(3000)]
    with pytest.raises(lapbtw.InputError, match="complete graph of 4,501,500 edges"):
        lapbtw.solve(path, values="signed")
    assert lapbtw.cost(path, range(3001), values="signed") == -3000
    with pytest.raises(lapbtw.InputError, match="fewer digits"):
        lapbtw.solve([(v, v + 1, -1 / 3) for v in range(500)], values="signed")
    with pytest.raises(lapbtw.InputError, match="lengths differ too much"):
        lapbtw.solve(APART, values="signed", lengths=[1, 1, 10**9 + 7, 10**9])


def test_a_checkpoint_resumes_in_the_users_terms(tmp_path):
    graph, rules = random_problem(1, "whole", "small", sizes=(7, 7))
    for method in ("semidefinite", "auto"):
        result = lapbtw.solve(graph, checkpoint=tmp_path / "c", method=method, **rules)
        assert result.cost == result.lower_bound == oracles.ruled_optimum(graph, rules)


def _scale(key, place, factor):
    def change(content):
        content["uniform"][key][place] *= factor

    return change


CHANGES = {
    "no uniform part": lambda content: content.pop("uniform"),
    "a lower factor": _scale("factor", 1, 2),
    "a factor of 0": _scale("factor", 0, 0),
    "a larger unit": _scale("unit", 0, 2),
    "a further key": lambda content: content["uniform"].update(offset=0),
    "a higher bound": lambda content: content.update(bound=content["bound"] + 1),
    "a loose door": lambda content: content["problem"].pop("pins"),
    "no signs": lambda content: content["problem"].update(
        weights=abs(content["problem"]["weights"])
    ),
    "a negative length": lambda content: content["problem"].update(lengths=np.array([2, 3, -1, 0])),
}


@pytest.mark.parametrize("change", CHANGES)
def test_an_altered_certificate_is_refused(change):
    given = {"values": "signed", "lengths": [2, 3, 1, 0], "pin": {"pack": "last"}}
    content = unpack(lapbtw.solve(APART, certificate=True, **given).certificate)
    assert lapbtw.verify(APART, pack(content), **given).optimal
    CHANGES[change](content)
    with pytest.raises(lapbtw.CertificateError):
        lapbtw.verify(pack(content))


def test_no_other_uniform_part_proves_too_much():
    rng, accepted = random.Random(0), 0
    for seed in range(1, 60, 3):
        graph, rules = random_problem(seed, "apart", "small", sizes=(4, 5), density=1)
        best = oracles.ruled_optimum(graph, rules)
        content = unpack(lapbtw.solve(graph, certificate=True, threads=1, **rules).certificate)
        for _ in range(10):
            uniform = {
                key: [top * rng.randint(1, 3), bottom * rng.randint(1, 2)]
                for key, (top, bottom) in content["uniform"].items()
            }
            try:
                proved = checker.check(pack(content | {"uniform": uniform}))
            except lapbtw.CertificateError:
                continue
            accepted += 1
            assert proved.bound <= best
    assert accepted


def test_a_certificate_is_not_for_the_magnitudes():
    proof = lapbtw.solve(APART, values="signed", certificate=True).certificate
    with pytest.raises(lapbtw.CertificateError, match="other weights"):
        lapbtw.verify(APART, proof, values="magnitudes")


def test_a_picture_takes_values_and_repeats():
    given = {"values": "signed", "lengths": [2, 3, 1, 0], "pin": {"pack": "first"}}
    result = lapbtw.solve(APART, **given)
    arcs, *_, progress = lapbtw.plot(APART, result, **given).axes[:4]
    assert "kept apart" in arcs.get_legend_handles_labels()[1]
    assert progress.get_ylim()[0] < result.cost < progress.get_ylim()[1]
    pairs = [(0, 1), (0, 1), (1, 2)]
    figure = lapbtw.plot(pairs, lapbtw.solve(pairs, repeats="sum"), repeats="sum")
    assert figure.axes[1].images[0].get_array().max() == 2


def test_the_commands_speak_in_signed_costs(tmp_path, monkeypatch, capsys):
    def run(line):
        assert main([*line.split(), "--values", "signed"]) == 0
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("".join(f"{u},{v},{w}\n" for u, v, w in APART))
    best = oracles.brute_force(lapbtw.Graph.from_edges(APART, values="signed"))
    assert json.loads(run("solve g.csv --json --certificate p --output o"))["cost"] == best < 0
    assert int(run("cost g.csv o")) == best
    assert str(best) in run("verify g.csv p")
    assert json.loads(run("info g.csv --json"))["m"] == 4
    run("batch g.csv --output all.jsonl --jobs 1")
    assert json.loads((tmp_path / "all.jsonl").read_text())["lower_bound"] == best
