"""Which way round an order is shown. An order and its mirror image cost the same."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray


def rising(scores: NDArray[np.float64], order: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return `order` or its mirror image, whichever has the items' `scores` rise along it."""
    return order[::-1].copy() if scores[order] @ _centred(len(order)) < 0 else order


def leanings(items: NDArray[np.float64], across: NDArray[np.intp]) -> NDArray[np.float64]:
    """Return how far each item's large values lie towards the end of the other axis's order.

    Items along which this rises have their band run from top left to bottom right.
    """
    return items[:, across] @ _centred(len(across))


def _centred(n: int) -> NDArray[np.float64]:
    return np.arange(n, dtype=np.float64) - (n - 1) / 2
