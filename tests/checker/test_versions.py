"""Each version admits only the keys, methods and leaves that it had."""

import numpy as np
import pytest

import lapbtw
from lapbtw.checker.container import unpack
from lapbtw.solver.certificate import pack


@pytest.fixture
def stored(root):
    return root / "tests/fixtures/032a095"


def refuses(graph, content, version, reason, **options):
    with pytest.raises(lapbtw.CertificateError, match=reason):
        lapbtw.verify(graph, pack(content, version), **options)


@pytest.mark.parametrize(
    ("name", "graph", "version", "reason"),
    [
        ("semidefinite", "dense.csv", 1, "no key 'length_unit'"),
        ("rules", "dense.csv", 1, "no key 'rules'"),
        ("flows", "mesh.csv", 2, "no key 'cliques'"),
        ("profile", "expander.csv", 2, "method unknown to version 2"),
        ("families", "families.csv", 2, "method unknown to version 2"),
        ("linear", "mesh.csv", 4, "no key 'graph'"),
    ],
)
def test_a_certificate_cannot_claim_another_version(stored, name, graph, version, reason):
    content = unpack((stored / f"{name}.certificate").read_bytes())
    refuses(stored / graph, content, version, reason)


def test_version_1_has_no_semidefinite_leaf(stored):
    content = unpack((stored / "linear.certificate").read_bytes())
    content["parts"][0]["nodes"][0]["diagonal"] = np.zeros(1, dtype=int)
    refuses(stored / "mesh.csv", content, 1, "kind unknown to version 1")


def test_a_leaf_names_its_kind_from_version_4_on(stored):
    graph = stored / "mesh.csv"
    content = unpack(lapbtw.solve(graph, method="betweenness", certificate=True).certificate)
    (leaf,) = content["parts"][0]["nodes"]
    assert leaf["kind"] == "linear"
    for kind, reason in ("semidefinite", "no key 'rows'"), ("none", "no key"), ("?", "unknown"):
        leaf["kind"] = kind
        refuses(graph, content, 4, reason)
    del leaf["kind"]
    refuses(graph, content, 4, "malformed")

    earlier = unpack((stored / "linear.certificate").read_bytes())
    earlier["parts"][0]["nodes"][0]["kind"] = "linear"
    refuses(graph, earlier, 3, "no key 'kind'")


def test_a_proof_holds_no_doubles(stored):
    content = unpack((stored / "profile.certificate").read_bytes())
    content["parts"][0]["diagonals"] = content["parts"][0]["diagonals"] + 0.5
    refuses(stored / "expander.csv", content, 3, "only a problem may hold doubles")


def test_a_key_is_not_repeated(stored):
    data = (stored / "families.certificate").read_bytes().replace(b'"bound"', b'"bound":0,"bound"')
    with pytest.raises(lapbtw.CertificateError, match="repeats a key"):
        lapbtw.verify(stored / "families.csv", data)
