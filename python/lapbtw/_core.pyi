"""The Rust core. Vertices are ``0..n``; weights and lengths are positive integers.

*Work* is a reproducible measure of time: one unit is roughly a nanosecond of one core.
"""

from collections.abc import Iterator, Sequence
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "MAX_MODEL_VERTICES",
    "MAX_SUBSET_VERTICES",
    "CutProfile",
    "Dendrogram",
    "DistanceRelaxation",
    "FlowProof",
    "Graph",
    "GroupedRelaxation",
    "Model",
    "PQTree",
    "Proof",
    "Region",
    "Relaxation",
    "Routing",
    "Rules",
    "SdpProof",
    "SdpRelaxation",
    "SdpWarmStart",
    "Search",
    "Separator",
    "ThreadPool",
    "WarmStart",
    "check_params",
    "count_rows",
    "cut_families",
    "parse_table",
    "rank",
    "sort_pairs",
]

_Vertices: TypeAlias = NDArray[np.uint32]
_Triple: TypeAlias = tuple[int, int, int]
"""The statement that the second vertex lies between the other two."""
_Params: TypeAlias = dict[str, float]
"""Overrides of tuning values by dotted path, such as ``{"schedule.max_sweeps": 4}``."""

MAX_SUBSET_VERTICES: int
MAX_MODEL_VERTICES: int

def check_params(section: str, params: _Params) -> None:
    """Raise ValueError for a path that `section` lacks, such as "search" or "linear"."""

def cut_families() -> list[str]: ...
def count_rows(text: bytes, start: int) -> int:
    """Count the lines from `start` on that are not empty and do not begin with # or %."""

def parse_table(
    text: bytes, start: int, ids: int, values: int, delimiter: int | None, plain: bool
) -> tuple[NDArray[np.int64], NDArray[np.float64], int, int] | None:
    """Parse the lines from `start` on, if each has this many `ids` and then `values`.

    Return both, flat and with room to spare; the number of rows; and that of ids like ``1.0``.
    An id that is not whole becomes -1. `plain` refuses it, and comments, ``007`` and the like.
    """

