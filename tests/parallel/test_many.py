import gc
import itertools
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import psutil
import pytest
from oracles import grid, hard_graph, optimum, random_graph

import lapbtw

STAR = [("hub", leaf) for leaf in range(7)]
BRANCHING = {"method": "betweenness", "cuts": "triangle"}


def test_results_come_in_order():
    graphs = [random_graph(seed) for seed in range(40)]
    assert [result.cost for result in lapbtw.solve_many(graphs)] == list(map(optimum, graphs))


@pytest.mark.parametrize("count", [0, 2])
def test_only_the_given_graphs_are_logged(count, caplog, capsys):
    caplog.set_level("INFO", logger="lapbtw")
    assert len(list(lapbtw.solve_many([STAR] * count, verbose=True, ahead=1))) == count
    assert sum(line.startswith("optimal after") for line in caplog.messages) == count
    assert bool(caplog.messages) == bool(count)
    assert capsys.readouterr().err.splitlines() == caplog.messages


def test_an_endless_stream_is_read_only_as_far_as_needed():
    counter = itertools.count()
    results = lapbtw.solve_many(([(0, 1, weight)] for weight in counter), ahead=3)
    assert [result.cost for result in itertools.islice(results, 5)] == [0, 1, 2, 3, 4]
    assert next(counter) == 7


def test_leaving_the_stream_stops_running_solves():
    results = lapbtw.solve_many([[(0, 1)], hard_graph()], time_limit=float("inf"))
    assert next(results).cost == 1
    results.close()


def test_a_bad_graph_is_raised_or_returned():
    graphs = [[(0, 1, -1)], [(0, 1)]]
    with pytest.raises(lapbtw.InputError, match="negative"):
        list(lapbtw.solve_many(graphs))
    error, result = lapbtw.solve_many(graphs, return_errors=True)
    assert (type(error), result.cost) == (lapbtw.InputError, 1)


def test_a_bad_setting_is_raised_at_once():
    with pytest.raises(lapbtw.InputError, match="gap"):
        lapbtw.solve_many([], gap=7, return_errors=True)


def test_one_checkpoint_for_many_graphs_is_refused(tmp_path):
    with pytest.raises(lapbtw.InputError, match="one checkpoint file cannot serve many graphs"):
        lapbtw.solve_many([STAR], checkpoint=tmp_path / "saved")
    assert not list(tmp_path.iterdir())


def test_solves_run_in_several_threads_at_once():
    with ThreadPoolExecutor(4) as executor:
        graphs = [grid(6, 6), STAR] * 4
        results = lapbtw.solve_many(graphs, executor=executor, threads=2, **BRANCHING)
        assert [result.lower_bound for result in results] == [200, 16] * 4


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
@pytest.mark.parametrize(
    "start", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods()))
)
def test_child_processes_solve_after_the_parent_has(start):
    assert lapbtw.solve(STAR, **BRANCHING).nodes > 1
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as executor:
        results = lapbtw.solve_many([grid(6, 6), STAR], executor=executor, threads=2, **BRANCHING)
        assert [result.lower_bound for result in results] == [200, 16]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems count threads differently")
def test_many_solves_leak_neither_memory_nor_threads():
    def usage(solves):
        for count in range(solves):
            lapbtw.solve(STAR if count % 25 == 0 else grid(3, 3), threads=2, **BRANCHING)
        gc.collect()
        time.sleep(0.2)
        return psutil.Process().num_threads(), psutil.Process().memory_info().rss

    (threads, memory), (later_threads, later_memory) = usage(50), usage(300)
    assert later_threads <= threads
    assert later_memory - memory < 8 << 20


def test_rules_apply_to_each_graph():
    graphs = [[(1, 2), (2, 3)], [(1, 2)], [(1, 3)]]
    *results, error = lapbtw.solve_many(graphs, before=iter([(2, 1)]), return_errors=True)
    assert [result.order for result in results] == [[3, 2, 1], [2, 1]]
    assert "2 is not a vertex" in str(error)
