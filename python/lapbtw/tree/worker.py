"""Solves the nodes of a tree, one after another, with one engine."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lapbtw.engines.protocol import Branching, EngineConfig
from lapbtw.problem.problem import Problem
from lapbtw.solver.component import Component
from lapbtw.solver.context import Context
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.scheduler import Scheduler
from lapbtw.solver.settings import Settings
from lapbtw.tree.state import Path, TreeState


class Worker:
    """Solves nodes with a live engine and search, which unlike a tree cannot be stored or sent."""

    def __init__(self, component: Component, config: EngineConfig) -> None:
        self.component = component
        self.scheduler = Scheduler(component, config)
        self._engine = self.scheduler.engine
        self._at: Path | None = None
        """The node whose region the engine has entered."""
        self._is_cut_short = False
        """Whether the engine was taken off its node before it had stalled."""

    @staticmethod
    def alone(problem: Problem, config: EngineConfig, settings: Settings) -> Worker:
        """Return a worker that shares nothing with a running solve."""
        context = Context(settings, Fraction(0), time.perf_counter(), 0, 0)
        return Worker(Component(np.arange(problem.n, dtype=np.uint32), problem, context), config)

    def solve_node(self, tree: TreeState, path: Path) -> Steps:
        """Raise the bound of an open node until it reaches the cutoff or stalls."""
        node = tree.open[path]
        if path != self._at:
            # If Ctrl-C cuts `enter` short, the iterate must not be saved as the last node's.
            self._at = None
            self._engine.enter(node.region, node.warm_start)
            self._at = path
        self._is_cut_short = True
        while True:
            self._share_incumbent(tree)
            self.scheduler.step_engine(tree.cutoff)
            if self._engine.bound > node.bound:
                node = replace(node, bound=self._engine.bound, proof=self._engine.proof)
                tree.open[path] = node
            # The solve may end at the pause, and must have the engine's order by then.
            if self._engine.is_stalled(tree.cutoff):
                self._offer_integral_order()
            yield
            self.scheduler.step_search()
            if self._can_prune(tree, path) or self._engine.is_stalled(tree.cutoff):
                self._is_cut_short = False
                return

    def process(self, tree: TreeState, path: Path) -> Steps:
        """Solve an open node, and then prune or split it."""
        if (path != self._at or self._is_cut_short) and not self._can_prune(tree, path):
            yield from self.solve_node(tree, path)
        while not self._can_prune(tree, path):
            self._offer_integral_order()
            if self._can_prune(tree, path):
                break
            if (branching := self._engine.branch(tree.cutoff)) is not None:
                self._split(tree, path, branching)
                return
            yield from self.solve_node(tree, path)
        tree.prune(path)

    def suspend(self, tree: TreeState) -> None:
        """Keep the engine's iterate in its node, if that is still open."""
        self._share_incumbent(tree)
        if self._at is not None and (node := tree.open.get(self._at)):
            tree.open[self._at] = replace(node, warm_start=self._engine.warm_start())

    def _offer_integral_order(self) -> None:
        if (order := self._engine.integral_order()) is not None:
            self.component.incumbent.offer(order)

    def _split(self, tree: TreeState, path: Path, branching: Branching) -> None:
        warm_start, inherited = self._engine.warm_start(), tree.open[path].warm_start
        memory = self.component.context.memory
        if inherited is not None and not memory.has_free(warm_start.memory * len(tree.open)):
            # An ancestor's iterate serves too, if less well, and is in memory already.
            warm_start = inherited
        tree.split(path, branching, warm_start)

    def _can_prune(self, tree: TreeState, path: Path) -> bool:
        self._share_incumbent(tree)
        return tree.open[path].bound >= tree.cutoff

    def _share_incumbent(self, tree: TreeState) -> None:
        incumbent = self.component.incumbent
        if incumbent.cost < (math.inf if tree.cost is None else tree.cost):
            tree.offer(incumbent.order, incumbent.cost)
        tree.cutoff = min(tree.cutoff, self.component.cutoff)
