"""The best order of a component, and the local search that improves it."""

from __future__ import annotations

from collections.abc import Sequence

from lapbtw import _core
from lapbtw.engines.protocol import Order
from lapbtw.problem.problem import Problem
from lapbtw.solver.context import Context
from lapbtw.solver.dual_bound import DualBound


class Incumbent:
    """The best order so far, of which there always is one, and the search for a better.

    The search ends early if an order meets `bound`.
    """

    def __init__(self, problem: Problem, context: Context, bound: DualBound) -> None:
        self.work = 0
        """The work that the search has spent, in earlier runs too."""
        self.budget = 0.0
        """The work that the search has earned from the bounds' steps; negative if it is ahead."""
        self._context = context
        self._bound = bound
        params = context.params.search
        self._search = _core.Search(problem.core, context.settings.seed, params.core)
        share: float = params.dense_share if self._search.is_dense else 1
        self._is_small = not problem.rules and problem.n * problem.m < params.small_size
        if self._is_small:
            share *= max(params.min_share, problem.n * problem.m / params.small_size)
        self._patience = share * params.patience * problem.n * problem.m
        self._work_at_best = 0

    @property
    def cost(self) -> int:
        """The cost of `order`."""
        return self._search.cost

    @property
    def order(self) -> Order:
        """The best order so far."""
        return self._search.order

    @property
    def is_stale(self) -> bool:
        """Whether the search has found nothing for so long that it is unlikely to."""
        params, in_vain = self._context.params.search, self.work - self._work_at_best
        if in_vain > params.confirmed_patience and self._search.is_confirmed:
            return True
        return in_vain > self.patience

    @property
    def patience(self) -> float:
        """The work for which the search may find nothing before it is stale."""
        params, at_best = self._context.params.search, self._work_at_best
        if self._is_small:
            return max(self._patience - at_best, params.small_stale_factor * at_best)
        return max(self._patience, params.stale_factor * at_best)

    @property
    def is_improving(self) -> bool:
        """Whether the search has found something in the latter half of its work."""
        return self.work < 2 * self._work_at_best

    @property
    def effort(self) -> tuple[int, int]:
        """The work that the search has spent by now, and had spent at its last improvement."""
        return self.work, self._work_at_best

    def resume(self, effort: Sequence[int]) -> None:
        """Count the `effort` of a search elsewhere as this one's, so that it is not repeated."""
        self.work, self._work_at_best = effort

    def offer(self, order: Order) -> None:
        """Take `order` if it is better, and as a start for the search in any case."""
        self._search.offer(order)

    def improve(self, work: int, start: Order | None = None) -> int:
        """Search for about `work`, from `start` too if given, and return the work spent."""
        before = self.cost
        if start is not None:
            self.offer(start)
        with self._context.log.timing("search"):
            spent = self._search.run(self._context.pool, work, self._bound.value)
        self.work += spent
        if self.cost < before:
            self._work_at_best = self.work
        return spent

    def spend_budget(self, start: Order | None = None) -> None:
        """Give the search the work that it is due."""
        if self.budget > 0:
            self.budget -= self.improve(int(self.budget), start)
