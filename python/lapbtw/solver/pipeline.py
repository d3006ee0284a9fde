"""Presolves, lets the components take steps in turn, and puts their results together."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.lengths import centres
from lapbtw.problem.problem import Problem
from lapbtw.result import Progress, Result, SignedProgress, Status
from lapbtw.solver.component import Component
from lapbtw.solver.context import Context
from lapbtw.solver.method import Method
from lapbtw.solver.presolve import Presolved, presolve
from lapbtw.solver.reporter import Reporter
from lapbtw.solver.settings import Settings
from lapbtw.solver.signals import StopRequest

INEXACT_GAP = Fraction(1, 10**6)
"""The relative gap at which a solve stops if its weights or lengths do not scale to integers."""

ROUNDING_MARGINS = Fraction(1, 100), Fraction(1, 2)
"""The least and the greatest share of the gap that is kept back to cover the rounding."""

GROSS_SHARE = Fraction(1, 2)
"""With negative weights, components aim at this share of the gap. What they have pruned then stays
within the gap even if a better order has a lower gross cost."""

Orientation: TypeAlias = Callable[[NDArray[np.intp]], NDArray[np.intp]]
"""Given an order, returns one of the same cost, with all or parts of it perhaps mirrored."""


class Keeper(Protocol):
    """Carries a solve from one run to the next."""

    @property
    def is_due(self) -> bool:
        """Whether it is time to save."""

    @property
    def holds_whole(self) -> bool:
        """Whether earlier runs have worked on all vertices as one component."""

    def restore(self, components: Sequence[Component]) -> None:
        """Give the components what earlier runs have found."""

    def save(self, order: NDArray[np.intp], presolved: Presolved) -> None:
        """Store the best order, what presolve has settled, and the components' bounds and trees."""


