"""Batches that cannot write, run short of memory, are told to stop, or have no workers."""

import json
import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from oracles import grid, hard_graph

import lapbtw
from lapbtw.cli import batch as command
from lapbtw.cli import main
from lapbtw.outputs.writing import graph_text
from lapbtw.parallel import workers
from lapbtw.parallel.appending import AppendedFile
from lapbtw.parallel.cluster import connect
from lapbtw.parallel.records import solve_jobs

resource = pytest.importorskip("resource")

PATHS = [[(v, v + 1) for v in range(n)] for n in range(1, 9)]
EDGE = PATHS[0]


class Batch:
    """The command, on a file of graphs."""

    def __init__(self, folder):
        self.input, self.output = folder / "in.g6", folder / "out/results"
        self.output.parent.mkdir()
        self.give(*PATHS)

    def give(self, *graphs):
        graphs = [lapbtw.Graph.from_edges(g) if isinstance(g, list) else g for g in graphs]
        self.input.write_text("".join(graph_text(graph, "graph6")[0] for graph in graphs))

    def arguments(self, *options):
        return ["batch", str(self.input), "--output", str(self.output), *options]

    def run(self, *options):
        return main(self.arguments(*options))

    def column(self, key):
        records = map(json.loads, self.output.read_text().splitlines())
        return [record.get(key) for record in sorted(records, key=lambda record: record["index"])]

    def has_record(self):
        return self.output.exists() and self.output.stat().st_size


@pytest.fixture
def batch(tmp_path):
    return Batch(tmp_path)


@pytest.fixture
def inline(monkeypatch):
    """Solves in this process, which saves starting workers."""

    def submit(self, jobs):
        future = Future()
        future.set_result(solve_jobs(jobs, self._options))
        return future

    monkeypatch.setattr(workers.LocalWorkers, "_start", lambda _: ThreadPoolExecutor())
    monkeypatch.setattr(workers.LocalWorkers, "submit", submit)


@pytest.fixture
def ctrl_c():
    """A function that presses Ctrl-C, even if the tests were started with that ignored."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, handler)


@pytest.fixture(scope="module")
def cluster():
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
        silence_logs=50,
    ) as cluster:
        yield cluster


def is_busy(cluster):
    return any(worker.active_threads for worker in cluster.workers.values())


def wait_until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def file_size_limit(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def before_each_write(monkeypatch, action):
    append = AppendedFile.append
    monkeypatch.setattr(
        AppendedFile, "append", lambda *arguments: (action(), append(*arguments))[1]
    )


def test_a_failed_write_keeps_whole_records_to_resume_from(batch, inline, capsys):
    with file_size_limit(2000):
        assert batch.run() == 2
    assert f"{batch.output}: cannot write: File too large" in capsys.readouterr().err
    written = batch.output.read_text()
    assert 0 < len(batch.column("cost")) < 8
    assert batch.run() == 0
    assert batch.output.read_text().startswith(written)
    assert batch.column("cost") == [1, 2, 3, 4, 5, 6, 7, 8]


def test_a_failure_to_retire_records_loses_none(batch, inline, capsys):
    assert batch.run() == 0
    first, old = batch.output.read_text(), batch.output.with_name("results.old")
    old.write_text("\n" * 20_000)
    with file_size_limit(21_000):
        assert batch.run("--seed=1") == 2
    assert f"{old}: cannot write" in capsys.readouterr().err
    assert len(batch.column("cost")) == 16
    assert batch.run("--seed=1") == 0
    assert (len(batch.column("cost")), old.read_text()) == (8, "\n" * 20_000 + first)


@pytest.mark.parametrize("is_current", [False, True])
def test_a_folder_that_is_gone_is_an_error(is_current, batch, inline, monkeypatch, capsys):
    if is_current:
        monkeypatch.chdir(batch.output.parent)
    before_each_write(monkeypatch, lambda: shutil.rmtree(batch.output.parent, ignore_errors=True))
    assert batch.run() == 2
    assert "cannot write: No such file" in capsys.readouterr().err


def test_a_full_index_is_an_error(batch, inline, monkeypatch, capsys):
    batch.give(*[EDGE] * 100)
    index = sqlite3.connect("")
    index.execute("PRAGMA max_page_count = 5")
    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", lambda _: index)
        assert batch.run() == 2
    assert "cannot write its index" in capsys.readouterr().err
    assert batch.run() == 0
    assert batch.column("cost") == [1] * 100


def test_more_memory_solves_again_only_what_ran_out_of_it(batch, inline):
    batch.give(EDGE, grid(4, 5))
    options = ("--method=dp", "--time-limit=0.5")
    assert batch.run(*options, "--memory-limit=2M") == 0
    assert batch.column("status") == ["optimal", "memory_limit"]
    assert batch.column("memory_limit") == [None, 2 << 20]
    first = batch.output.read_text()
    for limit in ("2M", "1M"):
        assert batch.run(*options, f"--memory-limit={limit}") == 0
        assert batch.output.read_text() == first
    for text, more in [
        (first, ["--memory-limit=1G"]),
        (first, []),
        (first.replace(f', "memory_limit": {2 << 20}', ""), ["--memory-limit=1G"]),
    ]:
        batch.output.write_text(text)
        assert batch.run(*options, *more) == 0
        assert batch.output.read_text().splitlines()[0] == first.splitlines()[0]
        assert "memory_limit" not in batch.column("status")


def test_a_model_refused_for_its_size_is_tried_with_more_memory(batch, inline):
    batch.give(grid(3, 4))
    for limit in (1, 2):
        assert batch.run("--method=xijkl", f"--memory-limit={limit}M") == 0
        assert (batch.column("status"), batch.column("memory_limit")) == (["error"], [limit << 20])


@pytest.mark.parametrize("limit", ["--time-limit=0", "--gap=1"])
def test_a_wider_limit_solves_again(limit, batch, inline):
    batch.give(grid(4, 5))
    assert batch.run(limit) == 0
    assert batch.column("status") != ["optimal"]
    assert batch.run() == 0
    assert batch.column("status") == ["optimal"]


def test_a_signal_during_a_write_loses_no_finished_record(batch, inline, ctrl_c, monkeypatch):
    before_each_write(monkeypatch, ctrl_c)
    assert batch.run() == 130
    assert batch.column("cost") == [1, 2, 3, 4, 5, 6, 7, 8]


def test_a_signal_during_reading_loses_no_finished_record(batch, inline, ctrl_c, monkeypatch):
    def interrupted(jobs):
        yield next(jobs)
        ctrl_c()

    monkeypatch.setattr(command, "_warning_once", interrupted)
    assert batch.run("--method=heuristic") == 130
    assert batch.column("cost") == [1]


class CtrlCInFinaliser:
    """Has the signal arrive where Python drops the exception, as in a Dask future's finaliser."""

    def __del__(self):
        signal.raise_signal(signal.SIGINT)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_signal_during_a_finaliser_stops_a_batch(batch, monkeypatch):
    def capacity(_):
        assert not signalled, "the batch goes on waiting"
        signalled.append(CtrlCInFinaliser() is not None)
        return 1

    signalled = []
    monkeypatch.setattr(workers.LocalWorkers, "_start", lambda _: ThreadPoolExecutor())
    monkeypatch.setattr(workers.LocalWorkers, "submit", lambda *_: Future())
    monkeypatch.setattr(workers.LocalWorkers, "capacity", capacity)
    monkeypatch.setattr("lapbtw.parallel.run.POLL_SECONDS", 0)
    assert batch.run() == 130


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_signal_during_a_finaliser_stops_a_solve():
    with pytest.raises(lapbtw.Interrupted) as caught:
        lapbtw.solve(hard_graph(), time_limit=2, progress=lambda _: CtrlCInFinaliser())
    assert caught.value.result.status == "interrupted"


