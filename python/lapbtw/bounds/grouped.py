"""The bound by groups of layers, for dense graphs that are too large for an engine to finish.

The relaxation passes through *stages*. Each has more groups than the last, until there can be no
more, and from then on longer rows. A proof takes as long as several rounds, so it is made only now
and then, and once more just before the time limit.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from lapbtw import _core
from lapbtw.bounds import profile
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.params import GroupedParams


class Size(NamedTuple):
    """The size of the relaxation in one stage, and what it takes."""

    n: int
    groups: int
    max_row_size: int
    """The most vertices in the rows that are sought. With 0, there are none."""
    params: GroupedParams

    @staticmethod
    def first(n: int, params: GroupedParams) -> Size:
        """Return the size of the first stage for `n` vertices."""
        return Size(n, min(n, params.first_groups), 0, params)

    @property
    def rank(self) -> int:
        """The number of entries of each vector."""
        return self.params.row_rank if self.max_row_size else self.params.first_rank

    @property
    def rounds(self) -> int:
        """The rounds that the stage lasts, if it is followed by one with more groups."""
        further = self.params.rounds_per_group * self.groups if self.max_row_size else 0
        return self.params.stage_rounds + int(further)

    @property
    def round_work(self) -> int:
        """The work of one round."""
        params = self.params
        length = self.n + params.work_per_group * self.groups + params.work_per_entry
        return int(params.round_work * self.groups * self.n * self.rank * length)

    @property
    def proof_work(self) -> int:
        """The work of one proof."""
        per_entry = self.params.proof_work + self.rank * self.params.sweep_work
        per_entry += self.n / self.params.proof_speed
        return int(self.groups * self.n**2 * per_entry)

    def memory(self, threads: int) -> int:
        """Return the bytes that the stage takes, proofs included."""
        params, vectors = self.params, self.groups * self.n
        per_vector = params.bytes_per_entry * self.rank
        per_vector += params.row_bytes_per_vector if self.max_row_size else 0
        matrices = 4 * self.n**2 * (1 + 2 * min(threads, self.groups))
        return vectors * per_vector + params.bytes_per_triple * self.groups**3 + matrices

    def with_more_groups(self) -> Size:
        """Return the size of the next stage, which is the same if there can be no more groups."""
        params = self.params
        groups = min(self.n, params.max_groups, math.ceil(params.growth * self.groups))
        has_rows = self.groups >= min(self.n, params.row_groups)
        return self._replace(groups=groups, max_row_size=max(self.max_row_size, 3 * has_rows))


def steps(component: Component, max_work: float = math.inf, *, with_profile: bool = False) -> Steps:
    """Raise the bound, beside the search, until it converges or has had `max_work`.

    `with_profile` adds the cut profile where that is likely to win.
    """
    size = Size.first(component.problem.n, component.context.params.grouped)
    yield from component.wait_for_memory(size.memory(component.context.threads))
    with ExitStack() as reservation:
        run = _Run(component, size, max_work, reservation)
        yield from run.add_groups(until_rows=True)
        if with_profile and run.may_lose_to_profile:
            run.prove()
            yield from profile.steps(component, component.bound.value)
        yield from run.add_groups(until_rows=False)
        yield from run.lengthen_rows()
        run.prove()
    yield


class _Run:
    """One run of the relaxation. Its memory stays reserved until `reservation` is closed."""

    def __init__(
        self, component: Component, size: Size, max_work: float, reservation: ExitStack
    ) -> None:
        self._component, self._context = component, component.context
        self._params, self._size = size.params, size
        self._work_left, self._reservation = max_work, reservation
        self._unproved_work = self._proved = 0
        """The work of the rounds since the last proof, and the best bound that was proved."""
        self._seconds_per_work: dict[str, float] = {}
        """How fast the last round and the last proof were."""
        self._values: list[float] = []
        """The relaxation's value at the end of each stage."""
        context = self._context
        reservation.enter_context(context.memory.reserve(size.memory(context.threads)))
        with context.log.timing("grouped"):
            self._relaxation = _core.GroupedRelaxation(
                context.pool,
                component.problem.core,
                component.incumbent.order,
                size.groups,
                context.settings.seed,
                size.params.core,
            )

    def add_groups(self, *, until_rows: bool) -> Steps:
        """Pass through the stages with ever more groups, as far as work, time and memory allow."""
        if not self._values:
            yield from self._stage()
        while not self._is_over:
            larger = self._size.with_more_groups()
            if larger == self._size or not self._affords(larger):
                return
            if until_rows and larger.max_row_size:
                return
            is_first_with_rows = larger.max_row_size > self._size.max_row_size
            is_due = self._is_proof_due(self._params.stage_proof_share)
            if is_due or is_first_with_rows or not self._proved:
                self.prove()
                yield
            self._grow(larger)
            yield from self._stage()

    @property
    def may_lose_to_profile(self) -> bool:
        """Whether more groups have gained little, and the time limit leaves little for rows."""
        context, params, with_rows = self._context, self._params, self._size.with_more_groups()
        first, last = self._values[0], self._values[-1]
        rows_work = params.overtaking_stages * with_rows.rounds * with_rows.round_work
        return (
            last - first < params.flat_gain * (self._component.incumbent.cost - first)
            and context.available_work < rows_work
            and context.memory.has_free(profile.memory(with_rows.n, context.params.profile))
        )

    def lengthen_rows(self) -> Steps:
        """Let the bound converge with ever longer rows."""
        if not self._size.max_row_size:
            with_rows = self._size._replace(max_row_size=3)
            if not self._is_over and self._affords(with_rows):
                self._grow(with_rows)
        while not self._is_over:
            self.prove()
            before = self._proved
            yield from self._rounds(max(self._size.rounds, self._params.min_trial))
            self.prove()
            gap = self._component.incumbent.cost - self._proved
            if self._proved - before <= self._params.min_gain * gap:
                if self._size.max_row_size in (0, self._params.max_row_size):
                    return
                self._size = self._size._replace(max_row_size=self._size.max_row_size + 2)

    def prove(self) -> None:
        """Prove a bound from the multipliers as they are, unless that has been done."""
        if not self._unproved_work:
            return
        with self._timing("grouped proof", self._size.proof_work):
            proof = self._relaxation.prove(self._context.pool)
        self._unproved_work = 0
        if proof is not None:
            bound, entries = proof
            self._proved = max(self._proved, bound)
            self._component.bound.raise_to(bound, "grouped", lambda _: entries)

    @property
    def _is_over(self) -> bool:
        """Whether the work is spent, or the time left is needed for the last proof."""
        return self._work_left <= 0 or not self._has_time(self._size, rounds=1)

    @property
    def _is_promising(self) -> bool:
        """Whether a proof may end the solve, or close a good part of the gap."""
        value, gap = self._relaxation.value, self._component.incumbent.cost - self._proved
        goal = self._proved + self._params.promising_gain * gap
        return value >= min(goal, self._component.cutoff)

    def _stage(self) -> Steps:
        yield from self._rounds(self._size.rounds)
        self._values.append(self._relaxation.value)

    def _rounds(self, count: int) -> Steps:
        component, params, incumbent = self._component, self._params, self._component.incumbent
        for _ in range(count):
            if self._is_over:
                return
            work = self._size.round_work
            with self._timing("grouped", work):
                self._relaxation.round(self._context.pool, self._size.max_row_size)
            self._unproved_work += work
            component.rows = self._relaxation.rows
            share = params.promising_proof_share if self._is_promising else params.proof_share
            if self._proved and self._is_proof_due(share):
                self.prove()
            yield
            incumbent.budget += work * (
                params.stale_share if incumbent.is_stale else params.search_share
            )
            if self._has_time(self._size, rounds=2):
                incumbent.spend_budget()

    def _is_proof_due(self, share: float) -> bool:
        """Tell whether a proof would take at most this `share` of the work since the last."""
        return self._size.proof_work <= share * self._unproved_work

    def _affords(self, size: Size) -> bool:
        """Tell whether there is memory for a stage of this `size`, and time for it to pay."""
        threads, rounds = self._context.threads, min(size.rounds, self._params.min_trial)
        return (
            self._context.memory.has_free(size.memory(threads) - self._size.memory(threads))
            and rounds * size.round_work <= self._work_left
            and self._has_time(size, rounds)
        )

    def _has_time(self, size: Size, rounds: int) -> bool:
        """Tell whether this many `rounds` and a proof of this `size` end before the time limit."""
        round_rate = self._seconds_per_work.get("grouped", 0)
        proof_rate = self._seconds_per_work.get("grouped proof", round_rate)
        proof = self._params.proof_reserve * proof_rate * size.proof_work
        return rounds * round_rate * size.round_work + proof < self._context.seconds_left

    def _grow(self, size: Size) -> None:
        self._reservation.close()
        context, self._size = self._context, size
        self._reservation.enter_context(context.memory.reserve(size.memory(context.threads)))
        with context.log.timing("grouped"):
            self._relaxation.refine(context.pool, size.groups, size.rank)

    @contextmanager
    def _timing(self, activity: str, work: int) -> Iterator[None]:
        started = time.perf_counter()
        with self._context.log.timing(activity):
            yield
        self._seconds_per_work[activity] = (time.perf_counter() - started) / work
        self._work_left -= work
        self._component.work += work
