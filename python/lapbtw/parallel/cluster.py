"""Connecting to a Dask cluster, and ending the solves there that nobody waits for."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lapbtw.errors import InputError
from lapbtw.result import Progress
from lapbtw.solver.cluster import attempted

if TYPE_CHECKING:
    from distributed import Client

CONNECTION_SECONDS = 10
"""The seconds to wait for a Dask scheduler before it counts as unreachable."""

CLOSING_SECONDS = 1
"""The seconds to wait for a Dask scheduler to confirm that its client has left."""


@contextmanager
def connect(address: str) -> Iterator[Client]:
    """Yield a client of the scheduler at `address`. Leaving drops the tasks that have not begun."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install lapbtw with its extra 'dask'") from None
    try:
        client = Client(address, timeout=CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    try:
        yield client
    finally:
        if client.status != "running":
            # Dask would log a traceback for the attempt to reconnect that closing cuts short.
            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        attempted(client.close, CLOSING_SECONDS)


def until_cancelled(
    progress: Callable[[Progress], object] | None = None,
) -> Callable[[Progress], object] | None:
    """Extend a `progress` callback to raise `CancelledError` once this Dask task is cancelled.

    Dask cancels a task whose client has dropped it, left or died, but lets it run to its end.
    Outside a task, the callback is returned as it is.
    """
    if "distributed" not in sys.modules:
        return progress
    from distributed import get_worker

    try:
        worker = get_worker()
    except ValueError:
        return progress
    task = worker.state.tasks[worker.get_current_task()]

    def checked(state: Progress) -> None:
        if task.state == "cancelled":
            raise CancelledError
        if progress is not None:
            progress(state)

    return checked
