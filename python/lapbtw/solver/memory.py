"""The memory that the components of one solve share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from lapbtw.solver import machine

SCIP_BYTES = 75 << 20
"""The bytes that each instance of SCIP maps with its thread, however small the model; measured."""

THREAD_BYTES = 66 << 20
"""The bytes of address space for a thread's stack and the heap that glibc sets aside for it."""

LIBRARY_BYTES = 80 << 20
"""The bytes of address space for SCIP's libraries, which are mapped on first use."""

SMALL_BYTES = 16 << 20
"""The bytes that fit in a thread's heap, even if such heaps have taken all the address space."""

ADDRESS_SHARE = 0.75
"""The share of the address space left by SCIP and the threads that estimates may fill.

The margin is for estimates that are too low, since an allocation that fails ends the process.
"""


class MemoryBudget:
    """Adds up the bytes that bounds reserve, by their own estimates, before they allocate."""

    def __init__(self, limit: int | None, threads: int | None = None) -> None:
        self._given = limit
        self._ceiling = _ceiling(threads)
        self._reserved = 0
        self._instances = 0

    @cached_property
    def limit(self) -> int:
        """The bytes that all components together may reserve."""
        return int(min(self._given or machine.default_memory_limit(), self._ceiling))

    @property
    def has_room_for_scip(self) -> bool:
        """Whether another instance of SCIP may start now. The first may, whatever the limit."""
        return not self._instances or self.has_free(SCIP_BYTES)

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

    @contextmanager
    def reserve_scip(self) -> Iterator[None]:
        """Count an instance of SCIP, for the length of a ``with`` block."""
        self._instances += 1
        try:
            with self.reserve(SCIP_BYTES):
                yield
        finally:
            self._instances -= 1


def can_load_libraries() -> bool:
    """Tell whether ``ulimit`` leaves room to start SCIP, which does not fail gently."""
    return machine.address_space() >= LIBRARY_BYTES


def _ceiling(threads: int | None) -> float:
    """Return what ``ulimit`` leaves for estimates, which no given limit can raise."""
    space = machine.address_space()
    taken = LIBRARY_BYTES + SCIP_BYTES + THREAD_BYTES * (threads or machine.cores())
    return max(ADDRESS_SHARE * (space - taken), min(space / 4, SMALL_BYTES))
