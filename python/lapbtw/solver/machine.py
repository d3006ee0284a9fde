"""What this machine has to offer."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path

MEMORY_SHARE = 0.5
"""The part of the available memory that a solve may take, unless a limit is given."""

ASSUMED_MEMORY = 4 << 30
"""Where the system does not tell."""

CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def cores() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def default_memory_limit() -> int:
    """Return the bytes that a solve takes at most, unless it is given a limit."""
    return int(MEMORY_SHARE * memory())


def memory() -> int:
    """Return the bytes of memory available, or the container's limit if that is less."""
    size = ASSUMED_MEMORY
    with suppress(AttributeError, OSError, ValueError):
        size = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError):
        if available := re.search(r"MemAvailable:\s*(\d+) kB", Path("/proc/meminfo").read_text()):
            size = int(available[1]) << 10
    for limit in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            size = min(size, int(Path(limit).read_text()))
    return size
