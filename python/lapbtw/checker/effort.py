"""The limit on the work of checking a tree, which grows in proportion to the tree's size.

A node of a few bytes inherits all zeros above it, and a short permutation acts on all variables.
Such work is counted in *steps* before it is done. A step is one entry of an array operation.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .container import require

STEPS_PER_NUMBER = 2**16
"""The steps that each stored number pays for. The solver's dearest number is an entry of a
symmetry, which takes a step for each edge, and its linear models have at most 2**15 edges."""


class Effort:
    """The steps that are left for checking one part."""

    def __init__(self, *stored: Any) -> None:
        self._left = STEPS_PER_NUMBER * _size(stored)

    def spend(self, steps: int) -> None:
        """Count the steps, and refuse the certificate if they are more than are left."""
        self._left -= steps
        require(self._left >= 0, "a tree needs too much work for its size")


def _size(value: Any) -> int:
    """Count the numbers in `value`. Each array, list, object and text counts as one more."""
    if isinstance(value, np.ndarray):
        return 1 + value.size
    if isinstance(value, dict):
        return 1 + sum(map(_size, value.values()))
    return 1 + sum(map(_size, value)) if isinstance(value, list | tuple) else 1
