"""Tasks that only a worker with this release of lapbtw opens and runs.

Dask unpickles a task as it arrives, and a class that the worker lacks can then end the worker with
no word of the cause. A sealed task arrives as bytes for `pickle.loads`, which any worker has.
Loading them calls `run_sealed`, and whatever fails there comes back as the task's exception.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

from lapbtw.solver.release import release

OTHER_RELEASE = "a worker has another release of lapbtw, or none; install this one on every worker"

_Outcome = TypeVar("_Outcome")


def sealed(task: Callable[[], _Outcome]) -> Callable[[], _Outcome]:
    """Return a task for Dask that runs `task`, or else fails so that `is_refused` holds."""
    # Unlike the standard library's, this one also takes lambdas and functions of `__main__`.
    from distributed.protocol.pickle import dumps

    return partial(pickle.loads, pickle.dumps(_Seal(dumps(task))))


def run_sealed(sender: str, task: bytes) -> Any:
    """Run a pickled task if `sender` is this release. Other releases call it, so its name stays."""
    if sender != release():
        raise ImportError(OTHER_RELEASE, name=__name__)
    return pickle.loads(task)()


def is_refused(future: Future[Any]) -> bool:
    """Tell whether a sealed task has met a worker with another release, or without this module."""
    error = future.exception() if future.done() and not future.cancelled() else None
    return isinstance(error, ImportError) and f"{__name__}.".startswith(f"{error.name}.")


class _Seal:
    def __init__(self, task: bytes) -> None:
        self._task = task

    def __reduce__(self) -> tuple[Any, ...]:
        return run_sealed, (release(), self._task)
