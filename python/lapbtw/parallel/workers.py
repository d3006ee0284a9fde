"""Where a batch's jobs run: in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, Protocol

from lapbtw.errors import InputError
from lapbtw.parallel.cluster import connect, until_cancelled
from lapbtw.parallel.jobs import Job
from lapbtw.parallel.records import Record, solve_jobs
from lapbtw.parallel.sealed import sealed
from lapbtw.parallel.signals import STOP_SIGNALS, shielding_children
from lapbtw.solver.cluster import Cluster

MAX_WINDOWS_WORKERS = 61
"""The most processes that a `ProcessPoolExecutor` takes on Windows."""


class Workers(Protocol):
    """Runs lists of jobs. The future of one whose worker has died holds an exception."""

    def capacity(self) -> int:
        """Return how many lists of jobs can run at once."""

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`."""

    def close(self) -> None:
        """Stop the workers at once, without waiting for their jobs."""


class LocalWorkers:
    """Workers on this machine. They are processes, since tiny graphs mostly run Python code."""

    def __init__(self, count: int, options: dict[str, Any]) -> None:
        if sys.platform == "win32":
            count = min(count, MAX_WINDOWS_WORKERS)
        self._count, self._options = count, options
        self._others = set(multiprocessing.active_children())
        self._pool = self._start()

    def capacity(self) -> int:
        """Return the number of processes."""
        return self._count

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`, in a new pool if a worker's death has broken the last."""
        try:
            return self._submit(jobs)
        except BrokenExecutor:
            self._pool.shutdown()
            self._pool = self._start()
            return self._submit(jobs)

    def close(self) -> None:
        """End the processes, without waiting for their solves."""
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown()

    def _start(self) -> ProcessPoolExecutor:
        # This starts the process that tracks the pool's semaphores, which a hangup would end.
        with _starting_processes():
            return ProcessPoolExecutor(self._count, _Context(), _prepare_worker)

    def _submit(self, jobs: list[Job]) -> Future[list[Record]]:
        with _starting_processes():
            return self._pool.submit(solve_jobs, jobs, self._options)


class _Process(SpawnProcess):
    def terminate(self) -> None:
        """Kill the worker: it ignores the SIGTERM with which a broken pool would end it."""
        self.kill()


class _Context(SpawnContext):
    Process = _Process


@contextmanager
def _starting_processes() -> Iterator[None]:
    try:
        with shielding_children():
            yield
    except OSError as error:
        raise InputError(f"cannot start worker processes: {error.strerror or error}") from None


def _prepare_worker() -> None:
    """Leave signals to stop to the batch, and do not outlive it."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


class DaskWorkers:
    """The workers of a Dask cluster. Graphs travel with their tasks, so no files are shared."""

    def __init__(self, address: str, options: dict[str, Any], tell: Callable[[str], None]) -> None:
        self._stack = ExitStack()
        self._cluster = Cluster(self._stack.enter_context(connect(address)))
        self._address, self._options, self._tell = address, options, tell
        self._is_waiting = False

    def capacity(self) -> int:
        """Return the cluster's threads, and tell when it comes to have none, or some again."""
        with self._connected():
            threads = self._cluster.capacity()
        if self._is_waiting != (threads == 0):
            self._is_waiting = threads == 0
            self._tell(
                f"the cluster at {self._address} has no workers; waiting for one to join"
                if self._is_waiting
                else "a worker has joined; going on"
            )
        return max(1, threads)

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`. Dask itself moves them to another worker if one dies."""
        task = sealed(partial(_solve_until_cancelled, jobs, self._options))
        with self._connected():
            return self._cluster.submit(task)

    def close(self) -> None:
        """Leave the cluster, which drops the tasks that are left and so ends their solves."""
        self._stack.close()

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            lost = f"lost the cluster at {self._address} ({error})"
            raise InputError(f"{lost}; run the batch again to resume") from None


def _solve_until_cancelled(jobs: list[Job], options: dict[str, Any]) -> list[Record]:
    return solve_jobs(jobs, options | {"progress": until_cancelled()})
