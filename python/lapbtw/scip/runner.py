"""Runs SCIP in turns.

SCIP keeps control until it is done, so it gets a thread of its own, and its plugins hand
control back after each turn. Only one of the two threads works at a time. The caller's thread
thus still sees Ctrl-C and runs the progress callback, and other components get their turns.
"""

from __future__ import annotations

import ctypes
import functools
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Protocol

import pyscipopt
from pyscipopt import SCIP_RESULT, SCIP_STAGE

from lapbtw.scip.parameters import configure
from lapbtw.solver.component import Component, Turns

POLL_PERIOD = 0.05
"""Seconds between looks at the clock and at signals, while SCIP has the turn."""

WIND_UP = 0.5
"""Seconds to wait for a stopped SCIP. Freeing a large model takes longer, and can go on alone."""


class _AbandonedError(Exception):
    """Unwinds SCIP's thread once nobody waits for its result."""


class Runner:
    """One SCIP instance and its thread."""

    def __init__(self, component: Component) -> None:
        self.component = component
        self.scip = pyscipopt.Model()
        self.is_abandoned = False
        self._error: BaseException | None = None
        self._is_done = False
        self._is_solving = False
        self._solving_lock = threading.Lock()
        self.in_callback = threading.RLock()
        """Held while a plugin may be using the component."""
        self._callers_turn = threading.Semaphore(0)
        self._scips_turn = threading.Semaphore(0)

    def turns(self, build: Callable[[], None], finish: Callable[[], None] | None = None) -> Turns:
        """Call `build`, solve, and call `finish` unless the solve was cut short."""
        context = self.component.context
        thread = threading.Thread(target=self._work, args=(build, finish), daemon=True)
        is_paused = False
        try:
            thread.start()
            while True:
                while not self._callers_turn.acquire(timeout=POLL_PERIOD):
                    if context.seconds_left <= 0:
                        return
                is_paused = True
                if self._is_done:
                    break
                yield
                is_paused = False
                self._scips_turn.release()
        finally:
            if not is_paused:
                context.workers.stop()
            self._abandon()
            with self.in_callback:
                pass
            thread.join(WIND_UP)
        if self._error is not None:
            raise self._error

    def pause(self) -> None:
        """End SCIP's turn. Plugins call this, and must let what it raises pass."""
        if not self.is_abandoned:
            self._callers_turn.release()
            self._scips_turn.acquire()
        if self.is_abandoned:
            raise _AbandonedError

    def fail(self, error: BaseException) -> None:
        """Stop SCIP, and keep `error` for the caller."""
        if not self.is_abandoned:
            self._error, self.is_abandoned = error, True
        self._interrupt()

    def _work(self, build: Callable[[], None], finish: Callable[[], None] | None) -> None:
        try:
            configure(self.scip)
            build()
            self.scip.setParams(self.component.context.settings.scip_parameters)
            self._is_solving = True
            self.scip.optimizeNogil()
            if finish is not None and not self.is_abandoned:
                finish()
        except BaseException as error:
            self.fail(error)
        finally:
            with self._solving_lock:
                self._is_solving = False
            self._is_done = True
            self._callers_turn.release()
            self.scip.free()

    def _abandon(self) -> None:
        self.is_abandoned = True
        self._scips_turn.release()
        self._interrupt()

    def _interrupt(self) -> None:
        with self._solving_lock:
            if self._is_solving and self.scip.getStage() == SCIP_STAGE.SOLVING:
                self.scip.interruptSolve()
                _interrupt_lp(self.scip)


def _interrupt_lp(scip: pyscipopt.Model) -> None:
    """Stop a running simplex solve, which can take minutes. PySCIPOpt has no call for it."""
    with suppress(AttributeError, OSError):
        library = ctypes.CDLL(pyscipopt.scip.__file__)
        unwrap = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        pointer = unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(scip.to_ptr(False), b"scip")
        library.SCIPinterruptLP(ctypes.c_void_p(pointer), ctypes.c_uint(1))


class _Plugin(Protocol):
    runner: Runner


_Callback = Callable[..., dict[str, Any]]


def callback(stopped: int = SCIP_RESULT.DIDNOTRUN) -> Callable[[_Callback], _Callback]:
    """Guard a plugin's callback: SCIP would turn an exception into an "unspecified error".

    `stopped` is the result that SCIP gets while it winds up. Nothing it concludes then is read.
    """

    def decorate(method: _Callback) -> _Callback:
        @functools.wraps(method)
        def guarded(plugin: _Plugin, *arguments: Any) -> dict[str, Any]:
            try:
                with plugin.runner.in_callback:
                    if plugin.runner.is_abandoned:
                        raise _AbandonedError
                    return method(plugin, *arguments)
            except BaseException as error:
                plugin.runner.fail(error)
                return {"result": stopped}

        return guarded

    return decorate
