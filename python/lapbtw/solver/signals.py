"""Requests to stop, which come as signals or through the argument `stop`."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from lapbtw.errors import InputError

TERMINATIONS = tuple(
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)
)

WATCH_PERIOD = 0.05
"""Seconds between looks at a `StopFlag`."""


class StopFlag(Protocol):
    """What a caller sets to end a solve, such as a `threading.Event`."""

    def is_set(self) -> bool:
        """Tell whether the solve should end."""


def check_flag(stop: object) -> None:
    """Raise `InputError` unless `stop` is None or a `StopFlag`."""
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        cause = "stop must have a method is_set(), as a threading.Event has"
        raise InputError(f"{cause}; {type(stop).__name__} has none")


@contextmanager
def watching(stop: StopFlag | None, halt: Callable[[], object]) -> Iterator[None]:
    """Call `halt` if `stop` is set before or during a ``with`` block.

    A thread of its own looks at the flag, since the caller's may be in a long call into the core.
    What ``is_set`` raises there halts the work too, and is raised when the block ends.
    """
    if stop is None or stop.is_set():
        if stop is not None:
            halt()
        yield
        return
    has_ended, errors = threading.Event(), list[Exception]()

    def watch() -> None:
        try:
            while not stop.is_set():
                if has_ended.wait(WATCH_PERIOD):
                    return
        except Exception as error:
            errors.append(error)
        halt()

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()
    if errors:
        raise errors[0]


class StopRequest:
    """Handles signals to stop: the first raises `KeyboardInterrupt`, and later ones do nothing."""

    number: int | None = None
    """The number of the first signal, once one has come."""
    raises: bool = True
    """Whether a signal raises now. If not, it is only recorded in `number`."""

    def __call__(self, number: int, _frame: object) -> None:
        """Handle a signal."""
        self.number = self.number or number
        if self.raises:
            self.raises = False
            raise KeyboardInterrupt

    def check(self) -> None:
        """Raise `KeyboardInterrupt` if a signal has come. Long loops must call this in each turn.

        Python drops what a handler raises while a finaliser runs, such as that of a Dask future.
        Since later signals do nothing, the work could then no longer be stopped.
        """
        if self.number is not None:
            self.raises = False
            raise KeyboardInterrupt


@contextmanager
def stop_request(*, terminations: bool) -> Iterator[StopRequest]:
    """Handle Ctrl-C, and if asked SIGTERM and SIGHUP, for the length of a ``with`` block.

    A signal that the program ignores or handles itself is left alone, and so are all outside the
    main thread. An inner block shares the request of an outer one.
    """
    if threading.current_thread() is not threading.main_thread():
        yield StopRequest()
        return
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, *TERMINATIONS)}
    if outer := [handler for handler in handlers.values() if isinstance(handler, StopRequest)]:
        yield outer[0]
        return
    defaults = (signal.default_int_handler, *[signal.SIG_DFL] * terminations)
    taken = [number for number, handler in handlers.items() if handler in defaults]
    request = StopRequest()
    try:
        for number in taken:
            signal.signal(number, request)
        yield request
    finally:
        request.raises = False
        for number in taken:
            signal.signal(number, handlers[number])
