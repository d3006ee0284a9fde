"""The workers that subtrees are handed to: a Dask cluster, or any other executor."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, wait
from typing import Any, TypeVar

from lapbtw.errors import InputError
from lapbtw.solver import machine

COUNT_PERIOD = 0.5
"""The seconds for which a count of a Dask cluster's threads is used before it is asked again."""

PATIENCE = 0.25
"""The most seconds that a solve stands still for one call to a Dask scheduler."""

MAX_SILENCE = 30
"""The seconds after which a Dask scheduler that has not answered counts as lost."""

_Outcome = TypeVar("_Outcome")


def attempted(call: Callable[[], _Outcome], seconds: float) -> Future[_Outcome]:
    """Make a call that may never return, wait at most `seconds` for it, and return its future.

    Its thread is a daemon, unlike an executor's, so it does not keep the program from ending.
    """
    future: Future[_Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    wait([future], seconds)
    return future


def dask_client(executor: object) -> Any:
    """Return `executor` if it is a Dask client, its client if it is Dask's, and otherwise None."""
    return executor if hasattr(executor, "get_executor") else getattr(executor, "_client", None)


class Cluster:
    """Runs tasks of one thread each. Dask moves a task to another worker if its own is lost."""

    def __init__(self, executor: Any) -> None:
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if not isinstance(executor, Executor):
            kinds = "a Dask client or a concurrent.futures executor"
            raise InputError(f"executor must be {kinds}, not {type(executor).__name__}")
        self._executor = executor
        self._client = dask_client(executor)
        self._threads = int(getattr(executor, "_max_workers", 0)) or machine.cores()
        self._asked = -math.inf
        self._count: Future[dict[str, int]] | None = None
        """The threads of each worker, while the scheduler has yet to tell them."""

    def capacity(self) -> int:
        """Return how many tasks can run at once. Raises `OSError` if the scheduler is gone.

        While the scheduler is slow to answer, the last count stands.
        """
        if self._client is None:
            return self._threads
        if self._count is None and time.monotonic() > self._asked + COUNT_PERIOD:
            if self._client.status != "running":
                raise ConnectionError("the scheduler is gone")
            self._asked = time.monotonic()
            self._count = attempted(self._client.nthreads, PATIENCE)
        if self._count is not None and self._count.done():
            answer, self._count = self._count, None
            self._threads = sum(answer.result().values())
        elif self.silence() > MAX_SILENCE:
            raise TimeoutError(f"the scheduler has not answered for {MAX_SILENCE} s")
        return self._threads

    def silence(self) -> float:
        """Return the seconds for which the scheduler has owed `capacity` an answer."""
        is_owed = self._count is not None and not self._count.done()
        return time.monotonic() - self._asked if is_owed else 0.0

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        """Take back tasks. Dask would wait for its scheduler to confirm each."""
        if listed := list(futures):
            attempted(lambda: [future.cancel() for future in listed], PATIENCE)

    def submit(self, task: Callable[[], _Outcome]) -> Future[_Outcome]:
        """Hand `task` to the workers, and return the future of its outcome."""
        if self._client is None:
            return self._executor.submit(task)
        from dask import config

        # A node travels with its task, since data that is scattered ahead dies with its worker.
        with config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
            return self._executor.submit(task)
