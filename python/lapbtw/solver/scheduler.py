"""Shares the work between a bounding engine and the search."""

from __future__ import annotations

from lapbtw.engines.protocol import BoundingEngine, EngineConfig
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


class Scheduler:
    """Owns an engine, and lets the search earn a share of the work of each of its steps."""

    def __init__(self, component: Component, config: EngineConfig) -> None:
        self.engine: BoundingEngine = config.create(component.problem, component.context.pool)
        self._name = config.name
        self._component = component
        self._incumbent = component.incumbent
        self._params = component.context.params.scheduler

    def step_engine(self, cutoff: int) -> None:
        """Let the engine take a step towards `cutoff`, and add the search's share to its budget."""
        with self._component.context.log.timing(self._name):
            self.engine.set_incumbent(self._incumbent.order, self._incumbent.cost)
            spent = self.engine.step(self._component.step_work, cutoff)
        self._component.work += spent
        self._component.rows = self.engine.rows
        self._incumbent.budget += self._search_share(cutoff) * spent

    def step_search(self) -> None:
        """Give the search the work that it is due, and a start rounded from the iterate."""
        if self._incumbent.budget > 0:
            with self._component.context.log.timing("rounding"):
                start = self.engine.suggest_order()
            self._incumbent.spend_budget(start)

    def search_alone(self) -> Steps:
        """Run only the search until it is stale, since a better order is cheaper than a tree."""
        while not (self._component.is_closed or self._incumbent.is_stale):
            self._incumbent.budget = self._component.step_work
            self.step_search()
            yield

    def _search_share(self, cutoff: int) -> float:
        if self._is_order_suspect(cutoff):
            return self._params.suspect_share
        if self._incumbent.is_improving:
            return self._params.improving_share
        return self._params.search_share

    def _is_order_suspect(self, cutoff: int) -> bool:
        """Tell whether the bound converges below the cutoff while the search is not yet stale."""
        estimate = self.engine.estimate
        to_rise, beyond = estimate - self.engine.bound, cutoff - estimate
        is_slowing = self.engine.is_tailing_off or beyond < self._params.near * estimate
        is_converging = is_slowing and beyond > max(0.5, 2 * to_rise)
        return is_converging and not self._incumbent.is_stale
