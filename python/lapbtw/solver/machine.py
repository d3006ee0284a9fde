"""What this machine has to offer."""

from __future__ import annotations

import math
import os
import re
import sys
from contextlib import suppress

from lapbtw.solver import cgroups

MEMORY_SHARE = 0.5
"""The part of the available memory that a solve may take, unless a limit is given."""

ASSUMED_MEMORY = 4 << 30
"""The bytes of memory that a machine is taken to have if its system does not tell."""


def cores() -> int:
    """Return the number of cores that this process may use. Part of a core counts as one."""
    count = os.cpu_count() or 1
    if hasattr(os, "sched_getaffinity"):
        count = len(os.sched_getaffinity(0))
    return math.ceil(min(count, cgroups.cores()))


def default_memory_limit() -> int:
    """Return the bytes that a solve takes at most, unless it is given a limit."""
    return int(MEMORY_SHARE * memory())


def memory() -> int:
    """Return the bytes of memory available, or what a container or ``ulimit`` leaves if less."""
    size = _size("meminfo", "MemAvailable") or _physical_memory()
    return int(min(size, cgroups.free_memory(), address_space()))


def address_space() -> float:
    """Return the bytes that ``ulimit -v`` and ``-d`` still let this process map, or infinity."""
    least = math.inf
    if sys.platform != "win32":
        import resource

        for kind, use in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                least = min(least, limit - _size("self/status", use))
    return max(0, least)


def _physical_memory() -> int:
    if sys.platform != "win32":
        with suppress(AttributeError, OSError, ValueError):
            return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return ASSUMED_MEMORY


def _size(table: str, name: str) -> int:
    """Return the bytes of an entry in one of the tables in Linux's ``/proc``, or 0."""
    entry = re.search(rf"{name}:\s*(\d+) kB", cgroups.read_text("/proc", table))
    return int(entry[1]) << 10 if entry else 0
