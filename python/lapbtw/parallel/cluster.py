"""Connecting to a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from lapbtw.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

CONNECTION_SECONDS = 10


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
    with closing(client):
        yield client