def rank(ids: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the distinct `ids`, ascending, and the place of each id among them."""

def sort_pairs(
    ends: NDArray[np.int64], n: int
) -> tuple[_Vertices, NDArray[np.uint64], NDArray[np.bool_], NDArray[np.bool_], int, int]:
    """Return the fields of `SortedPairs`, flat and with room to spare, and its two lengths."""

@final
class ThreadPool:
    """The threads of one solve. A call that takes the pool returns early once `seconds` are up."""

    def __new__(cls, threads: int, seconds: float) -> Self: ...
    def release(self) -> None:
        """Let the threads end now, and not when this object is collected."""

    def stop(self) -> None:
        """Make all calls return early from now on."""

@final
class Rules:
    """Placement rules on `n` vertices, with places from 0. They may clash."""

    def __new__(
        cls,
        n: int,
        pins: Sequence[tuple[int, int]],
        before: Sequence[tuple[int, int]],
        groups: Sequence[Sequence[int]],
    ) -> Self: ...
    def arrange(self, pool: ThreadPool, max_steps: int) -> tuple[bool, _Vertices | None]:
        """Return whether the search came to an end, and the allowed order that it found."""

    def root_region(self) -> Region:
        """Return the orders that begin with an anchor, vertex `n`, and obey all but inner pins."""

@final
class Graph:
    """A graph without its edges of weight 0. A large dense one is kept as a matrix."""

    def __new__(
        cls,
        n: int,
        edges: _Vertices,
        weights: NDArray[np.int64],
        lengths: NDArray[np.int64] | None = None,
    ) -> Self: ...
    @property
    def n(self) -> int: ...
    @property
    def m(self) -> int: ...
    @property
    def total_weight(self) -> int: ...
    @property
    def total_length(self) -> int: ...
    @property
    def base_cost(self) -> int:
        """What the edges would cost if the ends of each touched."""

    @property
    def dropped_halves(self) -> int:
        """The half units that `cost` leaves out."""

    @property
    def has_lengths(self) -> bool:
        """Whether some length is not 1."""

    def with_rules(self, rules: Rules, allowed: _Vertices) -> Graph:
        """Return the graph with rules, which the search and subsets then obey."""

    def lengths(self) -> NDArray[np.int64]: ...
    def edges(self) -> NDArray[np.uint32]: ...
    def weights(self) -> NDArray[np.int64]: ...
    def cost(self, order: _Vertices) -> int:
        """Return the cost with each distance rounded down, which all orders lose alike."""

    def root_region(self) -> Region:
        """Return all orders, with the automorphisms of the graph."""

    def mean_hops(self) -> float:
        """Estimate the mean number of edges between two vertices of a connected graph."""

    def component_count(self) -> int: ...
    def triangle_count(self) -> int: ...
    def degree_bound(self) -> int: ...
    def degree_ceiling(self) -> float:
        """Return a number that `degree_bound` does not exceed, in a fraction of its time."""

    def edge_count_bound(self) -> int: ...
    def best_order(self, pool: ThreadPool) -> _Vertices | None:
        """Return an optimal order, found over all subsets, or None if time ran out."""

    def split(
        self, pool: ThreadPool, tiny: int, recognise: bool
    ) -> tuple[
        _Vertices, list[int], int, list[tuple[_Vertices, Graph, tuple[str, _Vertices] | None]]
    ]:
        """Return the order, sizes and cost of the components up to size `tiny`, and the others.

        With `recognise`, those of a known family come with its name and an optimal order.
        """

@final
class Search:
    def __new__(cls, graph: Graph, seed: int, params: _Params) -> Self: ...
    @property
    def cost(self) -> int: ...
    @property
    def order(self) -> _Vertices: ...
    @property
    def is_dense(self) -> bool:
        """Whether the graph is searched on its matrix of weights."""

    @property
    def is_confirmed(self) -> bool:
        """Whether searches from random orders keep ending at `cost`; only ever on a dense graph."""

    def offer(self, order: _Vertices) -> None: ...
    def run(self, pool: ThreadPool, work: int, cutoff: int) -> int:
        """Search until `work` is spent or the cost is down to `cutoff`; return the work spent."""

@final
class PQTree:
    """The orders of the columns that make each row, given in CSR form, consecutive."""

    def __new__(cls, columns: int, offsets: _Vertices, entries: _Vertices) -> Self: ...
    def order(self) -> _Vertices | None: ...
    def count(self) -> int: ...
    def __iter__(self) -> Iterator[list[int]]: ...

@final
class Model:
    """Column ``j * m + e`` says that vertex j is inside edge e. It is void if j is an end."""

    def __new__(cls, graph: Graph) -> Self: ...
    def costs(self) -> NDArray[np.int64]: ...
    def triple(self, column: int) -> _Triple | None: ...
    def triangles(self) -> list[list[int]]:
        """Return the three columns of each triangle."""

    def betweenness(self, order: _Vertices) -> NDArray[np.bool_]: ...
    def arrange(self, point: NDArray[np.bool_]) -> _Vertices | None:
        """Return an order with this betweenness vector, if there is one."""

    def conflict(self, point: NDArray[np.bool_]) -> list[int]:
        """Return a few columns whose values no order has; none if `arrange` succeeds."""

@final
class Separator:
    def __new__(cls, model: Model, cuts: Sequence[str], params: _Params) -> Self:
        """Take the `params` of `Relaxation`, and use those under ``cuts``."""

    def separate(
        self, pool: ThreadPool, x: NDArray[np.float64], most: int, seed: int
    ) -> list[tuple[list[tuple[int, int]], int]]:
        """Return violated rows ``sum(a * x[column] for column, a in entries) >= rhs``."""

@final
class Region:
    """The orders that a node of the tree stands for."""

    @property
    def generators(self) -> list[list[int]]: ...
    def orbit_count(self, n: int) -> int:
        """Count the orbits of the `n` vertices under the generators."""

    def decides(self, triple: _Triple) -> bool | None: ...
    def has_zeros_of(self, other: Region) -> bool:
        """Tell whether both regions rule out the very same triples."""

    def without(self, triples: list[_Triple]) -> Region:
        """Return the part in which none of the triples holds."""

    def closure(self, n: int) -> Region | None:
        """Spell out the zeros that follow from equal signs; None if they contradict each other."""

    def sides(self, n: int, vertex: int) -> list[int] | None:
        """Return 1 for each vertex on the anchor's side of `vertex`, -1 on the other, 0 if open."""

    def split(self, graph: Graph, triple: _Triple) -> list[Region]:
        """Return the part where the triple does not hold, and the part where it does."""

    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(data: bytes) -> Region:
        """Undo `to_bytes`, as pickle does; raise ValueError if `data` cannot be decoded."""

@final
class Proof:
    @property
    def places(self) -> int: ...
    def groups(self) -> list[dict[str, Any]]:
        """Return the rows, grouped and named as a certificate has them."""

@final
class WarmStart:
    @property
    def memory(self) -> int: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(data: bytes) -> WarmStart:
        """Undo `to_bytes`, as pickle does; raise ValueError if `data` cannot be decoded."""

@final
class Relaxation:
    def __new__(
        cls,
        pool: ThreadPool,
        model: Model,
        region: Region,
        cuts: Sequence[str],
        certify: bool,
        enumerate: bool,
        seed: int,
        params: _Params,
    ) -> Self: ...
    @property
    def bound(self) -> int: ...
    @property
    def proof(self) -> Proof | None: ...
    @property
    def estimate(self) -> float: ...
    @property
    def rows(self) -> int:
        """The number of rows in the pool."""

    @property
    def is_thorough(self) -> bool:
        """Whether the cheap cut families alone have proved too slow."""

    @property
    def region(self) -> Region: ...
    def run(self, pool: ThreadPool, work: int, cutoff: int) -> int:
        """Iterate until `work` is spent, or `cutoff` reached or out of reach; return the work."""

    def is_stalled(self, cutoff: int) -> bool: ...
    def suggest_order(self) -> _Vertices: ...
    def optimal_order(self) -> _Vertices | None: ...
    def integral_point(self) -> NDArray[np.bool_] | None: ...
    def branching_candidates(self, count: int) -> list[_Triple]: ...
    def fix_by_reduced_cost(self, pool: ThreadPool, cutoff: int) -> Region: ...
    def start_at(self, order: NDArray[np.uint32]) -> None: ...
    def warm_start(self) -> WarmStart: ...
    def enter(self, pool: ThreadPool, region: Region, start: WarmStart) -> None:
        """Turn to a node. `start` must come from one of its ancestors."""

@final
class SdpProof:
    def entries(self) -> dict[str, Any]:
        """Return the proof under the keys of the certificate format."""

@final
class SdpWarmStart:
    @property
    def memory(self) -> int: ...
    def to_bytes(self) -> bytes: ...
    @staticmethod
    def from_bytes(data: bytes) -> SdpWarmStart:
        """Undo `to_bytes`, as pickle does; raise ValueError if `data` cannot be decoded."""

@final
class SdpRelaxation:
    def __new__(
        cls,
        graph: Graph,
        pins: Sequence[tuple[int, int]],
        max_rows: int,
        seed: int,
        params: _Params,
        resumed_after: float | None,
    ) -> Self: ...
    @property
    def bound(self) -> int: ...
    @property
    def proof(self) -> SdpProof | None: ...
    @property
    def estimate(self) -> float: ...
    @property
    def rows(self) -> int: ...
    @property
    def is_tailing_off(self) -> bool: ...
    def enter(self, pool: ThreadPool, region: Region, start: SdpWarmStart | None) -> None: ...
    def set_incumbent(self, order: _Vertices, cost: int) -> None: ...
    def run(self, pool: ThreadPool, work: int, cutoff: int) -> int:
        """Iterate until `work` is spent, or `cutoff` proved or out of reach; return the work."""

    def is_stalled(self, cutoff: int) -> bool: ...
    def suggest_order(self) -> _Vertices: ...
    def branching_triple(self) -> _Triple | None: ...
    def warm_start(self) -> SdpWarmStart: ...

@final
class FlowProof:
    def entries(self) -> dict[str, Any]:
        """Return the proof under the keys of the certificate format."""

@final
class CutProfile:
    def __new__(cls, graph: Graph, cost: int, seed: int, params: _Params) -> Self: ...
    @property
    def bound(self) -> int: ...
    @property
    def is_done(self) -> bool: ...
    def entries(self) -> dict[str, Any]: ...
    def add_spectral(self, pool: ThreadPool, wanted: int) -> None: ...
    def run(self, pool: ThreadPool, work: int, wanted: int) -> None: ...

@final
class GroupedRelaxation:
    def __new__(
        cls,
        pool: ThreadPool,
        graph: Graph,
        order: _Vertices,
        groups: int,
        seed: int,
        params: _Params,
    ) -> Self: ...
    @property
    def rows(self) -> int: ...
    @property
    def value(self) -> float: ...
    def round(self, pool: ThreadPool, max_row_size: int) -> None: ...
    def refine(self, pool: ThreadPool, groups: int, rank: int) -> None: ...
    def prove(self, pool: ThreadPool) -> tuple[int, dict[str, Any]] | None: ...

@final
class Dendrogram:
    def __new__(cls, pool: ThreadPool, graph: Graph) -> Self: ...
    @staticmethod
    def shape(graph: Graph) -> tuple[int, int] | None: ...
    @property
    def is_done(self) -> bool: ...
    def run(self, pool: ThreadPool, work: int, max_steps: int) -> int: ...
    def optimum(self, pool: ThreadPool) -> tuple[int, _Vertices] | None: ...
    def relax(
        self, pool: ThreadPool, rounds: int, seed: int, params: _Params
    ) -> tuple[_Vertices, tuple[int, dict[str, Any]] | None]: ...

@final
class Routing:
    def __new__(cls, graph: Graph, seed: int) -> Self: ...
    @property
    def balls(self) -> int: ...
    def step(self, pool: ThreadPool, max_threads: int) -> int: ...
    def bound(self) -> int: ...

@final
class DistanceRelaxation:
    def __new__(
        cls, graph: Graph, centres: int, cost: int, certify: bool, seed: int, params: _Params
    ) -> Self: ...
    @staticmethod
    def centre_work(n: int, m: int, cliques: int) -> int:
        """Return the work of one centre in one pass, with this many clique rows."""

    @property
    def bound(self) -> int: ...
    @property
    def passes(self) -> int: ...
    @property
    def proof(self) -> FlowProof | None: ...
    def run(self, pool: ThreadPool, work: int, cutoff: int) -> int: ...
