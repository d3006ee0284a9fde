"""The threads of NumPy's linear algebra, whose number is one setting for the whole process."""

from __future__ import annotations

import functools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_lock = threading.Lock()
_limits: list[int] = []
"""Of the blocks that are running."""

_originals: list[int] = []
"""Of each library, before the first of those blocks."""


@contextmanager
def blas_threads(limit: int) -> Iterator[None]:
    """Use at most `limit` threads in a ``with`` block. Of blocks that overlap, the least counts."""
    with _lock:
        if not _limits:
            _originals[:] = [library.num_threads for library in _libraries()]
        _limits.append(limit)
        _apply()
    try:
        yield
    finally:
        with _lock:
            _limits.remove(limit)
            _apply()


def _apply() -> None:
    for library, original in zip(_libraries(), _originals, strict=True):
        library.set_num_threads(min([original, *_limits]))


@functools.cache
def _libraries() -> list[Any]:
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)
