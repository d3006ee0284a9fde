"""The lengths of vertices, and where they put each vertex on the line."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lapbtw.problem.graph import Graph


def centres(graph: Graph, permutation: NDArray[Any]) -> NDArray[np.float64]:
    """Return the centre of each vertex of `permutation`, on a line that starts at 0."""
    if graph.lengths is None:
        return np.arange(len(permutation)) + 0.5
    lengths = graph.lengths[permutation].astype(np.float64)
    return np.cumsum(lengths) - lengths / 2