class Pipeline:
    """One solve. It can give a result at any moment, even if `run` was cut short."""

    def __init__(
        self,
        problem: Problem,
        method: Method,
        settings: Settings,
        initial: NDArray[np.intp] | None,
        progress: Callable[[Progress], object] | None,
        started: float,
        keeper: Keeper | None = None,
    ) -> None:
        self._problem = problem
        self._units = problem.units
        self._gap = Fraction(repr(float(settings.gap)))
        margin = Fraction(0)
        if not self._units.exact:
            self._gap = max(self._gap, INEXACT_GAP)
            margin = self._margin_for(self._gap if problem.restated else self._units.rounding_share)
        self._margin = margin
        edge_count = max(problem.graph.m, problem.m)
        self._context = Context(settings, self._gap - margin, started, problem.n, edge_count)
        self._method = method
        self._initial = initial
        self._keeper, self._is_restored = keeper, False
        self._reporter = Reporter(progress)
        self._presolved = Presolved.trivial(problem)
        self._cost = self._bound = self._nodes = self._rows = 0
        self._gross: tuple[int, float] | None = None
        """A cost of the core, and the gross cost of the best order when it had that cost."""

    def run(self, request: StopRequest) -> None:
        """Work until the gap is closed, the method ends, time is up or a signal has come."""
        keep_whole = self._keeper is not None and self._keeper.holds_whole
        with self._context.log.timing("presolve"):
            self._presolved = presolve(
                self._problem, self._method, self._context, self._initial, keep_whole=keep_whole
            )
        if self._keeper is not None:
            self._keeper.restore(self._presolved.components)
            self._is_restored = True
        self._cost = self._bound = self._presolved.bound
        for component in self._presolved.components:
            self._count(component, +1)
        self._aim()
        self._report()
        open_parts = (part for part in self._presolved.components if not part.is_closed)
        queue = deque((part, self._method.steps(part)) for part in open_parts)
        try:
            while queue and self._is_open() and self._context.seconds_left > 0:
                request.check()
                component, steps = queue[0]
                self._count(component, -1)
                has_more = not component.is_closed and next(steps, False) is None
                self._count(component, +1)
                self._aim()
                if has_more and not component.is_closed:
                    queue.rotate(-1)
                else:
                    queue.popleft()[1].close()
                self._accept_gap_if_settled(part for part, _ in queue)
                self._report()
                if self._keeper is not None and self._keeper.is_due:
                    self.save()
        finally:
            for _, steps in queue:
                steps.close()
            self._context.pool.release()

    def halt(self) -> None:
        """Have `run` return soon, and the result count as interrupted. Any thread may call this."""
        self._context.halt()

    def save(self) -> None:
        """Write the checkpoint, if there is one and this run has restored what it held."""
        if self._keeper is not None and self._is_restored:
            with self._context.log.timing("checkpoint"):
                self._keeper.save(self._best_order()[0], self._presolved)

    def result(
        self, *, certify: bool, interrupted: bool, orient: Orientation | None = None
    ) -> Result:
        """Return the best order and bound so far."""
        presolved, graph = self._presolved, self._problem.graph
        permutation, cost = self._best_order(orient)
        interrupted |= self._context.is_halted
        bound = presolved.bound + sum(part.bound.value for part in presolved.components)
        methods = {part.bound.best.method for part in presolved.components}
        if presolved.bound or not methods:
            methods.add(presolved.bound_method)
        is_closed = self._units.exact and bound == self._problem.core.cost(
            permutation.astype(np.uint32)
        )
        lower_bound = cost if is_closed else min(cost, self._units.to_bound(bound))
        certificate = self._certificate(permutation) if certify else None
        nodes = sum(part.nodes for part in presolved.components)
        restated = self._problem.restated
        gross = restated.gross_cost(permutation, cost) if restated else cost
        final = self._state(cost, lower_bound, nodes, gross)
        result = Result(
            status=Status.INTERRUPTED if interrupted else self._status(cost, gross),
            cost=cost,
            lower_bound=final.lower_bound,
            order=[graph.labels[index] for index in permutation.tolist()],
            permutation=permutation,
            n=graph.n,
            m=graph.m,
            seconds=final.seconds,
            nodes=final.nodes,
            bound_method="+".join(sorted(methods)),
            history=self._reporter.history_until(final),
            certificate=certificate,
            certified_bound=lower_bound if certify else None,
            positions=centres(graph, permutation),
            gross_cost=gross if self._units.is_signed else None,
        )
        self._context.log.finish(result.status, final, self._rows)
        return result

    def _best_order(self, orient: Orientation | None = None) -> tuple[NDArray[np.intp], float]:
        permutation = self._presolved.best_order()
        permutation = orient(permutation) if orient else permutation
        cost = self._problem.cost(permutation)
        # The user's order stays unless it is beaten, so it does not come back mirrored. It may
        # even be cheaper: rounded weights can misrank orders, and a run can end before it begins.
        if self._initial is not None and (given := self._problem.cost(self._initial)) <= cost:
            return orient(self._initial) if orient else self._initial, given
        return permutation, cost

    def _certificate(self, permutation: NDArray[np.intp]) -> bytes:
        from lapbtw.solver.certificate import write_certificate

        parts = self._presolved.claims()
        bound = self._presolved.bound + sum(claim.value for _, claim in parts)
        with self._context.log.timing("certificate"):
            return write_certificate(self._problem, permutation, bound, parts)

    def _count(self, component: Component, sign: int) -> None:
        """Add a component to the running totals, or with `sign` -1 take it out of them.

        Summing afresh after each step would be slow, since there may be very many components.
        """
        self._cost += sign * component.incumbent.cost
        self._bound += sign * component.bound.value
        self._nodes += sign * component.nodes
        self._rows += sign * component.rows

    def _accept_gap_if_settled(self, open_parts: Iterable[Component]) -> None:
        """Widen the gap to the settings' `settled_gap` if no open part is worth waiting for."""
        gap = self._context.settings.settled_gap
        if gap > self._gap and self._is_open() and all(part.has_settled for part in open_parts):
            self._gap = Fraction(gap)
            self._context.gap = self._gap - self._margin

    def _gross_cost(self) -> float:
        """Return what the gap is a share of: Σ|w|·distance in the best order, in user's units."""
        cost, restated = self._units.to_cost(self._cost), self._problem.restated
        if restated is None or not self._units.is_signed:
            return cost
        if self._gross is None or self._gross[0] != self._cost:
            self._gross = self._cost, restated.gross_cost(self._presolved.best_order(), cost)
        return self._gross[1]

    def _allowance(self) -> Fraction:
        """Return by how much the core's cost may exceed its bound when the solve ends."""
        gap = self._gap - self._margin
        if self._problem.restated is None:
            return gap * self._cost
        if self._units.is_signed:
            return gap * Fraction(max(self._gross_cost(), 0)) / self._units.cost_unit
        return gap * self._units.to_fraction(self._cost) / self._units.cost_unit

    def _margin_for(self, loss: Fraction) -> Fraction:
        """Return the part of the gap to keep back if rounding may lose this share of the cost."""
        least, most = (share * self._gap for share in ROUNDING_MARGINS)
        return min(max(least, loss), most)

    def _aim(self) -> None:
        """Give the components their gap, where that depends on the cost.

        A restatement raises all costs. With lengths, what rounding loses is too much to estimate
        ahead, since they share the bits of a cost with the weights.
        """
        if not (self._gap and self._cost):
            return
        if self._problem.restated is not None:
            share = GROSS_SHARE if self._units.is_signed else 1
            self._context.gap = min(share * self._allowance() / self._cost, self._gap)
        elif not self._units.exact and self._problem.graph.lengths is not None:
            self._margin = self._margin_for(Fraction(self._units.max_loss(self._cost), self._cost))
            self._context.gap = self._gap - self._margin

    def _is_open(self) -> bool:
        return self._cost - self._bound > (self._allowance() if self._gap else 0)

    def _status(self, cost: float, gross: float) -> Status:
        if self._units.exact:
            if not self._is_open():
                return Status.OPTIMAL if self._cost == self._bound else Status.GAP_LIMIT
        elif self._units.to_fraction(self._bound) >= Fraction(cost) - Fraction(gross) * self._gap:
            return Status.GAP_LIMIT
        if any(part.is_out_of_memory and not part.is_closed for part in self._presolved.components):
            return Status.MEMORY_LIMIT
        return Status.FEASIBLE if self._context.seconds_left > 0 else Status.TIME_LIMIT

    def _state(self, cost: float, bound: float, nodes: int, gross: float) -> Progress:
        if self._units.is_signed:
            return SignedProgress(self._context.seconds, cost, bound, nodes, gross)
        return Progress(self._context.seconds, cost, bound, nodes)

    def _report(self) -> None:
        cost = self._units.to_cost(self._cost)
        is_closed = self._units.exact and self._bound == self._cost
        bound = cost if is_closed else self._units.to_bound(self._bound)
        gross = self._gross_cost() if self._units.is_signed else cost
        state = self._state(cost, bound, self._nodes, gross)
        self._context.log.iteration(state, self._rows)
        self._reporter.update(state)
