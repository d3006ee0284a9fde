"""Brings the content of an earlier version of the file to the present one, a version at a time.

Regions and iterates have versions of their own, which the core migrates as it reads them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from lapbtw.checker.versions import upgrade_proof


def _to_version_2(content: dict[str, Any]) -> None:
    """Bring the proofs to the form of certificate 4. Version 1 also kept no tiny components."""
    for part in content["parts"]:
        nodes = part.get("tree", {}).get("nodes", ())
        upgrade_proof({"nodes": [node["proof"] for node in nodes if "proof" in node]})
        upgrade_proof(part.get("evidence", {}))
    content["tiny"] = {key: np.zeros(0, dtype=np.uint32) for key in ("orders", "sizes")}


_MIGRATIONS: tuple[Callable[[dict[str, Any]], None], ...] = (_to_version_2,)
"""The migration from each version to the next, from 1 on. Each changes the content in place."""

VERSION = 1 + len(_MIGRATIONS)
"""The version of the checkpoint format that this release writes."""


def migrate(content: dict[str, Any], version: int) -> None:
    """Change `content`, which a file of `version` held, to what the present version would hold."""
    for step in _MIGRATIONS[version - 1 :]:
        step(content)
