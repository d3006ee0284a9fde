"""The checker's limit on the orbits of a split."""

import numpy as np
import pytest

import lapbtw
from lapbtw.checker import symmetry
from lapbtw.checker.container import unpack
from lapbtw.inputs.generators import generate
from lapbtw.solver.certificate import pack


def test_a_split_with_a_vast_orbit_is_refused(monkeypatch):
    monkeypatch.setattr(symmetry, "MAX_IMAGES", 2**16)
    graph = generate("biclique", 1, 1000)
    content = unpack(lapbtw.solve(graph, certificate=True).certificate)
    shuffles = [
        np.append(0, 1 + np.random.default_rng(seed).permutation(1000)) for seed in range(3)
    ]
    nodes = [{"symmetries": np.concatenate(shuffles), "split": [1, 2, 3]}]
    content["parts"] = [{"vertices": np.arange(1001), "method": "betweenness", "nodes": nodes}]
    with pytest.raises(lapbtw.CertificateError, match="too many images"):
        lapbtw.verify(graph, pack(content))
