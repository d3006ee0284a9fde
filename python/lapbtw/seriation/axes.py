"""The solve of each axis of a table, within one time limit."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.rules import Rules
from lapbtw.result import Interrupted, Progress, Result
from lapbtw.seriation import dendrogram
from lapbtw.seriation.orientation import rising
from lapbtw.seriation.proximity import Proximity
from lapbtw.solve import solve_graph
from lapbtw.solver.settings import Settings
from lapbtw.solver.signals import StopFlag


class Axis(NamedTuple):
    """The rows or the columns of a table, as items to put in order."""

    name: str
    labels: Sequence[Hashable]
    proximity: Proximity
    tree: dendrogram.Linkage | None
    rules: Rules

    @staticmethod
    def of(
        name: str, labels: Sequence[Hashable], proximity: Proximity, tree: Any, rules: Rules
    ) -> Axis:
        """Return the axis with its `tree`, a method or a linkage matrix, among its rules."""
        tree = dendrogram.linkage_of(tree, proximity.distances, len(labels), name)
        if tree is not None:
            rules = Rules.of([*rules, *dendrogram.groups_of(tree)])
        return Axis(name, labels, proximity, tree, rules)


@dataclass
class AxisSolver:
    """Solves one axis after the other. After Ctrl-C, it gives any further one its first order."""

    settings: Settings
    started: float
    progress: Callable[[Progress], object] | None
    stop: StopFlag | None
    certificate: bool | str | os.PathLike[str]
    is_interrupted: bool = False

    def solve(self, axis: Axis, scores: NDArray[np.float64], share: float = 1) -> Result:
        """Solve in a `share` of the time left. If rules allow, `scores` rise along the order."""
        graph = axis.proximity.graph(axis.labels)
        seconds = share * self.seconds_left()
        can_mirror = not (axis.rules.pins or axis.rules.before)
        # A file holds one certificate, which is that of the first axis.
        certificate, self.certificate = self.certificate, bool(self.certificate)
        try:
            return solve_graph(
                graph,
                axis.rules,
                replace(self.settings, time_limit=seconds),
                progress=self.progress,
                stop=self.stop,
                certificate=certificate,
                orient=partial(rising, scores) if can_mirror else None,
            )
        except Interrupted as interrupted:
            self.is_interrupted, self.stop = True, threading.Event()
            self.stop.set()
            return interrupted.result

    def seconds_left(self) -> float:
        """Return what is left of the time limit."""
        return max(0, self.settings.time_limit - (time.perf_counter() - self.started))

    def row_share(self, height: int, width: int) -> float:
        """Return the share of the time for the rows, if the columns are to be solved after them."""
        least = self.settings.params.seriation.min_share
        return min(max(height**2 / (height**2 + width**2), least), 1 - least)
