"""Regions of the betweenness model: how they are split, stored, and listed in a certificate."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw import _core
from lapbtw.engines.protocol import Branching, Codec
from lapbtw.problem.problem import Problem

Triple = tuple[int, int, int]
"""The statement that the second vertex lies between the other two."""

REGION_CODEC = Codec(_core.Region.to_bytes, _core.Region.from_bytes)
"""How a checkpoint stores a region, for every engine of the betweenness model."""


def split(problem: Problem, region: _core.Region, triple: Triple) -> Branching:
    """Return the part of `region` where `triple` does not hold, and the part where it does."""
    parts = region.split(problem.core, triple)
    # The checker justifies a split by the symmetries that the part without `triple` keeps.
    return Branching(parts, symmetries(parts[0]) | {"split": triple})


def symmetries(region: _core.Region) -> dict[str, Any]:
    """Return the symmetries of `region` under their key in a certificate."""
    return {"symmetries": np.array(region.generators, dtype=np.int64)}
