"""All that the tree, the scheduler and the certificate writer know of a relaxation.

Costs and bounds are integers, in the problem's units. *Work* is a reproducible measure of time:
one unit is roughly a nanosecond of one core. Regions, warm starts, proofs and configurations are
plain data, which can be pickled.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.problem import Problem

WORK_PER_SECOND = 1e9
"""The work that plans expect of one core in a second."""

Order: TypeAlias = NDArray[np.uint32]
"""The vertices of a problem, from left to right."""

Region: TypeAlias = Any
"""The set of orders that a node of the tree stands for. Only its engine looks inside."""


class Proof(Protocol):
    """The evidence for the bound on a region."""

    def entries(self) -> dict[str, Any]:
        """Return what a certificate holds for a leaf."""


class WarmStart(Protocol):
    """An engine's iterate, from which it can resume in the same region or in a part of it."""

    @property
    def memory(self) -> int:
        """An estimate of the bytes that this iterate keeps alive."""


@dataclass(frozen=True)
class StoredProof:
    """A proof that is already in the form of a certificate."""

    content: dict[str, Any]

    def entries(self) -> dict[str, Any]:
        """Return what a certificate holds for a leaf."""
        return self.content


class Branching(NamedTuple):
    """The split of a region into smaller ones.

    If the region has an order cheaper than the cutoff, one of its best lies in one of `regions`.
    """

    regions: Sequence[Region]
    entries: dict[str, Any]
    """What a certificate holds for the split."""


class BoundingEngine(Protocol):
    """A relaxation that works on one region at a time."""

    @property
    def bound(self) -> int:
        """No order of the region costs less. This is proved, and never falls within a region."""

    @property
    def proof(self) -> Proof | None:
        """The evidence for `bound`, if a certificate is wanted."""

    @property
    def estimate(self) -> float:
        """The value that `bound` seems to be heading for. It is a guess, and proves nothing."""

    @property
    def is_tailing_off(self) -> bool:
        """Whether the quick gains are over, so that `estimate` can be believed."""

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""

    def enter(self, region: Region, warm_start: WarmStart | None) -> None:
        """Start work on `region`, from its own or an ancestor's iterate if one is given."""

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Take note of the best order so far, which may lie outside the region."""

    def step(self, work: int, cutoff: int) -> int:
        """Raise the bound towards `cutoff` for about `work`, and return the work spent."""

    def is_stalled(self, cutoff: int) -> bool:
        """Tell whether further steps are unlikely to reach `cutoff`."""

    def suggest_order(self) -> Order:
        """Return an order rounded from the iterate, for the search to start from."""

    def integral_order(self) -> Order | None:
        """Return the order that the iterate stands for, or that attains the bound, if any."""

    def warm_start(self) -> WarmStart:
        """Return a copy of the iterate, from which `enter` can go on later or elsewhere."""

    def branch(self, cutoff: int) -> Branching | None:
        """Split the region, or return None if only further steps can help."""


class Codec(NamedTuple):
    """How a checkpoint stores the regions of an engine, or its iterates."""

    to_bytes: Callable[[Any], bytes]
    from_bytes: Callable[[bytes], Any]
    """Undoes `to_bytes`, as any release wrote it. Raises `ValueError` for damaged bytes."""


class Size(Protocol):
    """What an estimate may ask of a problem. Both a `Problem` and the facts of a plan answer."""

    @property
    def n(self) -> int:
        """The number of vertices."""

    @property
    def m(self) -> int:
        """The number of edges."""

    @property
    def orbit_count(self) -> int:
        """The number of classes of vertices that symmetries exchange. It is slow to find."""


class EngineConfig(Protocol):
    """An engine's settings, and all that can be known of it without starting it."""

    @property
    def name(self) -> str:
        """The name of the engine in results, certificates and checkpoints."""

    @property
    def region_codec(self) -> Codec:
        """How a checkpoint stores a `Region` of this engine."""

    @property
    def iterate_codec(self) -> Codec:
        """How a checkpoint stores a `WarmStart` of this engine."""

    def root_region(self, problem: Problem) -> Region:
        """Return the region of all orders of `problem`, at which its tree starts."""

    def round_work(self, size: Size) -> float:
        """Estimate the work of one of the engine's rounds at the root."""

    def memory(self, size: Size, *, branching: bool = False) -> int:
        """Estimate the engine's bytes at the root, or with `branching` at the nodes below it."""

    def create(self, problem: Problem, pool: _core.ThreadPool) -> BoundingEngine:
        """Return an engine that has entered no region yet."""
