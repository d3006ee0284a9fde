import numpy as np
import pytest

from lapbtw import Graph
from lapbtw.inputs.sorted_pairs import SortedPairs
from lapbtw.inputs.table.labels import renumbered
from lapbtw.problem.limits import MAX_EDGES, MAX_VERTICES


@pytest.mark.parametrize(
    ("n", "m"), [(0, 0), (1, 3), (5, 60), (4096, 5000), (3000, 140_000), (MAX_VERTICES, 50)]
)
def test_pairs_are_sorted_by_edge_direction_and_row(n, m):
    ends = np.random.default_rng(0).integers(max(n, 1), size=(m, 2))
    keys = 2 * (ends.min(axis=1) * n + ends.max(axis=1)) + (ends[:, 0] > ends[:, 1])
    rows = np.argsort(keys, kind="stable")
    rows = rows[ends[rows, 0] != ends[rows, 1]]
    pairs = SortedPairs.of(ends, n)
    assert np.array_equal(pairs.rows, rows)
    assert np.array_equal(pairs.opens_arc, np.diff(keys[rows], prepend=-1) > 0)
    assert np.array_equal(pairs.opens_edge, np.diff(keys[rows] // 2, prepend=-1) > 0)
    assert np.array_equal(pairs.edges, np.sort(ends[rows[pairs.opens_edge]]))


def test_repeated_measurements_add_up():
    rng = np.random.default_rng(0)
    ends, weights, sums = rng.integers(9, size=(60, 2)), rng.random(60), np.zeros((9, 9))
    np.add.at(sums, tuple(np.sort(ends).T), weights)
    graph = Graph.from_edges(np.column_stack((ends, weights)), labels=range(9))
    assert graph.weights == pytest.approx(sums[np.triu(sums, 1) > 0])


def test_the_limits_fit_the_bits_of_a_key():
    assert MAX_VERTICES <= 2**24
    assert MAX_EDGES <= 2**26


@pytest.mark.parametrize("labels", [(3, 4, 5), (0, 2, 9), (-(2**63), 7, 2**63 - 1)])
def test_vertices_are_numbered_in_ascending_order(labels):
    indices = [[2, 0], [1, 2], [0, 0]]
    found, ends = renumbered(np.array(labels)[indices])
    assert (found, ends.tolist()) == (labels, indices)
