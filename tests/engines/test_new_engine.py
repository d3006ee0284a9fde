"""An engine that is added by the manual's recipe alone solves, is saved and resumes."""

from concurrent.futures import ThreadPoolExecutor

import prefix_engine
import pytest
from oracles import optimum, random_graph

import lapbtw
from lapbtw.checkpoint import file, trees
from lapbtw.engines.registry import ENGINES
from lapbtw.methods import METHODS
from lapbtw.solver import reporter, settings
from lapbtw.solver.method import Method

GRAPH = random_graph(1, (5, 5), "small", 0.8)


@pytest.fixture(autouse=True)
def listed(monkeypatch, no_search):
    """Make the three entries that the recipe asks for, and report after every node."""
    monkeypatch.setitem(ENGINES, "prefix", prefix_engine.PrefixConfig())
    monkeypatch.setitem(METHODS, "prefix", Method(prefix_engine.steps))
    monkeypatch.setattr(settings, "METHODS", (*settings.METHODS, "prefix"))
    monkeypatch.setenv("LAPBTW_PARAMS", "scheduler.turn_work=0")
    monkeypatch.setattr(reporter, "PERIOD", 0)


def assert_proved(result):
    assert (result.status, result.bound_method) == ("optimal", "prefix")
    assert result.cost == optimum(GRAPH)


def test_it_solves():
    assert_proved(lapbtw.solve(GRAPH, method="prefix"))


def test_it_solves_on_an_executor():
    with ThreadPoolExecutor(2) as executor:
        assert_proved(lapbtw.solve(GRAPH, method="prefix", executor=executor))


def test_it_is_saved_and_resumes(tmp_path):
    path, closed = tmp_path / "prefix.checkpoint", 0

    def stop_after_ten_more_nodes(state):
        if state.nodes >= closed + 10:
            raise KeyboardInterrupt

    for _ in range(3):
        with pytest.raises(lapbtw.Interrupted):
            lapbtw.solve(
                GRAPH, method="prefix", checkpoint=path, progress=stop_after_ten_more_nodes
            )
        (part,) = file.read(path)["parts"]
        tree = trees.decode(part["tree"])
        assert len(tree.closed) >= closed + 10
        closed = len(tree.closed)
        assert tree.open
        for node in tree.open.values():
            assert len(node.region) == len(node.path)
            assert len(node.path) - 1 <= node.warm_start.cuts <= len(node.path)
    assert_proved(lapbtw.solve(GRAPH, method="prefix", checkpoint=path))