def test_signals_to_the_process_group_are_left_to_the_batch(batch):
    batch.give(EDGE, hard_graph())
    with subprocess.Popen(
        [sys.executable, "-m", "lapbtw", *batch.arguments("--jobs=1")],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        wait_until(batch.has_record)
        os.killpg(process.pid, signal.SIGHUP)
        os.killpg(process.pid, signal.SIGTERM)
        table, errors = process.communicate()
    assert (process.returncode, errors) in [(129, ""), (143, "")]
    assert "run it again to resume" in table
    assert batch.column("status") == ["optimal"]


@pytest.mark.filterwarnings("ignore")
class TestOnACluster:
    def test_ctrl_c_ends_the_running_solves(self, batch, cluster, ctrl_c):
        def interrupt():
            wait_until(lambda: batch.has_record() and is_busy(cluster))
            ctrl_c()

        batch.give(EDGE, hard_graph())
        with ThreadPoolExecutor() as pool:
            interrupting = pool.submit(interrupt)
            code = batch.run(f"--scheduler={cluster.scheduler_address}")
            interrupting.result()
        assert code == 130
        wait_until(lambda: not is_busy(cluster))
        assert batch.column("status") == ["optimal"]

    def test_leaving_a_stream_ends_the_running_solves(self, cluster):
        with connect(cluster.scheduler_address) as client:
            results = lapbtw.solve_many([EDGE, hard_graph()], executor=client.get_executor())
            assert next(results).cost == 1
            wait_until(lambda: is_busy(cluster))
            results.close()
            wait_until(lambda: not is_busy(cluster))

    def test_a_batch_says_that_it_waits_for_a_worker(self, batch, cluster, monkeypatch):
        def tell(note):
            notes.append(note)
            cluster.scale(1)

        notes = []
        monkeypatch.setattr(command, "report_note", tell)
        cluster.scale(0)
        wait_until(lambda: not cluster.scheduler.workers and not cluster.workers)
        assert batch.run(f"--scheduler={cluster.scheduler_address}") == 0
        assert "has no workers; waiting" in notes[0]
        assert batch.column("cost") == [1, 2, 3, 4, 5, 6, 7, 8]
