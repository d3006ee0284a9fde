"""A certificate carries its problem, and names the first difference from another."""

import json
import random
from itertools import pairwise

import numpy as np
import pytest
from oracles import random_graph

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.checker.problem import carried_problem
from lapbtw.cli import main
from lapbtw.solver.certificate import pack

EDGES = [("a", "b", 3), ("b", "c", 1), ("c", "d", 4), ("a", "c", 2)]
RULES = {"pin": {"d": "last"}, "before": [("a", "b")], "together": [["b", "c"]]}
LENGTHS = {"a": 1.5, "b": 2, "c": 1, "d": 3}


@pytest.fixture(scope="module")
def data():
    return lapbtw.solve(EDGES, lengths=LENGTHS, certificate=True, **RULES).certificate


@pytest.mark.parametrize("weights", ["unit", "small", lambda rng: rng.random()])
def test_the_problem_comes_back_whole(weights):
    for seed in range(20):
        graph = random_graph(seed, (1, 12), weights)
        carried = carried_problem(
            unpack(lapbtw.solve(graph, certificate=True).certificate)["problem"]
        )
        assert list(carried.labels) == list(graph.labels)
        assert np.array_equal(carried.edges, graph.edges)
        assert np.array_equal(carried.weights, graph.weights)


def test_a_dense_problem_takes_little_more_than_its_weights():
    points = np.random.default_rng(0).random(200)
    graph = lapbtw.Graph.from_matrix(np.abs(points[:, None] - points), weights=True)
    assert len(lapbtw.solve(graph, time_limit=0, certificate=True).certificate) < 9.2 * graph.m


def test_labels_of_any_kind_come_back():
    labels = [("x", 1), frozenset({2, 3}), 2.5, "array", "\udcff\n"]
    result = lapbtw.solve(list(pairwise(labels)), certificate=True)
    assert lapbtw.verify(result.certificate).order == result.order


def test_the_command_checks_it_alone_and_says_what_it_is_for(data, write, capsys):
    proof = str(write("proof", data))
    assert main(["verify", proof]) == 0
    problem = "4 vertices (a b c d), 4 edges of total weight 10, total length 7.5, 1 pin, 1 before"
    assert problem in capsys.readouterr().out
    assert main(["verify", "--json", proof]) == 0
    assert json.loads(capsys.readouterr().out)["problem"].startswith(problem)


def test_options_are_not_ignored_without_a_graph(data, write, capsys):
    assert main(["verify", str(write("proof", data)), "--pin", "a", "1"]) == 2
    assert "--pin needs both FILE and CERTIFICATE" in capsys.readouterr().err
    with pytest.raises(lapbtw.InputError, match="give the graph too"):
        lapbtw.verify(certificate=data, pin={"a": 1})


def test_options_may_stand_between_the_files(root):
    stored = root / "tests/fixtures"
    files = [str(stored / name) for name in ("hubs.lap", "hubs-v1.certificate")]
    assert main(["verify", files[0], "--json", files[1]]) == 0


def test_an_earlier_version_asks_for_its_graph(root):
    with pytest.raises(lapbtw.CertificateError, match="give the graph too"):
        lapbtw.verify(certificate=root / "tests/fixtures/hubs-v1.certificate")


def test_other_labels_make_no_difference():
    data = lapbtw.solve(EDGES, certificate=True).certificate
    verified = lapbtw.verify([(u.upper(), v.upper(), w) for u, v, w in EDGES], data)
    assert verified.optimal
    assert sorted(verified.order) == [*"ABCD"]


