"""Which bounds `auto` chooses."""

import networkx as nx
import pytest

import lapbtw
from lapbtw.inputs.generators import generate
from lapbtw.methods import betweenness, distance


@pytest.mark.parametrize(
    ("graph", "time_limit", "expected"),
    [
        (generate("grid", 30, 30), 60, ["betweenness"]),
        (generate("grid", 44, 44), 60, ["distance"]),
        (generate("grid", 44, 44), 600, ["betweenness"]),
        (nx.barabasi_albert_graph(800, 2, seed=0), 60, ["distance"]),
        (nx.barabasi_albert_graph(800, 2, seed=0), 300, ["distance first", "betweenness"]),
        (nx.barabasi_albert_graph(100, 2, seed=0), 60, ["betweenness"]),
    ],
)
def test_the_choice_follows_size_shape_and_time(monkeypatch, graph, time_limit, expected):
    chosen = []

    def noting(name):
        return lambda *_, **__: chosen.append(name) or (step for step in ())

    monkeypatch.setattr(betweenness, "steps", noting("betweenness"))
    monkeypatch.setattr(distance, "steps", noting("distance"))
    monkeypatch.setattr(distance, "bound_steps", noting("distance first"))
    lapbtw.solve(graph, time_limit=time_limit, threads=2, memory_limit="10G")
    assert chosen == expected
