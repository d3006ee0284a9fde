"""The search alone."""

import numpy as np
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


def test_points_on_a_line_are_sorted_and_the_search_ends_by_itself():
    x = np.random.default_rng(0).permutation(600)
    distances = abs(x[:, None] - x)
    weights = np.where(distances > 0, 600 - distances, 0)
    result = lapbtw.solve(
        lapbtw.Graph.from_matrix(weights, weights=True), method="heuristic", threads=2
    )
    assert result.cost == (weights * distances).sum() // 2
