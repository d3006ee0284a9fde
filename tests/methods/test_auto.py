"""How `auto` runs a plan."""

from oracles import random_graph

import lapbtw
from lapbtw.methods import auto


def test_no_stage_follows_one_that_closed_the_component_after_its_last_step(monkeypatch):
    graph, subsets = random_graph(0, (18, 18), "small", 0.25), auto.RECIPES["subsets"]
    begun = []

    def closing_silently(component, _):
        for _ in subsets(component, float("inf")):
            pass
        yield from ()

    def recording(component, max_work):
        begun.append(component)
        yield from subsets(component, max_work)

    monkeypatch.setitem(auto.RECIPES, "betweenness", closing_silently)
    monkeypatch.setitem(auto.RECIPES, "subsets", recording)
    assert (lapbtw.solve(graph).status, begun) == ("optimal", [])
