"""Batches and streams on a Dask cluster that falls silent, is lost, or has another release."""

import json
import os
import signal
import sys
import threading
from concurrent.futures import Executor, Future

import pytest
from oracles import assert_consistent, hard_graph

import lapbtw
from lapbtw.cli import main
from lapbtw.parallel import sealed

EDGE, PATH = [(0, 1)], [(0, 1), (1, 2)]


class FaultyClient(Executor):
    """A Dask client and its executor. The tasks in `faults`, counted from 1, go wrong that way."""

    status = "running"

    def __init__(self, monkeypatch):
        self._client, self._monkeypatch = self, monkeypatch
        self.faults, self.futures, self.threads = {}, [], 4
        self.is_silent, self.thawed = False, threading.Event()

    def get_executor(self, **_):
        return self

    def answer(self, *_):
        """Block while the scheduler is silent, as every call to it does."""
        if self.is_silent:
            self.thawed.wait()

    close = answer

    def nthreads(self):
        self.answer()
        return {"worker": self.threads}

    def submit(self, task):
        self.futures.append(future := Future())
        fault = self.faults.get(len(self.futures))
        if fault == "silent":
            self.is_silent = True
            future.add_done_callback(self.answer)
        elif fault == "gone":
            self.status = "connecting"
            future.cancel()
            future.set_running_or_notify_cancel()
        elif fault != "waiting":
            self._run(task, fault, future)
        return future

    def _run(self, task, fault, future):
        with self._monkeypatch.context() as worker:
            if fault == "other sources":
                worker.setattr(sealed, "release", lambda: "another")
            elif fault == "no such module":
                worker.setitem(sys.modules, sealed.__name__, None)
            try:
                future.set_result(task())
            except Exception as error:
                future.set_exception(error)


@pytest.fixture
def client(monkeypatch):
    client = FaultyClient(monkeypatch)
    monkeypatch.setattr("distributed.Client", lambda *_, **__: client)
    monkeypatch.setattr("distributed.Event", lambda **_: Flag(client))
    monkeypatch.setattr("lapbtw.solver.cluster.COUNT_PERIOD", 0)
    monkeypatch.setattr("lapbtw.solver.cluster.PATIENCE", 0.02)
    monkeypatch.setattr("lapbtw.parallel.cluster.CLOSING_SECONDS", 0.02)
    monkeypatch.setattr("lapbtw.parallel.run.POLL_SECONDS", 0.02)
    monkeypatch.setattr("lapbtw.parallel.queues.STOPPING_SILENCE", 0.05)
    yield client
    client.thawed.set()


class Flag:
    """Dask's `Event`, which a task sees as never set."""

    def __init__(self, client=None):
        self._client = client

    def set(self):
        self._client.answer()

    def is_set(self):
        return False

    def __reduce__(self):
        return Flag, ()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("lapbtw.solver.cluster.MAX_SILENCE", 0.1)


@pytest.fixture
def ctrl_c_in_the_silence(client, monkeypatch):
    count = client.nthreads

    def nthreads():
        if client.is_silent:
            os.kill(os.getpid(), signal.SIGINT)
        return count()

    if sys.platform == "win32":
        pytest.skip("the signal would end the process")
    monkeypatch.setattr(client, "nthreads", nthreads)


@pytest.fixture
def batch(write, tmp_path):
    """Runs a batch of three graphs, a task each. Returns its exit code and the recorded graphs."""
    graphs, output = write("in.g6", "A_\nBg\nBw\n"), tmp_path / "results"

    def run():
        options = ["--output", str(output), "--scheduler=mock", "--method=heuristic"]
        code = main(["batch", str(graphs), *options])
        return code, sorted(json.loads(line)["index"] for line in output.read_text().splitlines())

    return run


FAULTS = [
    ("silent", "the scheduler has not answered"),
    ("gone", "the scheduler is gone"),
    ("other sources", "another release"),
    ("no such module", "another release"),
]


@pytest.mark.parametrize(("fault", "cause"), FAULTS)
def test_a_batch_names_the_fault_and_resumes(client, impatient, batch, capsys, fault, cause):
    client.faults = {2: "waiting", 3: fault}
    assert batch() == (2, [1])
    assert cause in capsys.readouterr().err
    client.is_silent, client.status = False, "running"
    assert batch() == (0, [1, 2, 3])
    assert len(client.futures) == 5


def test_ctrl_c_ends_a_batch_in_the_silence(client, ctrl_c_in_the_silence, batch):
    client.faults = {3: "silent"}
    assert batch() == (130, [1, 2])


@pytest.mark.parametrize(("fault", "cause"), FAULTS)
def test_a_stream_names_the_fault(client, impatient, fault, cause):
    client.faults = {2: fault}
    results = lapbtw.solve_many([EDGE, EDGE], executor=client)
    assert next(results).cost == 1
    with pytest.raises(lapbtw.InputError, match=cause):
        next(results)


@pytest.mark.parametrize("fault", ["silent", "gone"])
def test_a_stream_with_errors_yields_what_is_finished_and_takes_no_more(client, impatient, fault):
    client.faults, graphs = {1: fault}, iter([EDGE, PATH, EDGE])
    results = lapbtw.solve_many(graphs, executor=client, ahead=2, return_errors=True)
    assert "lost the cluster" in str(next(results))
    assert next(results).cost == 2
    with pytest.raises(lapbtw.InputError, match="lost the cluster"):
        next(results)
    assert list(graphs) == [EDGE]


@pytest.mark.parametrize(
    ("fault", "threads", "cause"), [("silent", 4, "does not answer"), ("waiting", 0, "no workers")]
)
def test_a_flag_ends_a_stream_that_no_worker_can_answer(client, fault, threads, cause):
    client.faults, client.threads, stop = {2: fault}, threads, threading.Event()
    results = lapbtw.solve_many([EDGE, hard_graph(), PATH], executor=client, stop=stop)
    assert next(results).cost == 1
    stop.set()
    with pytest.warns(UserWarning, match=cause):
        stopped, finished = results
    assert (stopped.status, finished.status) == ("interrupted", "optimal")
    assert_consistent(hard_graph(), stopped)
    assert client.futures[1].cancelled()


def test_ctrl_c_ends_a_stream_in_the_silence(client, ctrl_c_in_the_silence):
    client.faults = {1: "silent"}
    with pytest.raises(KeyboardInterrupt):
        list(lapbtw.solve_many([EDGE], executor=client))
    assert client.futures[0].cancelled()


def test_a_failed_import_in_a_task_is_not_taken_for_another_release(client):
    def progress(_):
        import lapbtw.absent  # noqa: F401

    with pytest.raises(ModuleNotFoundError, match="absent"):
        list(lapbtw.solve_many([hard_graph()], executor=client, progress=progress))
