"""The memory that the components of one solve share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from lapbtw.solver import machine


class MemoryBudget:
    """Counts estimates, which bounds make before they allocate."""

    def __init__(self, limit: int | None) -> None:
        self._given = limit
        self._reserved = 0

    @cached_property
    def limit(self) -> int:
        """The bytes that all components together may reserve."""
        return self._given or machine.default_memory_limit()

    def has_free(self, size: int) -> bool:
        """Tell whether `size` more bytes can be reserved now."""
        return self._reserved + size <= self.limit

    @contextmanager
    def reserve(self, size: int) -> Iterator[None]:
        """Count `size` bytes as taken, for the length of a ``with`` block."""
        self._reserved += size
        try:
            yield
        finally:
            self._reserved -= size
