"""Placement rules for an engine of the betweenness model, which cannot tell left from right.

The engine gets one more vertex, the *anchor*, which stands at the left end. "u is before v" then
says that v is not between the anchor and u, and a group that no outsider is between its members.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lapbtw import _core
from lapbtw.engines.protocol import (
    BoundingEngine,
    Branching,
    Codec,
    EngineConfig,
    Order,
    Proof,
    Region,
    Size,
    StoredProof,
    WarmStart,
)
from lapbtw.engines.regions import split, symmetries
from lapbtw.problem.problem import Problem

NO_ORDER = 2**62
"""The bound on a region without an allowed order."""


@dataclass(frozen=True)
class AnchoredConfig:
    """Makes the `inner` engine obey a problem's rules. Without rules, it changes nothing."""

    inner: EngineConfig
    knows_pins: bool = False
    """Whether `inner` enforces the pins away from the ends itself. If not, branching does."""

    @property
    def name(self) -> str:
        """The name of the inner engine."""
        return self.inner.name

    @property
    def region_codec(self) -> Codec:
        """How the inner engine's regions are stored."""
        return self.inner.region_codec

    @property
    def iterate_codec(self) -> Codec:
        """How the inner engine's iterates are stored."""
        return self.inner.iterate_codec

    def root_region(self, problem: Problem) -> Region:
        """Return the region of all orders, narrowed by the rules that triples can express."""
        return problem.root_region if problem.rules else self.inner.root_region(problem)

    def round_work(self, size: Size) -> float:
        """Estimate the work of a round as the inner engine does, neglecting the anchor."""
        return self.inner.round_work(size)

    def memory(self, size: Size, *, branching: bool = False) -> int:
        """Estimate the bytes as the inner engine does, neglecting the anchor."""
        return self.inner.memory(size, branching=branching)

    def create(self, problem: Problem, pool: _core.ThreadPool) -> BoundingEngine:
        """Return an engine that has entered no region yet."""
        if not problem.rules:
            return self.inner.create(problem, pool)
        return AnchoredEngine(problem, pool, self)


class AnchoredEngine:
    """A `BoundingEngine` for a problem with rules. Its regions include the anchor."""

    _region: _core.Region
    _is_empty: bool

    def __init__(self, problem: Problem, pool: _core.ThreadPool, config: AnchoredConfig) -> None:
        self._problem, self._anchored = problem, problem.anchored()
        self._engine = config.inner.create(self._anchored, pool)
        self._unseen_pins = [] if config.knows_pins else problem.inner_pins

    @property
    def bound(self) -> int:
        """No allowed order of the region costs less."""
        return NO_ORDER if self._is_empty else self._engine.bound

    @property
    def proof(self) -> Proof | None:
        """The evidence for `bound`. The checker sees for itself that a region is empty."""
        if self._is_empty:
            return StoredProof({"kind": "none"} | symmetries(self._region))
        return self._engine.proof

    @property
    def estimate(self) -> float:
        """Where the bound seems to be heading."""
        return self._engine.estimate

    @property
    def is_tailing_off(self) -> bool:
        """Whether `estimate` can be believed."""
        return self._engine.is_tailing_off

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""
        return self._engine.rows

    def enter(self, region: _core.Region, warm_start: WarmStart | None) -> None:
        """Start work on `region`, with the triples that it implies, and see if it is empty."""
        closure = region.closure(self._anchored.n)
        self._region = closure or region
        self._is_empty = closure is None or not all(
            self._has_room(*pin) for pin in self._problem.inner_pins
        )
        self._engine.enter(self._region, warm_start)

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Take note of the best order so far."""
        self._engine.set_incumbent(np.insert(order, 0, self._problem.n), cost)

    def step(self, work: int, cutoff: int) -> int:
        """Raise the bound towards `cutoff` for about `work`, and return the work spent."""
        return 0 if self._is_empty else self._engine.step(work, cutoff)

    def is_stalled(self, cutoff: int) -> bool:
        """Tell whether further steps are unlikely to reach `cutoff`."""
        return self._engine.is_stalled(cutoff)

    def suggest_order(self) -> Order:
        """Return an order rounded from the iterate. The search mends the rules that it breaks."""
        if self._is_empty:
            return np.arange(self._problem.n, dtype=np.uint32)
        return self._without_anchor(self._engine.suggest_order())

    def integral_order(self) -> Order | None:
        """Return the region's only order, or else the one that the iterate stands for, if any."""
        if self._open_pair(range(self._problem.n)) is None:
            places = [self._sides(v).count(1) for v in range(self._problem.n)]
            return np.argsort(places).astype(np.uint32)
        order = self._engine.integral_order()
        return None if order is None else self._without_anchor(order)

    def warm_start(self) -> WarmStart:
        """Return the inner engine's iterate."""
        return self._engine.warm_start()

    def branch(self, cutoff: int) -> Branching | None:
        """Split on the side of a vertex that a pin leaves open, or else as the engine would."""
        pair = self._open_pair(v for v, _ in self._unseen_pins)
        if pair is None and (branching := self._engine.branch(cutoff)) is not None:
            return branching
        if (pair := pair or self._open_pair(range(self._problem.n))) is None:
            return None
        return split(self._anchored, self._region, (self._problem.n, *pair))

    def _without_anchor(self, order: Order) -> Order:
        return np.delete(order, order == self._problem.n)

    def _sides(self, v: int) -> list[int]:
        """Return for each vertex 1 if it must be left of `v`, -1 if right of it, and else 0."""
        return self._region.sides(self._anchored.n, v) or []

    def _has_room(self, v: int, place: int) -> bool:
        """Tell whether the vertices on either side of `v` still let it stand at `place`."""
        sides = self._sides(v)
        return sides.count(1) <= place and sides.count(-1) < self._problem.n - place

    def _open_pair(self, vertices: Iterable[int]) -> tuple[int, int] | None:
        """Return one of `vertices`, and another vertex that may yet be on either side of it."""
        pairs = ((v, u) for v in vertices for u, side in enumerate(self._sides(v)) if not side)
        return next(((v, u) for v, u in pairs if u != v), None)
