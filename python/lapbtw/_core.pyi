"""The Rust core. Vertices are ``0..n`` and weights are positive integers.

*Work* is a reproducible measure of time: one unit is roughly a nanosecond of one core.
"""

from typing import Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["MAX_MODEL_VERTICES", "MAX_SUBSET_VERTICES", "Graph", "Relaxation", "Search", "Workers"]

_Vertices: TypeAlias = NDArray[np.uint32]

MAX_SUBSET_VERTICES: int
MAX_MODEL_VERTICES: int

@final
class Workers:
    """The threads of one solve. A call that takes them returns early once `seconds` are up."""

    def __new__(cls, threads: int, seconds: float) -> Self: ...

@final
class Graph:
    def __new__(cls, n: int, edges: _Vertices, weights: NDArray[np.int64]) -> Self: ...
    @property
    def n(self) -> int: ...
    @property
    def m(self) -> int: ...
    def degree_bound(self) -> int: ...
    def edge_count_bound(self) -> int: ...
    def best_order(self, workers: Workers) -> _Vertices | None:
        """Solve by subsets; None if time ran out."""

    def split(
        self, workers: Workers, tiny: int
    ) -> tuple[_Vertices, int, list[tuple[_Vertices, Graph]]]:
        """Return the order and cost of the components up to size `tiny`, and the others."""

@final
class Search:
    def __new__(cls, graph: Graph, seed: int) -> Self: ...
    @property
    def cost(self) -> int: ...
    @property
    def order(self) -> _Vertices: ...
    def offer(self, order: _Vertices) -> None: ...
    def run(self, workers: Workers, work: int, target: int) -> int:
        """Search until `work` is spent or the cost is down to `target`; return the work spent."""

@final
class Relaxation:
    def __new__(cls, workers: Workers, graph: Graph, seed: int) -> Self: ...
    @property
    def bound(self) -> int: ...
    @property
    def estimate(self) -> float: ...
    def run(self, workers: Workers, work: int, target: int) -> int:
        """Iterate until `work` is spent or the bound is up to `target`; return the work spent."""

    def suggest_order(self) -> _Vertices: ...
