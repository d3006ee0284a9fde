"""The semidefinite relaxation of the betweenness model, solved in low rank."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from lapbtw import _core
from lapbtw.engines.params import SemidefiniteParams
from lapbtw.engines.protocol import Branching, Codec, Order, Size, StoredProof, WarmStart
from lapbtw.engines.regions import REGION_CODEC, split
from lapbtw.engines.twins import Twins
from lapbtw.problem.problem import Problem


@dataclass(frozen=True)
class SemidefiniteConfig:
    """The `EngineConfig` of a `SemidefiniteEngine`."""

    name: ClassVar[str] = "semidefinite"
    region_codec: ClassVar[Codec] = REGION_CODEC
    iterate_codec: ClassVar[Codec] = Codec(
        _core.SdpWarmStart.to_bytes, _core.SdpWarmStart.from_bytes
    )

    has_anchor: bool = False
    """Whether the engine's last vertex is the anchor of `AnchoredConfig`, which earns no rows."""
    pins: Sequence[tuple[int, int]] = ()
    """The vertices that are pinned away from the ends, each with its place after the anchor."""
    certify: bool = False
    seed: int = 0
    params: SemidefiniteParams = field(default_factory=SemidefiniteParams)
    resumed_after: float | None = None
    """The time limit of this run in seconds, if a checkpoint is kept for a later run."""
    twins: Twins | None = None
    """The vertices that the engine puts in a fixed order when it enters the root."""

    def root_region(self, problem: Problem) -> _core.Region:
        """Return the region of all orders, with the symmetries that keep their costs."""
        return problem.root_region

    def round_work(self, size: Size) -> float:
        """Estimate the work of a round, once the rank and the rows have grown."""
        return self.params.round_work * size.n**3

    def proof_work(self, size: Size) -> float:
        """Estimate the work to set aside for the factorisation that proves a bound."""
        return math.comb(size.n, 2) ** 3 / self.params.proof_speed

    def max_rows(self, n: int) -> int:
        """Return the number of rows at which separation pauses, for `n` vertices."""
        return int(self.params.rows_per_triple * math.comb(n, 3))

    def memory(self, size: Size, *, branching: bool = False) -> int:
        """Estimate the bytes, which are the same at every node."""
        n, pairs, params = size.n, math.comb(size.n, 2), self.params
        # A triangle of doubles takes 4 bytes for each entry of the square.
        proof = 4 * pairs * (pairs + min(pairs, params.proof_padding))
        iterate = params.bytes_per_cube * n**3 + params.bytes_per_pair * pairs
        return proof + iterate + params.bytes_per_row * self.max_rows(n)

    def create(self, problem: Problem, pool: _core.ThreadPool) -> SemidefiniteEngine:
        """Return an engine that has entered no region yet."""
        return SemidefiniteEngine(problem, pool, self)


class _Dual:
    """A proof by multipliers and a diagonal, which stay in the core until written or sent."""

    def __init__(self, proof: _core.SdpProof, premise: dict[str, Any]) -> None:
        self.proof, self.premise = proof, premise

    def entries(self) -> dict[str, Any]:
        leaf = {"kind": "semidefinite", "symmetries": np.zeros(0, dtype=np.int64)}
        return leaf | self.premise | self.proof.entries()

    def __reduce__(self) -> tuple[type[StoredProof], tuple[dict[str, Any]]]:
        return StoredProof, (self.entries(),)


class SemidefiniteEngine:
    """A `BoundingEngine` whose regions are `_core.Region`."""

    _region: _core.Region
    _premise: dict[str, Any]
    """What a certificate needs to narrow the region that was entered to `_region`."""

    def __init__(
        self, problem: Problem, pool: _core.ThreadPool, config: SemidefiniteConfig
    ) -> None:
        self._problem = problem
        self._pool = pool
        self._certify = config.certify
        self._twins = config.twins
        self._relaxation = _core.SdpRelaxation(
            problem.core,
            config.pins,
            config.max_rows(problem.n - config.has_anchor),
            config.seed,
            config.params.core,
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
        return _Dual(proof, self._premise) if self._certify and proof is not None else None

    @property
    def estimate(self) -> float:
        """Where the value of the Lagrangian is heading."""
        return self._relaxation.estimate

    @property
    def is_tailing_off(self) -> bool:
        """Whether the value of the Lagrangian has stopped swinging from round to round."""
        return self._relaxation.is_tailing_off

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""
        return self._relaxation.rows

    def enter(self, region: _core.Region, warm_start: WarmStart | None) -> None:
        """Start work on `region`, from `warm_start` if one is given."""
        assert warm_start is None or isinstance(warm_start, _core.SdpWarmStart)
        self._region, self._premise = region, {}
        if self._twins and region.has_zeros_of(self._twins.root):
            self._region, self._premise = self._twins.region(), self._twins.entries()
        self._relaxation.enter(self._pool, self._region, warm_start)

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Take note of the best order, towards which vectors that cost more are pulled."""
        self._relaxation.set_incumbent(self._twins.sort(order) if self._twins else order, cost)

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
        """Return a rounded order. If the vectors stand for an order, any hyperplane finds it."""
        return self.suggest_order()

    def warm_start(self) -> _core.SdpWarmStart:
        """Return the vectors, and the rows and triples with their multipliers."""
        return self._relaxation.warm_start()

    def branch(self, cutoff: int) -> Branching | None:
        """Split on a triple, which makes two vectors equal or opposite."""
        if (triple := self._relaxation.branching_triple()) is None:
            return None
        regions, entries = split(self._problem, self._region, triple)
        return Branching(regions, entries | self._premise)
