"""What the components of one solve share: the clock, the threads, the memory and the log."""

from __future__ import annotations

import copy
import math
import time
from fractions import Fraction

from lapbtw import _core
from lapbtw.engines.protocol import WORK_PER_SECOND
from lapbtw.solver import machine
from lapbtw.solver.log import Log
from lapbtw.solver.memory import MemoryBudget
from lapbtw.solver.settings import Settings


class Context:
    """The limits of a solve, and how much of them is left.

    `started` is the `time.perf_counter` at which the solve began, and `n` and `m` are the numbers
    of its vertices and edges.
    """

    def __init__(self, settings: Settings, gap: Fraction, started: float, n: int, m: int) -> None:
        self.settings = settings
        self.params = settings.params
        self.gap = gap
        self.threads = settings.threads or machine.cores()
        self.memory = MemoryBudget(settings.memory_limit, self.threads)
        self.log = Log(settings.verbose)
        self.is_halted = False
        self._started = started
        self._max_work = math.inf
        self._wind_up = min(_wind_up(settings, n, m), settings.time_limit / 10)
        self.pool = _core.ThreadPool(self.threads, self.seconds_left)

    @property
    def available_work(self) -> float:
        """The work that the time limit allows in all. Plans go by this, so that runs repeat."""
        runs = self.params.auto.resumed_runs if self.settings.is_resumable else 1
        threads = min(self.threads, self.params.auto.useful_threads)
        return min(self._max_work, runs * self.settings.time_limit * WORK_PER_SECOND * threads)

    def planning_for(self, work: float) -> Context:
        """Return a context that shares everything with this, but whose plans count on `work`."""
        other = copy.copy(self)
        other._max_work = work
        return other

    @property
    def seconds(self) -> float:
        """The time since the solve began."""
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        """The time until work must end, for the result to be ready at the limit."""
        return 0 if self.is_halted else self.settings.time_limit - self._wind_up - self.seconds

    def halt(self) -> None:
        """End all work as if the time were up. Any thread may call this."""
        self.is_halted = True
        self.pool.stop()


def _wind_up(settings: Settings, n: int, m: int) -> float:
    """Return the seconds that it takes to stop, and to build the result."""
    params = settings.params.scheduler
    listed = min(m, params.wind_up_edges * n)
    pair_seconds = params.pair_wind_up * (3 if settings.certify else 1)
    return params.wind_up * (n + listed) + pair_seconds * (m - listed)
