import pytest
from oracles import grid

import lapbtw
from lapbtw import _core
from lapbtw.solver.params import Params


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


def test_one_section_holds_the_values_of_both_languages():
    params = Params().with_value("distance.min_passes", 9.0).with_value("distance.max_cliques", 1)
    assert (params.distance.min_passes, params.distance.core) == (9, {"max_cliques": 1})
    assert Params().distance.core == {}


def test_no_value_in_python_hides_one_in_the_core():
    shared = {
        name: values for name, values in Params()._asdict().items() if "core" in values._fields
    }
    assert set(shared) == {
        "search",
        "linear",
        "semidefinite",
        "profile",
        "grouped",
        "dendrogram",
        "distance",
    }
    for section, values in shared.items():
        for name in values._fields:
            with pytest.raises(ValueError, match="unknown parameter"):
                _core.check_params(section, {name: 1})


@pytest.mark.parametrize(
    "text", ["magic.x=1", "auto.x=1", "linear.x=1", "linear.core=1", "auto.min_rounds=x", "auto"]
)
def test_an_unknown_value_is_refused(monkeypatch, text):
    monkeypatch.setenv("LAPBTW_PARAMS", text)
    with pytest.raises(lapbtw.InputError, match="LAPBTW_PARAMS cannot set"):
        lapbtw.solve([(0, 1)])
