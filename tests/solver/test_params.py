import pytest
from oracles import grid

import lapbtw


def test_the_environment_overrides_a_value_in_python(monkeypatch):
    assert lapbtw.solve(grid(3, 3)).bound_method == "subsets"
    monkeypatch.setenv("LAPBTW_PARAMS", "presolve.max_tiny=2, scheduler.step_work=1")
    assert lapbtw.solve(grid(3, 3)).bound_method == "betweenness"


def test_the_environment_overrides_a_value_in_the_core(monkeypatch):
    def bounds():
        seen = []
        lapbtw.solve(grid(7, 7), method="betweenness", threads=1, progress=seen.append)
        return {state.lower_bound for state in seen}

    usual = bounds()
    assert bounds() == usual
    monkeypatch.setenv("LAPBTW_PARAMS", "linear.schedule.min_sweeps=5")
    assert bounds() != usual


@pytest.mark.parametrize(
    "text", ["magic.x=1", "auto.x=1", "linear.x=1", "auto.min_rounds=x", "auto"]
)
def test_an_unknown_value_is_refused(monkeypatch, text):
    monkeypatch.setenv("LAPBTW_PARAMS", text)
    with pytest.raises(lapbtw.InputError, match="LAPBTW_PARAMS cannot set"):
        lapbtw.solve([(0, 1)])
