"""How components share a memory limit."""

from oracles import random_graph

import lapbtw
from lapbtw.inputs.generators import generate


def test_a_tight_memory_limit_gets_a_cheaper_bound():
    result = lapbtw.solve(random_graph(0, (90, 90), density=0.05), memory_limit="1M", gap=0.6)
    assert result.bound_method in {"distance", "spectral", "cut-profile"}


def test_components_wait_for_memory_that_another_holds():
    part = generate("random", 17, 60).edges.tolist()
    result = lapbtw.solve(part + [(u + 17, v + 17) for u, v in part], memory_limit="1.1M")
    assert (result.status, result.cost) == ("optimal", 2 * lapbtw.solve(part, method="dp").cost)
