"""Work in steps, and how to get steps from a call that keeps control until it is done.

Such a call, like SCIP's solve, gets a thread of its own and hands control back after each step.
Only one of the two threads works at a time. The caller's thread thus still sees Ctrl-C and runs
the progress callback, and other components get their steps.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator
from typing import TypeAlias

from lapbtw.solver.context import Context

Steps: TypeAlias = Generator[None, None, None]
"""Work on a component. It yields after each short step, so that the others get theirs."""

POLL_PERIOD = 0.05
"""Seconds between looks at the clock and at signals, while waiting for another thread's work."""


class AbandonedError(Exception):
    """Unwinds a call once nobody waits for its result."""


class Coroutine:
    """Runs one call in a thread of its own, and turns its pauses into steps."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._error: BaseException | None = None
        self._is_done = False
        self.is_abandoned = False
        """Whether nobody waits for the call any more, so that its next pause ends it."""
        self._paused = threading.Semaphore(0)
        self._resumed = threading.Semaphore(0)

    def steps(
        self,
        call: Callable[[], object],
        interrupt: Callable[[], None] = lambda: None,
        wind_up: float | None = None,
    ) -> Steps:
        """Run `call`. If cut short, `interrupt` it and wait `wind_up` seconds, or until it ends."""
        thread = threading.Thread(target=self._run, args=(call,), daemon=True)
        is_paused = False
        thread.start()
        try:
            while True:
                while not self._paused.acquire(timeout=POLL_PERIOD):
                    if self._context.seconds_left <= 0:
                        return
                is_paused = True
                if self._is_done:
                    break
                yield
                is_paused = False
                self._resumed.release()
        finally:
            if not is_paused:
                self._context.pool.stop()
            self.is_abandoned = True
            self._resumed.release()
            interrupt()
            thread.join(wind_up)
        if self._error is not None:
            raise self._error

    def pause(self) -> None:
        """End a step, from within the call. The call must not catch an `AbandonedError`."""
        if not self.is_abandoned:
            self._paused.release()
            self._resumed.acquire()
        if self.is_abandoned:
            raise AbandonedError

    def _run(self, call: Callable[[], object]) -> None:
        try:
            call()
        except BaseException as error:
            self._error = error
        finally:
            self._is_done = True
            self._paused.release()
