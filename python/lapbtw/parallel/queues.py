"""The solves that `solve_many` has in flight, on a plain executor or on a Dask cluster."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from lapbtw.errors import InputError
from lapbtw.parallel.sealed import OTHER_RELEASE, is_refused, sealed
from lapbtw.problem.graph import Graph
from lapbtw.result import Result
from lapbtw.solver.cluster import Cluster
from lapbtw.solver.signals import WATCH_PERIOD

STOPPING_SILENCE = 1
"""The seconds of a scheduler's silence after which a stopped stream does without its workers."""

Solver: TypeAlias = Callable[[Graph, dict[str, Any]], Result]


class _Entry(NamedTuple):
    future: Future[Result]
    graph: Graph | None = None
    """The graph, if this process may have to solve it after all."""


class Queue:
    """Solves on an executor, whose results are taken in the order of their graphs."""

    loss: InputError | None = None
    """Why the executor takes no more graphs, once it is lost."""

    def __init__(self, executor: Executor, solver: Solver) -> None:
        self._executor, self._solver = executor, solver
        self._entries: deque[_Entry] = deque()

    def __len__(self) -> int:
        return len(self._entries)

    def submit(self, graph: Graph, options: dict[str, Any]) -> None:
        """Start on `graph`."""
        self._entries.append(_Entry(self._executor.submit(self._solver, graph, options)))

    def refuse(self, error: InputError) -> None:
        """Put `error` in the place of a graph."""
        refused: Future[Result] = Future()
        refused.set_exception(error)
        self._entries.append(_Entry(refused))

    def take(self) -> Result:
        """Wait for the first solve, and return its result or raise its error."""
        # The entry stays during the wait, so that Ctrl-C cancels it with the others.
        self._entries[0].future.exception()
        return self._entries.popleft().future.result()

    def cancel(self) -> None:
        """Take back the solves that are left."""
        for entry in self._entries:
            entry.future.cancel()


class DaskQueue(Queue):
    """Solves on a Dask cluster, whose scheduler may fall silent or be lost at any time."""

    def __init__(self, executor: Any, solver: Solver, options: dict[str, Any]) -> None:
        """`options` are those for a solve in this process, with the caller's own `stop`."""
        super().__init__(executor, solver)
        self._cluster, self._options = Cluster(executor), options
        self._is_alone = False
        """Whether the stream was stopped while the cluster could not answer."""
        self._abandoned: list[Future[Result]] = []

    def submit(self, graph: Graph, options: dict[str, Any]) -> None:
        """Start on `graph`. Raises `InputError` if the cluster is lost."""
        task = sealed(partial(self._solver, graph, options))
        try:
            self._entries.append(_Entry(self._cluster.submit(task), graph))
        except Exception as error:
            raise self._lose(error) from None

    def take(self) -> Result:
        """Wait for the first solve while the cluster answers. A finished one is always returned."""
        future, graph = self._entries[0]
        while not (future.done() or self.loss or self._is_alone):
            wait([future], WATCH_PERIOD)
            self._watch()
        self._entries.popleft()
        if future.cancelled() or not future.done():
            self._abandoned.append(future)
            if self._is_alone and graph is not None:
                return self._solver(graph, self._options)
            raise self._lose("the scheduler is gone, or has dropped a task")
        if is_refused(future):
            raise InputError(OTHER_RELEASE)
        return future.result()

    def cancel(self) -> None:
        """Take back the solves that are left, without waiting for the scheduler."""
        self._cluster.cancel([*self._abandoned, *(entry.future for entry in self._entries)])

    def _watch(self) -> None:
        """Notice that the cluster is lost, or that it cannot answer a request to stop."""
        try:
            threads = self._cluster.capacity()
        except Exception as error:
            self._lose(error)
            return
        stop, is_silent = self._options.get("stop"), self._cluster.silence() > STOPPING_SILENCE
        if (is_silent or threads == 0) and stop is not None and stop.is_set():
            self._is_alone = True
            cause = "the scheduler does not answer" if is_silent else "the cluster has no workers"
            warnings.warn(f"{cause}; unfinished graphs get a first order only", stacklevel=1)

    def _lose(self, cause: object) -> InputError:
        """Return the error for the loss of the cluster, with the first cause that was found."""
        self.loss = self.loss or InputError(f"lost the cluster ({cause})")
        return self.loss
