import numpy as np
import pytest
from scipy import sparse

from lapbtw import Graph, InputError, cost, solve, solve_many
from lapbtw.inputs.options import ReadOptions
from lapbtw.parallel.jobs import find_jobs

DISTANCES = [("a", "b", 1), ("b", "c", 3), ("a", "c", 4)]
CALLS = [("a", "b"), ("b", "a"), ("b", "c")]


def test_signed_values_count_by_size():
    assert cost({(0, 1): -2, (1, 2): 3}, [0, 1, 2], values="magnitudes") == 5
    assert solve(sparse.csr_array([[0, -2], [-2, 0]]), values="magnitudes").cost == 2


def test_distances_become_closeness():
    assert Graph.from_edges(DISTANCES, values="distances").weights.tolist() == [3, 1]
    assert solve(DISTANCES, values="distances").cost == 4


def test_zero_is_a_distance_and_a_blank_is_none():
    matrix = [[0, 0, np.nan, 4], [0, 0, 1, 4], [np.nan, 1, 0, 4], [4, 4, 4, 0]]
    graph = Graph.from_matrix(matrix, values="distances")
    assert (graph.edges.tolist(), graph.weights.tolist()) == ([[0, 1], [1, 2]], [4, 3])


def test_repeats_count_if_asked(write):
    file = write("calls.csv", "from,to\na,b\nb,a\nb,c\n")
    assert [result.cost for result in solve_many([CALLS, file], repeats="sum")] == [3, 3]
    assert cost(CALLS, list("abc")) == 2


def test_values_that_are_not_there_get_a_note():
    assert "no values" in Graph.from_edges(CALLS, values="distances").notes[0]


def test_a_graph_is_weighed_again_only_if_it_has_lost_nothing():
    assert cost(Graph.from_edges(DISTANCES), list("abc"), values="distances") == 4
    with pytest.raises(InputError, match="settled its weights"):
        solve(Graph.from_edges(CALLS), repeats="sum")


@pytest.mark.parametrize("keywords", [{"values": "sizes"}, {"repeats": True}])
def test_unknown_choices_are_refused(keywords):
    with pytest.raises(InputError, match="must be"):
        solve_many([], **keywords)


def test_a_batch_tells_readings_apart(write):
    file = str(write("log.csv", "from,to,weight\na,b,1\nb,a,1\nb,c,3\n"))
    readings = [{}, {"values": "distances"}, {"weights": False}]
    readings.append({"weights": False, "repeats": "sum"})
    jobs = [next(find_jobs([file], ReadOptions(**each), {}, set())) for each in readings]
    assert len({job.fingerprint for job in jobs}) == len(readings)
