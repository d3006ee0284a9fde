import gc
import itertools
import multiprocessing
import pickle
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext

import numpy as np
import pytest

import lapbtw
from lapbtw.problem import clash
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


@contextmanager
def dask_executor():
    from distributed import Client

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    with Client(n_workers=1, threads_per_worker=1, **local) as client:
        yield client.get_executor(pure=False)


def process_pool():
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


@pytest.mark.filterwarnings("ignore::ResourceWarning")
@pytest.mark.parametrize("workers", [nullcontext, process_pool, dask_executor])
def test_a_flag_ends_an_endless_stream_with_a_result_for_each_graph_taken(workers):
    stop, taken = threading.Event(), itertools.count(1)
    graphs = (HARD if number > 1 else [(0, 1)] for number in taken)
    with workers() as executor:
        options = {"executor": executor, "ahead": 3, "time_limit": float("inf")}
        results = lapbtw.solve_many(graphs, stop=stop, **options)
        assert next(results).status == "optimal"
        stop.set()
        assert [(result.status, result.n) for result in results] == [("interrupted", 70)] * 2
    assert next(taken) == 4


def test_a_flag_reaches_processes_after_the_stream_is_left(tmp_path, monkeypatch):
    class Started(Executor):
        """Solves nothing but the first graph, and keeps the flags as its workers would."""

        def submit(self, function, graph, options):
            flags.append(pickle.loads(pickle.dumps(options["stop"])))
            future = Future()
            if len(flags) == 1:
                future.set_result(function(graph, options))
            return future

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    stop, flags, executor = threading.Event(), [], Started()
    for _ in lapbtw.solve_many([[(0, 1)], HARD], executor=executor, stop=stop):
        stop.set()
        break
    assert flags[1].is_set()
    del executor
    gc.collect()
    assert not list(tmp_path.iterdir())


def test_a_flag_ends_a_tree_whose_workers_do_not_answer():
    stop, has_ended = threading.Event(), threading.Event()

    class Stuck(ThreadPoolExecutor):
        def submit(self, _task):
            stop.set()
            return super().submit(has_ended.wait)

    star = [(0, leaf, 10 + leaf) for leaf in range(1, 8)]
    with Stuck(1) as executor:
        weak = {"method": "betweenness", "cuts": "triangle"}
        result = lapbtw.solve(star, executor=executor, stop=stop, **weak)
        has_ended.set()
    assert result.status == "interrupted"


def test_a_stop_before_any_allowed_order_is_known_does_not_blame_the_time(monkeypatch):
    monkeypatch.setattr(clash._Search, "attempt", lambda *_: (False, None))
    stop = threading.Event()
    stop.set()
    with pytest.raises(lapbtw.InputError, match=r"^the solve was stopped before"):
        lapbtw.solve([(0, 1), (1, 2)], before=[(2, 0)], stop=stop)
