"""The limits that Linux's control groups set, as containers and job queues use them."""

from __future__ import annotations

import io
import math
import os
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

PROCESS = Path("/proc/self")

_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)
"""The file of a memory limit, the file of the bytes in use, and the prefix of those statistics
that include subgroups. The first two entries are for cgroups v2, and the last is for v1."""

_NO_LIMIT = 2**62
"""Cgroups v1 writes at least this many bytes for a group without a memory limit."""

_QUOTA_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))

_MOUNT = re.compile(r"(?m)^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$")


def cores() -> float:
    """Return the cores' worth of time that the tightest quota allows, or infinity."""
    least = math.inf
    for folder in _folders("cpu"):
        for names in _QUOTA_FILES:
            with suppress(ValueError):
                quota, period = map(
                    int, " ".join(read_text(folder, name) for name in names).split()
                )
                if quota > 0 and period > 0:
                    least = min(least, quota / period)
    return least


def free_memory() -> float:
    """Return the bytes left under the tightest limit, or infinity. Cached files count as free."""
    least = math.inf
    for folder in _folders("memory"):
        for limit, use, prefix in _MEMORY_FILES:
            with suppress(ValueError):
                if (size := int(read_text(folder, limit))) >= _NO_LIMIT:
                    continue
                used, statistics = (
                    int(read_text(folder, use) or 0),
                    read_text(folder, "memory.stat"),
                )
                cached = re.findall(rf"(?m)^{prefix}(?:in)?active_file (\d+)$", statistics)
                least = min(least, size - max(0, used - sum(map(int, cached))))
    return max(0, least)


def _folders(controller: str) -> tuple[Path, ...]:
    """Return the folders of this process's group and of those above it, whose limits all apply."""
    return _mounted(controller, read_text(PROCESS, "cgroup"), PROCESS)


@lru_cache(maxsize=4)
def _mounted(controller: str, membership: str, process: Path) -> tuple[Path, ...]:
    """Find the folders of the groups in `membership`. That would take much of a small solve."""
    groups: dict[str, Path] = {}
    for names, group in re.findall(r"(?m)^\d+:([^:]*):(.*)$", membership):
        groups |= dict.fromkeys(names.split(","), Path(group))
    folders: list[Path] = []
    for root, mount, kind, options in _MOUNT.findall(read_text(process, "mountinfo")):
        name = "" if kind == "cgroup2" else controller
        if name in groups and name in ("", *options.split(",")):
            # A container sees only its own part of the hierarchy.
            group, root = groups[name], _unescaped(root)
            below = group.relative_to(root) if group.is_relative_to(root) else Path()
            folders += (_unescaped(mount) / folder for folder in (below, *below.parents))
    return tuple(folders)


def _unescaped(path: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda digits: chr(int(digits[1], 8)), path))


def read_text(folder: Path | str, name: str) -> str:
    """Return the text of one of the kernel's files, or nothing if there is none."""
    try:
        # A solve reads several such files, and `Path` would take longer than the reading.
        with io.FileIO(f"{folder}/{name}") as file:
            return os.fsdecode(file.readall())
    except OSError:
        return ""
