"""The search alone."""

import pytest

import lapbtw
from lapbtw.inputs.generators import generate


def test_a_large_grid_beats_its_row_by_row_order():
    graph = generate("grid", 100, 100, shuffle=True)
    seen = []

    def stop_when_good(state):
        seen.append(state.cost)
        if state.cost < 99 * 100 * 101:
            raise StopIteration

    with pytest.raises(StopIteration):
        lapbtw.solve(graph, method="heuristic", progress=stop_when_good)
    assert len(seen) < 10
