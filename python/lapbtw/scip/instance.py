"""One run of SCIP, which an error in a plugin or another thread can end."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable, Mapping
from typing import Any, Protocol

import pyscipopt
from pyscipopt import SCIP_RESULT, SCIP_STAGE

from lapbtw.scip.native import interrupt_lp, log_to_standard_error
from lapbtw.scip.parameters import Value, configure
from lapbtw.solver.coroutine import AbandonedError


class Instance:
    """A SCIP model that is solved once."""

    def __init__(self) -> None:
        self.scip = pyscipopt.Model()
        log_to_standard_error(self.scip)
        self.is_abandoned = False
        self.in_callback = threading.RLock()
        """The lock that a plugin holds while it is at work, so that `abandon` can wait for it."""
        self._error: BaseException | None = None
        self._is_solving = False
        self._solving_lock = threading.Lock()

    def solve(
        self,
        build: Callable[[], None],
        parameters: Mapping[str, Value],
        finish: Callable[[], None] = lambda: None,
    ) -> None:
        """Call `build`, solve, and call `finish` unless cut short. Raises what a plugin raised."""
        try:
            configure(self.scip)
            build()
            self.scip.setParams(parameters)
            self._is_solving = True
            self.scip.optimizeNogil()
            if not self.is_abandoned:
                finish()
        except BaseException as error:
            self.fail(error)
        finally:
            with self._solving_lock:
                self._is_solving = False
            self.scip.free()
        if self._error is not None:
            raise self._error

    def fail(self, error: BaseException) -> None:
        """Stop SCIP, and keep `error` for the caller of `solve`."""
        if not self.is_abandoned:
            self._error, self.is_abandoned = error, True
        self._interrupt()

    def abandon(self) -> None:
        """Stop SCIP from another thread. No plugin is at work once this returns."""
        self.is_abandoned = True
        self._interrupt()
        with self.in_callback:
            pass

    def _interrupt(self) -> None:
        with self._solving_lock:
            if self._is_solving and self.scip.getStage() == SCIP_STAGE.SOLVING:
                self.scip.interruptSolve()
                interrupt_lp(self.scip)


class _Plugin(Protocol):
    instance: Instance


_Callback = Callable[..., dict[str, Any]]


def callback(stopped: int = SCIP_RESULT.DIDNOTRUN) -> Callable[[_Callback], _Callback]:
    """Guard a plugin's callback: SCIP would turn an exception into an "unspecified error".

    `stopped` is the result that SCIP gets while it winds up. Nothing it concludes then is read.
    """

    def decorate(method: _Callback) -> _Callback:
        @functools.wraps(method)
        def guarded(plugin: _Plugin, *arguments: Any) -> dict[str, Any]:
            try:
                with plugin.instance.in_callback:
                    if plugin.instance.is_abandoned:
                        raise AbandonedError
                    return method(plugin, *arguments)
            except BaseException as error:
                plugin.instance.fail(error)
                return {"result": stopped}

        return guarded

    return decorate
