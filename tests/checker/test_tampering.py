"""Alters the stored certificate of format version 1, which has a tree and symmetries."""

import random

import numpy as np
import pytest
from oracles import optimum

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.cli import main
from lapbtw.solver.certificate import pack


@pytest.fixture
def graph_file(root):
    return root / "tests/fixtures/hubs.lap"


@pytest.fixture
def data(root):
    return (root / "tests/fixtures/hubs-v1.certificate").read_bytes()


def editable(value):
    if isinstance(value, dict):
        return {key: editable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [editable(item) for item in value]
    return value.astype(np.int64) if isinstance(value, np.ndarray) else value


def nodes(content):
    return next(part["nodes"] for part in content["parts"] if "nodes" in part)


def rows(content, family):
    groups = (group for node in nodes(content) for group in node.get("rows", []))
    return next(group for group in groups if group["family"] == family)


def first_long_path(content):
    """A group of triangles, and the middle vertex and first end of its first path with a bend."""
    group = rows(content, "triangle")
    row, term = divmod(int(np.argmax(group["steps"] > 1)), 3)
    vertices = group["vertices"][3 * row : 3 * row + 3]
    return group, vertices[term], vertices[1 if term == 0 else 0]


def break_a_path(content):
    group, _, start = first_long_path(content)
    group["inner"][0] = start


def route_through_the_middle(content):
    group, middle, _ = first_long_path(content)
    group["inner"][0] = middle


def negate_a_multiplier(content):
    rows(content, "triangle")["multipliers"][0] *= -1


def inflate_a_multiplier(content):
    rows(content, "triangle")["multipliers"][0] += 2**40


def inflate_multipliers_to_overflow(content):
    rows(content, "triangle")["multipliers"][:] = 2**63 - 1


def repeat_a_leaf(content):
    vertices = rows(content, "star")["vertices"]
    vertices[2] = vertices[1]


def drop_a_leaf(content):
    nodes(content).pop()


def drop_a_proof(content):
    del nodes(content)[-1]["rows"], nodes(content)[-1]["places"]


def add_a_node(content):
    nodes(content).append(nodes(content)[-1])


def raise_the_claim(content):
    content["bound"] += 1


def raise_the_weights(content):
    content["weights"] *= 2


def raise_the_unit(content):
    content["unit"] = [2, 1]


def count_a_part_twice(content):
    content["parts"].append(content["parts"][0])


def repeat_a_vertex_of_the_order(content):
    content["order"][0] = content["order"][1]


def invent_a_symmetry(content):
    size = len(next(part["vertices"] for part in content["parts"] if "nodes" in part))
    nodes(content)[0]["symmetries"] = np.roll(np.arange(size), 1)


def keep_symmetries_after_a_split(content):
    # The symmetries exchange vertex 2 with others, which a split on it no longer allows.
    nodes(content)[0]["split"] = [1, 2, 0]


def rename_a_family(content):
    rows(content, "star")["family"] = "biclique"


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (break_a_path, "a path is broken"),
        (route_through_the_middle, "runs through its middle vertex"),
        (negate_a_multiplier, "multipliers is negative"),
        (inflate_a_multiplier, "proves only"),
        (inflate_multipliers_to_overflow, "proves only"),
        (repeat_a_leaf, "a row repeats a vertex"),
        (drop_a_leaf, "a leaf of the tree is missing"),
        (drop_a_proof, "proves only"),
        (add_a_node, "a node too many"),
        (raise_the_claim, "proves only"),
        (raise_the_weights, "exceeds the true one"),
        (raise_the_unit, "exceeds the true one"),
        (count_a_part_twice, "two parts share a vertex"),
        (repeat_a_vertex_of_the_order, "the order repeats a vertex"),
        (invent_a_symmetry, "does not keep the edges"),
        (keep_symmetries_after_a_split, "does not keep its node"),
        (rename_a_family, "malformed"),
    ],
)
def test_an_altered_certificate_is_refused(alter, reason, graph_file, data, write, capsys):
    content = editable(unpack(data))
    alter(content)
    assert main(["verify", str(graph_file), str(write("proof", pack(content, 1)))]) == 1
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize(
    ("alter", "reason"),
    [
        (lambda data: data[:-1], "truncated"),
        (lambda data: data[:200], "truncated"),
        (lambda data: data + b"\0", "goes on"),
        (lambda data: b"", "not a lapbtw certificate"),
        (lambda data: data.replace(b"certificate 1", b"certificate 99"), "version"),
        (lambda data: b"lapbtw certificate 1\n" + b"[" * 10**5 + b"\n", "malformed"),
    ],
)
def test_a_damaged_file_is_refused(alter, reason, graph_file, data, write, capsys):
    assert main(["verify", str(graph_file), str(write("proof", alter(data)))]) == 1
    assert reason in capsys.readouterr().err


def test_another_graph_or_other_weights_are_refused(root, graph_file, data, write, capsys):
    proof = str(write("proof", data))
    assert main(["verify", str(root / "examples/mesh6x6.lap"), proof]) == 1
    assert "another graph" in capsys.readouterr().err
    assert main(["verify", str(graph_file), proof, "--no-weights"]) == 1
    assert "other weights" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["hubs-v1", "hubs-families-v1"])
def test_format_version_1_is_read(name, graph_file):
    verified = lapbtw.verify(graph_file, graph_file.with_name(f"{name}.certificate"))
    assert verified.cost == verified.lower_bound == optimum(lapbtw.read(graph_file))


def places(value):
    """Every container and key in the content."""
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("name", ["hubs-v1", "hubs-families-v1"])
def test_random_damage_never_proves_too_much(name, graph_file):
    graph, data = lapbtw.read(graph_file), graph_file.with_name(f"{name}.certificate").read_bytes()
    strange = [
        None,
        -1,
        0,
        1,
        3,
        10**30,
        1.5,
        float("inf"),
        "star",
        [],
        [0, 1, 2],
        {},
        True,
        np.arange(4),
    ]
    for seed in range(400):
        rng = random.Random(seed)
        content = editable(unpack(data))
        container, key = rng.choice(list(places(content)))
        if isinstance(container[key], np.ndarray) and container[key].size and seed % 4:
            container[key][rng.randrange(container[key].size)] = rng.randrange(
                2 ** rng.choice([3, 30, 63])
            )
        else:
            container[key] = rng.choice(strange)
        # The claim is one above the optimum, so whatever else has changed, it must be refused.
        content["bound"] = unpack(data)["bound"] + 1
        with pytest.raises(lapbtw.CertificateError):
            lapbtw.verify(graph, pack(content, 1))


def test_random_bytes_never_prove_too_much(graph_file, data):
    graph, best = lapbtw.read(graph_file), lapbtw.verify(graph_file, data).cost
    refused = 0
    for seed in range(200):
        rng, damaged = random.Random(seed), bytearray(data)
        for _ in range(rng.randint(1, 3)):
            damaged[rng.randrange(len(data))] = rng.choice(
                [rng.randrange(256), rng.choice(b"0189")]
            )
        try:
            assert lapbtw.verify(graph, bytes(damaged)).lower_bound <= best
        except lapbtw.CertificateError:
            refused += 1
    assert refused > 100
