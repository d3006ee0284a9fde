"""Keeps signals to stop from the steps and the processes that they would harm."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from lapbtw.solver.signals import TERMINATIONS, stop_request

STOP_SIGNALS = (signal.SIGINT, *TERMINATIONS)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off the `KeyboardInterrupt` of a signal until the end of a ``with`` block."""
    with stop_request(terminations=False) as request:
        raises, request.raises = request.raises, False
        try:
            yield
        finally:
            request.raises = raises and request.number is None
        if raises and request.number is not None:
            raise KeyboardInterrupt


@contextmanager
def shielding_children() -> Iterator[None]:
    """Block the signals in processes started here, which cannot ignore them until loaded."""
    if sys.platform == "win32":
        yield
        return
    with uninterrupted():
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
