"""All that the tree, the scheduler and the certificate writer know of a relaxation.

Costs and bounds are integers, in the problem's units. *Work* is a reproducible measure of time:
one unit is roughly a nanosecond of one core. Regions, warm starts, proofs and configurations are
plain data, which can be pickled.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.problem import Problem

Order: TypeAlias = NDArray[np.uint32]

Region: TypeAlias = Any
"""A set of orders. Only an engine looks inside."""


class Proof(Protocol):
    """The evidence for the bound on a region."""

    def entries(self) -> dict[str, Any]:
        """Return what a certificate holds for a leaf."""


class WarmStart(Protocol):
    """An engine's iterate, from which it can resume in the same region or in a part of it."""

    @property
    def memory(self) -> int:
        """About the bytes that it keeps alive."""


@dataclass(frozen=True)
class StoredProof:
    """A proof that is already in the form of a certificate."""

    content: dict[str, Any]

    def entries(self) -> dict[str, Any]:
        """Return what a certificate holds for a leaf."""
        return self.content


class Branching(NamedTuple):
    """Regions that hold a best order of their parent, if that costs less than the cutoff."""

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
        """Where the bound seems to be heading."""

    @property
    def is_tailing_off(self) -> bool:
        """Whether the quick gains are over, so that `estimate` can be believed."""

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""

    def enter(self, region: Region, warm_start: WarmStart | None) -> None:
        """Turn to `region`."""

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Take note of the best order so far, which may lie outside the region."""

    def step(self, work: int, cutoff: int) -> int:
        """Raise the bound towards `cutoff` for about `work`, and return the work spent."""

    def is_stalled(self, cutoff: int) -> bool:
        """Tell whether further steps are unlikely to reach `cutoff`."""

    def suggest_order(self) -> Order:
        """Return an order rounded from the iterate, for the search to start from."""

    def integral_order(self) -> Order | None:
        """Return the order that the iterate stands for, if it is one."""

    def warm_start(self) -> WarmStart:
        """Return the iterate."""

    def branch(self, cutoff: int) -> Branching | None:
        """Split the region, or return None if only further steps can help."""


class EngineConfig(Protocol):
    """Which engine to use, and its settings."""

    @property
    def name(self) -> str:
        """The method that results and certificates name."""

    def create(self, problem: Problem, pool: _core.ThreadPool) -> BoundingEngine:
        """Return an engine that has entered no region yet."""
