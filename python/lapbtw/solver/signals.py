"""Requests to stop that come as signals."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

TERMINATIONS = tuple(
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)
)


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
