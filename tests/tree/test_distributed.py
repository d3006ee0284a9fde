import os
import signal
from concurrent.futures import Future, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from oracles import optimum

import lapbtw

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


def test_only_executors_are_taken():
    with pytest.raises(lapbtw.InputError, match="a Dask client"):
        lapbtw.solve(STAR, executor="tcp://localhost")


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="the system has no SIGKILL")
def test_a_worker_dies_in_mid_tree_and_the_checkpoint_outlives_the_cluster(tmp_path):
    options = WEAK | {"checkpoint": tmp_path / "star.checkpoint"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 60}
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
