import threading

import numpy as np
import pytest

import lapbtw
from lapbtw.solver.incumbent import Incumbent

HARD = lapbtw.Graph.from_matrix(np.random.default_rng(0).integers(0, 9, (70, 70)), weights=True)


def test_a_flag_that_is_set_beforehand_still_gives_an_order():
    stop = threading.Event()
    stop.set()
    result = lapbtw.solve(HARD, stop=stop, time_limit=float("inf"), pin={5: "first"})
    assert (result.status, result.order[0]) == ("interrupted", 5)
    assert result.lower_bound <= result.cost == lapbtw.cost(HARD, result.order)


def test_a_flag_ends_a_call_into_the_core_that_would_not_return(monkeypatch):
    stop, improve = threading.Event(), Incumbent.improve

    def endless(incumbent, _work, start=None):
        threading.Timer(0.1, stop.set).start()
        return improve(incumbent, 2**60, start)

    monkeypatch.setattr(Incumbent, "improve", endless)
    result = lapbtw.solve(HARD, stop=stop, time_limit=float("inf"), certificate=True)
    assert result.status == "interrupted"
    assert lapbtw.verify(HARD, result.certificate).cost == result.cost


def test_a_flag_that_is_never_set_changes_nothing():
    assert lapbtw.solve([(0, 1), (1, 2)], stop=threading.Event()).status == "optimal"


def test_what_a_flag_raises_reaches_the_caller():
    class Broken:
        answers = iter([False])

        def is_set(self):
            if next(self.answers, True):
                raise OSError("gone")
            return False

    with pytest.raises(OSError, match="gone"):
        lapbtw.solve(HARD, stop=Broken(), time_limit=float("inf"))
