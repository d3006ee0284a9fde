"""The semidefinite relaxation of the betweenness model, solved in low rank."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from lapbtw import _core
from lapbtw.engines.protocol import Branching, Order, StoredProof, WarmStart
from lapbtw.engines.regions import split
from lapbtw.problem.problem import Problem


@dataclass(frozen=True)
class SemidefiniteConfig:
    """The settings of a `SemidefiniteEngine`."""

    name: ClassVar[str] = "semidefinite"
    pins: Sequence[tuple[int, int]] = ()
    """Vertices with their places after the anchor."""
    max_rows: int = 2**31
    certify: bool = False
    seed: int = 0
    params: dict[str, float] = field(default_factory=dict)
    resumed_after: float | None = None
    """The seconds of this run, if a checkpoint is kept for another."""

    def create(self, problem: Problem, pool: _core.ThreadPool) -> SemidefiniteEngine:
        """Return an engine that has entered no region yet."""
        return SemidefiniteEngine(problem, pool, self)


@dataclass(frozen=True)
class _Dual:
    """Multipliers and a diagonal. They stay in the core until they are written or sent."""

    proof: _core.SdpProof

    def entries(self) -> dict[str, Any]:
        leaf = {"kind": "semidefinite", "symmetries": np.zeros(0, dtype=np.int64)}
        return leaf | self.proof.entries()

    def __reduce__(self) -> tuple[type[StoredProof], tuple[dict[str, Any]]]:
        return StoredProof, (self.entries(),)


class SemidefiniteEngine:
    """A `BoundingEngine` whose regions are `_core.Region`."""

    _region: _core.Region

    def __init__(
        self, problem: Problem, pool: _core.ThreadPool, config: SemidefiniteConfig
    ) -> None:
        self._problem = problem
        self._pool = pool
        self._certify = config.certify
        self._relaxation = _core.SdpRelaxation(
            problem.core,
            config.pins,
            config.max_rows,
            config.seed,
            config.params,
            config.resumed_after,
        )

    @property
    def bound(self) -> int:
        """No order of the region costs less. It rises only when a factorisation has shown that."""
        return self._relaxation.bound

    @property
    def proof(self) -> _Dual | None:
        """The evidence for `bound`, if a certificate is wanted."""
        proof = self._relaxation.proof
        return _Dual(proof) if self._certify and proof is not None else None

    @property
    def estimate(self) -> float:
        """Where the value of the Lagrangian is heading."""
        return self._relaxation.estimate

    @property
    def is_tailing_off(self) -> bool:
        """Whether that value has stopped swinging."""
        return self._relaxation.is_tailing_off

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""
        return self._relaxation.rows

    def enter(self, region: _core.Region, warm_start: WarmStart | None) -> None:
        """Turn to `region`."""
        assert warm_start is None or isinstance(warm_start, _core.SdpWarmStart)
        self._region = region
        self._relaxation.enter(self._pool, region, warm_start)

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Take note of the best order, towards which vectors that cost more are pulled."""
        self._relaxation.set_incumbent(order, cost)

    def step(self, work: int, cutoff: int) -> int:
        """Run rounds of the augmented Lagrangian method, and return the work spent."""
        return self._relaxation.run(self._pool, work, cutoff)

    def is_stalled(self, cutoff: int) -> bool:
        """Tell whether further steps are unlikely to reach `cutoff`."""
        return self._relaxation.is_stalled(cutoff)

    def suggest_order(self) -> Order:
        """Return an order from cutting the vectors with a random hyperplane."""
        return self._relaxation.suggest_order()

    def integral_order(self) -> Order:
        """Return the same: if the vectors stand for an order, any hyperplane finds it."""
        return self.suggest_order()

    def warm_start(self) -> _core.SdpWarmStart:
        """Return the vectors, and the rows and triples with their multipliers."""
        return self._relaxation.warm_start()

    def branch(self, cutoff: int) -> Branching | None:
        """Split on a triple, which makes two vectors equal or opposite."""
        triple = self._relaxation.branching_triple()
        return None if triple is None else split(self._problem, self._region, triple)
