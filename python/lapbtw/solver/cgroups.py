"""The limits that Linux's control groups set, as containers and job queues use them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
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
                quota, period = map(int, " ".join(_text(folder / name) for name in names).split())
                if quota > 0 and period > 0:
                    least = min(least, quota / period)
    return least


def free_memory() -> float:
    """Return the bytes left under the tightest limit, or infinity. Cached files count as free."""
    least = math.inf
    for folder in _folders("memory"):
        for limit, use, prefix in _MEMORY_FILES:
            with suppress(ValueError):
                if (size := int(_text(folder / limit))) >= _NO_LIMIT:
                    continue
                used, statistics = int(_text(folder / use) or 0), _text(folder / "memory.stat")
                cached = re.findall(rf"(?m)^{prefix}(?:in)?active_file (\d+)$", statistics)
                least = min(least, size - max(0, used - sum(map(int, cached))))
    return max(0, least)


def _folders(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's group and of those above it, whose limits all apply."""
    groups: dict[str, Path] = {}
    for names, group in re.findall(r"(?m)^\d+:([^:]*):(.*)$", _text(PROCESS / "cgroup")):
        groups |= dict.fromkeys(names.split(","), Path(group))
    for root, mount, kind, options in _MOUNT.findall(_text(PROCESS / "mountinfo")):
        name = "" if kind == "cgroup2" else controller
        if name in groups and name in ("", *options.split(",")):
            # A container sees only its own part of the hierarchy.
            group, root = groups[name], _unescaped(root)
            below = group.relative_to(root) if group.is_relative_to(root) else Path()
            yield from (_unescaped(mount) / folder for folder in (below, *below.parents))


def _unescaped(path: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda digits: chr(int(digits[1], 8)), path))


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="surrogateescape")
    except OSError:
        return ""