@pytest.mark.parametrize(
    ("changes", "difference"),
    [
        (
            {"graph": [*EDGES, ("a", "Total", 5)], "lengths": LENGTHS | {"Total": 1}},
            "the graph has a vertex 'Total' that the certificate lacks",
        ),
        ({"graph": [*EDGES, ("a", "d", 5)]}, "the graph has an edge between 'a' and 'd'"),
        ({"graph": EDGES[:3]}, "the certificate has an edge between 'a' and 'c'"),
        ({"graph": [*EDGES[:3], ("a", "c", 9)]}, "'a' and 'c' weighs 9 in the graph and 2 in"),
        ({"graph": [("a", "c", 9), *EDGES[:3]]}, "'a' and 'c' weighs 9 in the graph and 2 in"),
        ({"graph": EDGES[::-1]}, "another numbering of the same problem"),
        ({"lengths": LENGTHS | {"c": 7}}, "that of 'c' is 7.0 as given and 1.0 in"),
        ({"before": None}, "has the rule 'a' before 'b', which was not given"),
        ({"pin": {"d": 4, "a": 1}}, "lacks the rule pin 'a' at place 1"),
    ],
)
def test_a_mismatch_names_the_first_difference(data, changes, difference):
    given = {"graph": EDGES, "lengths": LENGTHS, **RULES} | changes
    with pytest.raises(lapbtw.CertificateError, match=difference):
        lapbtw.verify(certificate=data, **given)


def test_an_isolated_vertex_is_a_difference():
    data = lapbtw.solve(EDGES, certificate=True).certificate
    with pytest.raises(lapbtw.CertificateError, match="a vertex 'e'"):
        lapbtw.verify(lapbtw.Graph.from_edges(EDGES, labels=[*"abcde"]), data)


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("gaps", [1, 0, 1, 1], "loop or is repeated"),
        ("gaps", [1, 3, 1, 1], "leads to no vertex"),
        ("degrees", [3, 1, 1, 0], "too many or too few"),
        ("weights", [3, 2, -1, 4], "negative"),
        ("weights", [3, 2, np.nan, 4], "out of range"),
        ("weights", [3, 2, 0.5, 4], "proves only|exceeds"),
        ("lengths", [1.5, 0, 1, 3], "length 0 is not pinned"),
        ("group_members", [2, 1], "not sorted"),
        ("group_members", [1, 1], "not sorted"),
        ("pins", [3, 4], "out of range"),
    ],
)
def test_a_bad_problem_is_refused(data, key, value, reason):
    content = unpack(data)
    content["problem"][key] = np.array(value)
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(certificate=pack(content))


def test_random_bytes_are_refused_or_prove_something_true():
    graph = random_graph(3, (7, 7), "small", 0.7)
    data = lapbtw.solve(graph, method="betweenness", certificate=True).certificate
    accepted = 0
    for seed in range(300):
        rng, damaged = random.Random(seed), bytearray(data)
        damaged[rng.randrange(len(data))] = rng.choice([rng.randrange(8), rng.choice(b"0189")])
        try:
            verified = lapbtw.verify(certificate=bytes(damaged))
        except lapbtw.CertificateError:
            continue
        problem = carried_problem(unpack(bytes(damaged))["problem"])
        edges = np.column_stack([problem.edges, problem.weights]).tolist()
        assert verified.lower_bound <= lapbtw.solve(edges, method="dp").cost
        accepted += 1
    assert accepted


def test_renamed_vertices_do_not_hide_an_edge():
    data = lapbtw.solve(EDGES, certificate=True).certificate
    renamed = [(u.upper(), v.upper(), w) for u, v, w in [*EDGES, ("a", "d", 1)]]
    with pytest.raises(lapbtw.CertificateError, match="an edge between 'A' and 'D'"):
        lapbtw.verify(renamed, data)


@pytest.mark.parametrize("labels", [10**4300 - 2, [float("nan"), "x" * 10**5, 1, 2]], ids="ab")
def test_strange_labels_still_give_a_short_answer_in_json(data, labels, write, capsys):
    content = unpack(data)
    content["problem"]["labels"] = labels
    main(["verify", "--json", str(write("proof", pack(content)))])
    answer = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert len(answer.get("problem") or answer["reason"]) < 200


def test_a_missing_or_misplaced_certificate_is_named(data, write, capsys):
    graph, proof = str(write("graph.csv", "a,b\n")), str(write("proof", data))
    assert main(["verify", graph]) == 2
    assert "name the certificate after it" in capsys.readouterr().err
    assert main(["verify", proof, graph]) == 2
    assert "name the graph first" in capsys.readouterr().err
    with pytest.raises(lapbtw.InputError, match="certificate is missing"):
        lapbtw.verify(EDGES)
