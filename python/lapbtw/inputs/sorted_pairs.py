"""Pairs of vertices, sorted so that those of one edge are neighbours."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core


class SortedPairs(NamedTuple):
    """A list of pairs without its loops: by edge, then by direction, then as they were listed."""

    edges: NDArray[np.uint32]
    """The distinct edges ``u < v``."""
    rows: NDArray[np.int64]
    """For each sorted pair, its index in the list as given."""
    opens_edge: NDArray[np.bool_]
    """Whether a pair is the first of its edge."""
    opens_arc: NDArray[np.bool_]
    """Whether a pair is the first of its edge in its direction."""

    @staticmethod
    def of(ends: NDArray[np.int64], n: int) -> SortedPairs:
        """Sort an ``(m, 2)`` array of indices below `n`. Both sizes must be within the limits."""
        flat = np.require(ends, np.int64, ("C", "ALIGNED")).ravel()
        edges, rows, opens_edge, opens_arc, m, count = _core.sort_pairs(flat, n)
        return SortedPairs(
            edges[: 2 * m].reshape(m, 2),
            rows[:count].view(np.int64),
            opens_edge[:count],
            opens_arc[:count],
        )
