"""The workers that subtrees are handed to: a Dask cluster, or any other executor."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from lapbtw.errors import InputError
from lapbtw.solver import machine

COUNT_PERIOD = 0.5
"""The seconds for which a count of a Dask cluster's threads is used before it is asked again."""

_Outcome = TypeVar("_Outcome")


class Cluster:
    """Runs tasks of one thread each. Dask moves a task to another worker if its own is lost."""

    def __init__(self, executor: Any) -> None:
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if not isinstance(executor, Executor):
            kinds = "a Dask client or a concurrent.futures executor"
            raise InputError(f"executor must be {kinds}, not {type(executor).__name__}")
        self._executor = executor
        self._client = getattr(executor, "_client", None)
        self._threads = int(getattr(executor, "_max_workers", 0)) or machine.cores()
        self._counted = -math.inf

    def capacity(self) -> int:
        """Return how many tasks can run at once. Raises `OSError` if the scheduler is gone."""
        if self._client is not None and time.monotonic() > self._counted + COUNT_PERIOD:
            if self._client.status != "running":
                raise ConnectionError("the scheduler is gone")
            self._threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()
        return self._threads

    def submit(self, task: Callable[[], _Outcome]) -> Future[_Outcome]:
        """Hand `task` to the workers, and return the future of its outcome."""
        if self._client is None:
            return self._executor.submit(task)
        from dask import config

        # A node travels with its task, since data that is scattered ahead dies with its worker.
        with config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
            return self._executor.submit(task)
