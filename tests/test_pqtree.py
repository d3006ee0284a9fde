import numpy as np

from lapbtw._core import PQTree


def tree_of(columns, *rows):
    offsets = np.cumsum([0, *map(len, rows)]).astype(np.uint32)
    return PQTree(columns, offsets, np.array([c for row in rows for c in row], dtype=np.uint32))


def test_orders_are_counted_and_listed():
    tree = tree_of(3, [0, 1], [1, 2])
    assert (tree.count(), sorted(tree)) == (2, [[0, 1, 2], [2, 1, 0]])


def test_counts_exceed_machine_integers():
    assert tree_of(25).count() == 15_511_210_043_330_985_984_000_000


def test_a_cycle_has_no_order():
    tree = tree_of(3, [0, 1], [1, 2], [0, 2])
    assert (tree.order(), tree.count(), list(tree)) == (None, 0, [])
