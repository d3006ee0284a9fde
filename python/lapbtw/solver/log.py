"""The iteration log of ``verbose=True`` and of the logger ``lapbtw``."""

from __future__ import annotations

import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING

from lapbtw.display import format_figures, format_gap
from lapbtw.result import Progress

if TYPE_CHECKING:
    from logging import Logger

MIN_PERIOD = 0.2
"""The fewest seconds between two lines of the table."""

PERIOD_SHARE = 0.1
"""The time between two lines, as a share of the time so far, so that a long run has a short log."""

MAX_PERIOD = 60
"""The most seconds between two lines of the table."""

MAX_NOTES = 50
"""The most notes in a log. A graph may have very many components, each with notes of its own."""

_WIDTHS = (9, 8, 9, 16, 16, 9)
"""The characters of each column: time, nodes, rows, bound, cost and gap."""

_IS_MUTED = ContextVar("is_muted", default=False)


@contextmanager
def muted() -> Iterator[None]:
    """Keep the solves that this thread begins in a ``with`` block from writing a log."""
    token = _IS_MUTED.set(True)
    try:
        yield
    finally:
        _IS_MUTED.reset(token)


class Log:
    """Writes to standard error and to the logger, where wanted, and adds up where the time goes."""

    def __init__(self, is_verbose: bool) -> None:
        is_muted = _IS_MUTED.get()
        self._is_verbose = is_verbose and not is_muted
        self._logger = None if is_muted else _listening_logger()
        self._is_enabled = self._is_verbose or self._logger is not None
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._notes = 0
        self._due = 0.0
        self._needs_heading = True

    @contextmanager
    def timing(self, activity: str) -> Iterator[None]:
        """Count the time of a ``with`` block, which must not yield, towards `activity`."""
        started = time.perf_counter()
        try:
            yield
        finally:
            self._seconds[activity] += time.perf_counter() - started

    def note(self, text: str) -> None:
        """Write a line that says what the solver has decided, unless there have been too many."""
        self._notes += 1
        if self._notes <= MAX_NOTES:
            self._write(text if self._notes < MAX_NOTES else "further notes are left out")
            self._needs_heading = True

    def iteration(self, state: Progress, rows: int) -> None:
        """Write a line of the table, unless the last one is recent."""
        if self._is_enabled and state.seconds >= self._due:
            period = min(max(MIN_PERIOD, PERIOD_SHARE * state.seconds), MAX_PERIOD)
            self._due = state.seconds + period
            self._write_state(state, rows)

    def finish(self, status: str, state: Progress, rows: int) -> None:
        """Write the last line of the table, and where the time went."""
        if self._is_enabled:
            self._write_state(state, rows)
            spent = sorted(self._seconds.items(), key=lambda entry: -entry[1])
            spent.append(("other", max(0.0, state.seconds - sum(self._seconds.values()))))
            shares = ", ".join(f"{activity} {seconds:.2f} s" for activity, seconds in spent)
            self._write(f"{status} after {state.seconds:.2f} s: {shares}")

    def _write_state(self, state: Progress, rows: int) -> None:
        if self._needs_heading:
            self._needs_heading = False
            self._write_cells("time", "nodes", "rows", "bound", "cost", "gap")
        cost, bound = format_figures(state.cost, state.lower_bound)
        bounds = bound, cost, format_gap(state.gap)
        self._write_cells(f"{state.seconds:.2f}", state.nodes, rows, *bounds)

    def _write_cells(self, *cells: object) -> None:
        self._write(
            " ".join(f"{cell:>{width}}" for cell, width in zip(cells, _WIDTHS, strict=True))
        )

    def _write(self, line: str) -> None:
        if self._logger is not None:
            self._logger.info(line)
        if self._is_verbose and sys.stderr is not None:
            with suppress(OSError, ValueError):
                print(line, file=sys.stderr, flush=True)


def _listening_logger() -> Logger | None:
    """Return the logger ``lapbtw`` if it takes records of the level INFO."""
    # A program that has not imported the module cannot listen, and is spared the import.
    if "logging" not in sys.modules:
        return None
    import logging

    logger = logging.getLogger("lapbtw")
    return logger if logger.isEnabledFor(logging.INFO) else None
