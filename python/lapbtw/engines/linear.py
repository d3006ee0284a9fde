"""The linear relaxation of the betweenness model, solved by a first-order method."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from lapbtw import _core
from lapbtw.engines.cuts import FAMILIES
from lapbtw.engines.params import LinearParams
from lapbtw.engines.protocol import Branching, Codec, Order, Size, StoredProof, WarmStart
from lapbtw.engines.regions import REGION_CODEC, split, symmetries
from lapbtw.problem.problem import Problem


@dataclass(frozen=True)
class LinearConfig:
    """The `EngineConfig` of a `LinearEngine`."""

    name: ClassVar[str] = "betweenness"
    region_codec: ClassVar[Codec] = REGION_CODEC
    iterate_codec: ClassVar[Codec] = Codec(_core.WarmStart.to_bytes, _core.WarmStart.from_bytes)

    families: Sequence[str] = FAMILIES
    certify: bool = False
    seed: int = 0
    params: LinearParams = field(default_factory=LinearParams)
    enumerates: bool = False
    """Whether the root's last gap may be closed by enumeration, which leaves no proof."""

    def root_region(self, problem: Problem) -> _core.Region:
        """Return the region of all orders, with the symmetries that keep their costs."""
        return problem.root_region

    def round_work(self, size: Size) -> float:
        """Estimate the work of a round. Symmetry saves time, though less of it than of memory."""
        return self.params.round_work * math.sqrt(size.orbit_count * size.n) * size.m * size.n

    def memory(self, size: Size, *, branching: bool = False) -> int:
        """Estimate the bytes. The root has a layer for each orbit, but branching loses symmetry."""
        n, m, params = size.n, size.m, self.params
        layers = n if branching else size.orbit_count
        rows = params.bytes_per_variable * layers * m * max(1, n / params.long_row_vertices)
        paths = params.bytes_per_layer_pair * layers * n**2
        return int(paths + rows + params.bytes_per_column * n * m)

    def create(self, problem: Problem, pool: _core.ThreadPool) -> LinearEngine:
        """Return an engine that has entered no region yet."""
        return LinearEngine(problem, pool, self)


class _Multipliers:
    """A proof by rows and their dual values, which stay in the core until written or sent."""

    def __init__(self, region: _core.Region, rows: _core.Proof) -> None:
        self.region, self.rows = region, rows

    def entries(self) -> dict[str, Any]:
        rows = {"places": self.rows.places, "rows": self.rows.groups()}
        return {"kind": "linear"} | symmetries(self.region) | rows

    def __reduce__(self) -> tuple[type[StoredProof], tuple[dict[str, Any]]]:
        return StoredProof, (self.entries(),)


class LinearEngine:
    """A `BoundingEngine` whose regions are `_core.Region`."""

    _relaxation: _core.Relaxation
    _region: _core.Region

    def __init__(self, problem: Problem, pool: _core.ThreadPool, config: LinearConfig) -> None:
        self._problem = problem
        self._pool = pool
        self._config = config
        self._model = _core.Model(problem.core)

    @property
    def bound(self) -> int:
        """No order of the region costs less."""
        return self._relaxation.bound

    @property
    def proof(self) -> _Multipliers | None:
        """The evidence for `bound`, if a certificate is wanted."""
        rows = self._relaxation.proof
        return None if rows is None else _Multipliers(self._region, rows)

    @property
    def estimate(self) -> float:
        """The cost of the primal point, which the bound approaches as the method converges."""
        return self._relaxation.estimate

    @property
    def is_tailing_off(self) -> bool:
        """Whether the cheap cut families alone have proved too slow."""
        return self._relaxation.is_thorough

    @property
    def rows(self) -> int:
        """The number of inequalities in use."""
        return self._relaxation.rows

    def enter(self, region: _core.Region, warm_start: WarmStart | None) -> None:
        """Start work on `region`, from `warm_start` if one is given."""
        self._region, config = region, self._config
        if warm_start is None or not hasattr(self, "_relaxation"):
            choices = config.families, config.certify, config.enumerates, config.seed
            self._relaxation = _core.Relaxation(
                self._pool, self._model, region, *choices, config.params.core
            )
        if warm_start is not None:
            assert isinstance(warm_start, _core.WarmStart)
            self._relaxation.enter(self._pool, region, warm_start)

    def set_incumbent(self, order: Order, cost: int) -> None:
        """Put the primal point at `order`, unless the method has moved that point already."""
        self._relaxation.start_at(order)

    def step(self, work: int, cutoff: int) -> int:
        """Run rounds of separation and proximal steps, and return the work spent."""
        if self._config.enumerates:
            work = max(work, self._config.params.min_enumerating_step)
        return self._relaxation.run(self._pool, work, cutoff)

    def is_stalled(self, cutoff: int) -> bool:
        """Tell whether further steps are unlikely to reach `cutoff`."""
        return self._relaxation.is_stalled(cutoff)

    def suggest_order(self) -> Order:
        """Return an order read from the point's distances."""
        return self._relaxation.suggest_order()

    def integral_order(self) -> Order | None:
        """Return the order that an enumeration found, or else that of an integral point."""
        if (order := self._relaxation.optimal_order()) is not None:
            return order
        point = self._relaxation.integral_point()
        return None if point is None else self._model.arrange(point)

    def warm_start(self) -> _core.WarmStart:
        """Return the primal point, and the rows with their dual values."""
        return self._relaxation.warm_start()

    def branch(self, cutoff: int) -> Branching | None:
        """Split on a fractional triple, or on one from the conflict of an integral point."""
        triples, region = self._relaxation.branching_candidates(1), self._region
        point = self._relaxation.integral_point()
        if point is not None and (conflict := self._model.conflict(point)):
            claims = {self._model.triple(column): point[column] for column in conflict}
            decided = {triple: region.decides(triple) for triple in claims if triple is not None}
            # The checker has no PQ-tree; it needs the triangles to refute the region.
            if decided == claims and not self._config.certify:
                return Branching([], {})
            triples = [triple for triple, value in decided.items() if value is None] or triples
        if not triples:
            return None
        if not self._config.certify:
            region = self._relaxation.fix_by_reduced_cost(self._pool, cutoff)
        return split(self._problem, region, triples[0])
