import os
import signal
import threading
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from oracles import optimum

import lapbtw
from lapbtw.parallel.cluster import connect
from lapbtw.tree.distributed import Outcome

STAR = lapbtw.Graph.from_edges((0, leaf, 10 + leaf) for leaf in range(1, 8))
WEAK = {"method": "betweenness", "cuts": "triangle", "threads": 1, "certificate": True}

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")


@pytest.fixture(autouse=True)
def short_tasks(monkeypatch):
    monkeypatch.setenv("LAPBTW_PARAMS", "cluster.task_work=3e6,cluster.hungry_work=1e6")


class CountingExecutor(ThreadPoolExecutor):
    def __init__(self, failures=()):
        super().__init__(2)
        self.tasks, self.failures = 0, failures

    def submit(self, task):
        self.tasks += 1
        if self.tasks not in self.failures:
            return super().submit(task)
        future = Future()
        future.set_exception(OSError("no route"))
        return future


def assert_proved(result, graph=STAR, **problem):
    best = lapbtw.solve(graph, method="dp", **problem).cost if problem else optimum(graph)
    assert lapbtw.verify(graph, result.certificate, **problem).lower_bound == result.cost == best


@pytest.mark.parametrize("problem", [{}, {"before": [(0, 7)], "pin": {1: 3}}])
def test_workers_grow_the_tree_and_a_failed_task_is_repeated(problem, no_search):
    graph = lapbtw.Graph.from_edges((0, leaf, 10 + leaf) for leaf in (1, 2, 3, 4, 7))
    with CountingExecutor(failures=[2]) as executor:
        assert_proved(lapbtw.solve(graph, executor=executor, **WEAK, **problem), graph, **problem)
    assert executor.tasks > 2


def test_a_cluster_that_fails_is_left():
    with CountingExecutor(range(100)) as executor, pytest.warns(UserWarning, match="no route"):
        assert_proved(lapbtw.solve(STAR, executor=executor, **WEAK))


@pytest.mark.parametrize("release", [(), ("another",)])
def test_the_work_of_another_release_is_dropped(release):
    class Other(ThreadPoolExecutor):
        def submit(self, _task):
            return super().submit(Outcome, "a tree of another form", 1, *release)

    with Other(1) as executor, pytest.warns(UserWarning, match="another release"):
        assert_proved(lapbtw.solve(STAR, executor=executor, **WEAK))


class SilentClient(Executor):
    """A Dask client and its executor. Whatever needs the scheduler blocks until `thawed`."""

    status = "running"

    def __init__(self):
        self._client, self.asked, self.thawed = self, threading.Event(), threading.Event()

    def nthreads(self):
        self.asked.set()
        self.close()
        return {}

    def close(self):
        self.thawed.wait()

    def submit(self, _task):
        future = Future()
        future.add_done_callback(lambda _: self.close())
        return future


@pytest.fixture
def silent():
    client = SilentClient()
    yield client
    client.thawed.set()


def test_a_silent_scheduler_does_not_outlast_the_time_limit_or_a_stop(silent):
    result = lapbtw.solve(STAR, executor=silent, stop=silent.asked, **WEAK)
    assert result.status == "interrupted"
    assert lapbtw.solve(STAR, executor=silent, time_limit=0.5, **WEAK).status == "time_limit"


def test_a_scheduler_that_stays_silent_is_left(silent, monkeypatch):
    monkeypatch.setattr("lapbtw.solver.cluster.MAX_SILENCE", 0.3)
    with pytest.warns(UserWarning, match="has not answered"):
        assert_proved(lapbtw.solve(STAR, executor=silent, **WEAK))


def test_a_silent_scheduler_does_not_hold_a_command_that_leaves(silent, monkeypatch):
    monkeypatch.setattr("distributed.Client", lambda *_, **__: silent)
    with connect("unused") as client:
        assert client is silent


def test_only_executors_are_taken():
    with pytest.raises(lapbtw.InputError, match="a Dask client"):
        lapbtw.solve(STAR, executor="tcp://localhost")


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="the system has no SIGKILL")
def test_a_worker_dies_in_mid_tree_and_the_checkpoint_outlives_the_cluster(tmp_path):
    options = WEAK | {"checkpoint": tmp_path / "star.checkpoint"}
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 60}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        victims = list(client.run(os.getpid).values())[:1]

        def strike(progress):
            if progress.nodes > 3 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        rough = lapbtw.solve(STAR, executor=client, progress=strike, gap=0.02, **options)
        assert not victims
        assert lapbtw.verify(STAR, rough.certificate).lower_bound >= 0.98 * optimum(STAR)
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
        with pytest.warns(UserWarning, match="no workers"):
            assert_proved(lapbtw.solve(STAR, executor=client, **options))
