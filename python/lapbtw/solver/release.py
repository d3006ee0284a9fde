"""Tells one release of lapbtw from another, even if both have the same version number."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path


@cache
def release() -> str:
    """Return a digest of the package's Python sources, which is the same on every platform."""
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for path in sorted(package.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
