"""Carries the argument `stop` to solves in other processes, which cannot see the caller's flag."""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from lapbtw.solver.cluster import PATIENCE, attempted, dask_client
from lapbtw.solver.signals import StopFlag, watching


class FileFlag(NamedTuple):
    """A flag for all processes of a machine, which is set once its file exists."""

    path: Path

    def is_set(self) -> bool:
        """Tell whether the solves should end."""
        return self.path.exists()

    def set(self) -> None:
        """Have the solves end."""
        self.path.touch()


@contextmanager
def relayed(stop: StopFlag, executor: Executor) -> Iterator[StopFlag]:
    """Yield a flag that follows `stop`, and that can be sent to the workers of `executor`."""
    if isinstance(executor, ThreadPoolExecutor):
        yield stop
        return
    with ExitStack() as stack:
        relay: Any
        if (client := dask_client(executor)) is not None:
            from distributed import Event

            relay = Event(client=client)
        else:
            relay = stack.enter_context(_file_flag(executor))
        # Dask's flag is kept by its scheduler, which may not answer.
        stack.enter_context(watching(stop, lambda: attempted(relay.set, PATIENCE)))
        yield relay


@contextmanager
def _file_flag(executor: Executor) -> Iterator[FileFlag]:
    """Yield a new flag. If the ``with`` block is left early, set it and keep it with `executor`.

    Solves may still be running then, and would take a deleted file for a flag that is not set.
    """
    folder = TemporaryDirectory()
    flag, remove = FileFlag(Path(folder.name, "stop")), weakref.finalize(executor, folder.cleanup)
    try:
        yield flag
    except BaseException:
        flag.set()
        raise
    remove()
