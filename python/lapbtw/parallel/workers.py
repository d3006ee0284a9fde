"""Where a batch's jobs run: in local processes, or on a Dask cluster."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack
from typing import Any, Protocol

from lapbtw.errors import InputError
from lapbtw.parallel.cluster import connect
from lapbtw.parallel.jobs import Job
from lapbtw.parallel.records import Record, solve_jobs


class Workers(Protocol):
    """Runs lists of jobs. The future of one whose worker has died holds an exception."""

    def capacity(self) -> int:
        """Return how many lists can run at once."""

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`."""

    def close(self) -> None:
        """Stop at once."""


class LocalWorkers:
    """Processes, because tiny graphs spend most of their time in Python."""

    def __init__(self, count: int, options: dict[str, Any]) -> None:
        self._count, self._options = count, options
        self._others = set(multiprocessing.active_children())
        self._pool = self._start()

    def capacity(self) -> int:
        """Return the number of processes."""
        return self._count

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`, in a new pool if a worker's death has broken the last."""
        try:
            return self._pool.submit(solve_jobs, jobs, self._options)
        except BrokenExecutor:
            self._pool.shutdown()
            self._pool = self._start()
            return self._pool.submit(solve_jobs, jobs, self._options)

    def close(self) -> None:
        """End the processes, without waiting for their solves."""
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown()

    def _start(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(
            self._count, multiprocessing.get_context("spawn"), _prepare_worker
        )


def _prepare_worker() -> None:
    """Leave Ctrl-C to the batch, and do not outlive it."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


class DaskWorkers:
    """A cluster. Graphs travel with their tasks, so its workers need no shared file system."""

    def __init__(self, address: str, options: dict[str, Any]) -> None:
        self._stack = ExitStack()
        self._client: Any = self._stack.enter_context(connect(address))
        self._address, self._options = address, options
        self._executor = self._client.get_executor(pure=False)

    def capacity(self) -> int:
        """Return the cluster's threads, which may change as workers come and go."""
        try:
            if self._client.status == "running":
                return max(1, int(sum(self._client.nthreads().values())))
        except (AttributeError, OSError):
            pass
        raise InputError(f"lost the scheduler at {self._address}; run the batch again to resume")

    def submit(self, jobs: list[Job]) -> Future[list[Record]]:
        """Start on `jobs`. Dask itself moves them to another worker if one dies."""
        future: Future[list[Record]] = self._executor.submit(_Task(jobs, self._options))
        return future

    def close(self) -> None:
        """Leave the cluster, which drops the tasks that are left."""
        self._stack.close()


class _Task:
    """Hides the jobs from Dask, which would search them for its own objects."""

    def __init__(self, jobs: list[Job], options: dict[str, Any]) -> None:
        self._jobs, self._options = jobs, options

    def __call__(self) -> list[Record]:
        return solve_jobs(self._jobs, self._options)
