"""A part of the problem that is solved on its own."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.problem.problem import Problem
from lapbtw.solver.context import Context
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.dual_bound import DualBound
from lapbtw.solver.incumbent import Incumbent
from lapbtw.solver.memory import can_load_libraries


class LatestTree(NamedTuple):
    """The tree of a component that a checkpoint saves, and that its method goes on with."""

    method: str
    """The name of the engine that grew the tree."""
    snapshot: Callable[[], Any]
    """Returns the `TreeState`, with the engine's iterate in the node that it is working on."""


class Component:
    """A problem with its incumbent and bound. Its vertex ``i`` is ``vertices[i]`` of the whole."""

    def __init__(self, vertices: NDArray[np.uint32], problem: Problem, context: Context) -> None:
        self.vertices = vertices
        self.problem = problem
        self.context = context
        self.bound = _counting_bound(problem.core)
        self.incumbent = Incumbent(problem, context, self.bound)
        self.nodes = self.rows = 0
        self.work = 0
        """The work that the engines have spent on this component, in earlier runs too."""
        self.is_out_of_memory = False
        self.tree: LatestTree | None = None

    @property
    def cutoff(self) -> int:
        """The bound that would close this component."""
        cost, gap = self.incumbent.cost, self.context.gap
        return cost - cost * gap.numerator // gap.denominator

    @property
    def is_closed(self) -> bool:
        """Whether cost and bound are within the gap asked for."""
        return self.bound.value >= self.cutoff

    @property
    def has_settled(self) -> bool:
        """Whether the order has stopped improving, and no quick proof is to be expected.

        The bound by groups is taken only where the engines are slow. The relaxation of a dendrogram
        is taken only after its exact solution has had a trial, and comes with a good order.
        """
        incumbent, method = self.incumbent, self.bound.best.method
        if method == "dendrogram":
            return True
        has_tried = self.work + incumbent.work >= self.context.params.seriation.proof_work
        return (has_tried or method == "grouped") and not incumbent.is_improving

    @property
    def step_work(self) -> int:
        """The work that an engine is given for one step on this component."""
        params = self.context.params.scheduler
        return min(params.max_step_work, params.step_work * self.problem.n * self.problem.m)

    def note(self, text: str) -> None:
        """Say in the log what was decided for this component."""
        self.context.log.note(f"{self.problem.n:,} vertices, {self.problem.m:,} edges: {text}")

    def can_start_scip(self) -> bool:
        """Tell whether ``ulimit`` leaves room for SCIP. If not, the component is out of memory."""
        if can_load_libraries():
            return True
        self.note("SCIP does not fit in memory")
        self.is_out_of_memory = True
        return False

    def wait_for_memory(self, size: int) -> Steps:
        """Search until other components have left `size` bytes, which must be within the limit."""
        while not self.context.memory.has_free(size):
            if not self.incumbent.is_stale:
                self.incumbent.improve(1)
            yield


def _counting_bound(core: _core.Graph) -> DualBound:
    """Return the better of the two counting bounds. That by degrees is slow on a large matrix."""
    edge_count = core.edge_count_bound()
    if core.degree_ceiling() >= edge_count and (degree := core.degree_bound()) >= edge_count:
        return DualBound(degree, "degree")
    return DualBound(edge_count, "edge-count")
