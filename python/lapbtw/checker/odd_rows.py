"""Rows on signs: if the integers b have an odd sum, then (b's)**2 >= 1 for any signs s."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .container import Integers, integers, require
from .semidefinite import Floats

MAX_ROW_SIZE = 15
"""The most entries of a row, whose check takes their square. The solver writes at most 7."""


class Rows(NamedTuple):
    """The rows of one layer."""

    sizes: Integers
    entries: Integers
    """The vertices of one row after another, each doubled, plus 1 if its sign is negative."""
    multipliers: Floats

    def mass(self, diagonal: Floats) -> float:
        """Return the sum of the magnitudes of all terms in `matrix`."""
        return float(self.multipliers @ self.sizes**2 + np.abs(diagonal).sum())

    def matrix(self, diagonal: Floats) -> Floats:
        """Return diag(diagonal) - sum(u bb') for the multipliers u, without any rounding."""
        require(self.mass(diagonal) < 1.5 * 2**52, "the multipliers of a layer are too large")
        n, matrix, starts = len(diagonal), np.diag(diagonal), np.cumsum(self.sizes) - self.sizes
        for size in np.unique(self.sizes):
            such = np.flatnonzero(self.sizes == size)
            at, is_negative = np.divmod(self.entries[starts[such] + np.arange(size)[:, None]], 2)
            signs = 1 - 2 * is_negative
            for own, sign in zip(at, signs, strict=True):
                np.subtract.at(matrix.ravel(), n * own + at, self.multipliers[such] * sign * signs)
        return matrix


def rows_by_layer(entry: Any, n: int, count: int) -> Iterator[Rows]:
    """Yield the rows of each of the `count` layers."""
    multipliers = integers(entry["row_multipliers"], "multipliers of rows").astype(np.float64)
    counts = integers(entry["row_counts"], "numbers of rows", len(multipliers) + 1, count)
    require(counts.sum() == len(multipliers), "the multipliers of rows are too many or too few")
    sizes = integers(entry["row_sizes"], "sizes of rows", MAX_ROW_SIZE + 1, len(multipliers))
    require((sizes % 2).all(), "a row has an even number of signs")
    entries = integers(entry["row_entries"], "entries of rows", 2 * n, int(sizes.sum()))
    ends = np.cumsum(counts)[:-1]
    own_entries = np.split(entries, np.append(0, np.cumsum(sizes))[ends])
    return map(Rows, np.split(sizes, ends), own_entries, np.split(multipliers, ends))
