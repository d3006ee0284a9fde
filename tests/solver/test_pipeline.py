import pytest

import lapbtw
from lapbtw.solver import reporter

GRID = [(v, v + 1) for v in range(16) if v % 4 < 3] + [(v, v + 4) for v in range(12)]


@pytest.mark.parametrize("edges", [[(1, 2), (2, 3)], [(1, 2, 0.1), (3, 4, 2 / 3)], GRID])
def test_an_optimal_initial_order_comes_back_as_given(edges):
    best = lapbtw.solve(edges).order
    for order in (best, best[::-1]):
        result = lapbtw.solve(edges, initial=order, certificate=True)
        assert result.order == lapbtw.verify(edges, result.certificate).order == order


def test_the_history_ends_with_the_final_state(monkeypatch):
    monkeypatch.setattr(reporter, "HISTORY_STEP", float("inf"))
    result = lapbtw.solve(GRID, method="dp")
    assert result.history[-1] == lapbtw.Progress(result.seconds, 60, 60, result.nodes)
