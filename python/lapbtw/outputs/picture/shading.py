"""What the colours of a heatmap stand for, and the cells that get them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from lapbtw.outputs.picture.colours import INK, PAPER

if TYPE_CHECKING:
    from matplotlib.colors import Colormap

Kind = Literal["distances", "similarities", "features"]

MAX_CELLS = 600
"""The most cells along a side of a heatmap. A larger table is drawn in blocks."""

MIN_SHARE_OF_SCALE = 0.15
"""Columns share a colour scale if the median one spans at least this much of it."""

MAX_SCORE = 3.0
"""The standard score at which the colours end, so that an outlier does not pale the rest."""


@dataclass(frozen=True)
class Shading:
    """The `values` to colour, and the colours from `low` to `high`.

    Values beyond those ends get the end's colour. The colour bar shows the part `shown`.
    """

    values: NDArray[np.float64]
    colours: Colormap
    low: float
    high: float
    shown: tuple[float, float]
    label: str
    is_presence: bool = False
    notes: tuple[str, ...] = ()

    @staticmethod
    def of(values: NDArray[np.float64], kind: Kind, label: str) -> Shading:
        """Choose the colours for a table. The diagonal of a square kind has no say in them."""
        from matplotlib import colormaps
        from matplotlib.colors import LinearSegmentedColormap

        counts = np.isfinite(values)
        if kind != "features" and len(values) > 1:
            np.fill_diagonal(counts, False)
        if not counts.any():
            return Shading(values, colormaps["Blues"], 0, 1, (0, 1), label)
        lows = values.min(axis=0, where=counts, initial=np.inf)
        highs = values.max(axis=0, where=counts, initial=-np.inf)
        low, high = float(lows.min()), float(highs.max())
        if kind != "distances" and np.all((values == 0) | (values == 1), where=counts):
            if max(values.shape) <= MAX_CELLS:
                colours = LinearSegmentedColormap.from_list("presence", [PAPER, INK], 2)
                return Shading(values, colours, 0, 1, (0, 1), "", is_presence=True)
            return Shading(values, colormaps["Blues"], 0, 1, (0, 1), "share present")
        spans = (highs - lows)[highs > lows]
        if (
            kind == "features"
            and len(spans)
            and np.median(spans) < MIN_SHARE_OF_SCALE * (high - low)
        ):
            note = "Scales differ, so colours show standard deviations from each column's mean."
            scores = _standard_scores(values, counts)
            ends = -MAX_SCORE, MAX_SCORE
            label = "standard score"
            return Shading(scores, colormaps["RdBu_r"], *ends, ends, label, notes=(note,))
        if low < 0 < high:
            reach = max(-low, high)
            return Shading(values, colormaps["RdBu_r"], -reach, reach, (low, high), label)
        if low == high:
            low, high = min(low, 0), max(high, 0) if high else 1
        # Dark means alike, so the band along the diagonal is dark for both square kinds.
        name = "Blues_r" if kind == "distances" else "Blues"
        return Shading(values, colormaps[name], low, high, (low, high), label)

    @property
    def overflow(self) -> str:
        """The ends of the colour bar that some values lie beyond, by Matplotlib's names."""
        below, above = (self.values < self.shown[0]).any(), (self.values > self.shown[1]).any()
        return ("neither", "min", "max", "both")[int(below) + 2 * int(above)]

    @property
    def block(self) -> tuple[int, int]:
        """The rows and the columns of the table that one cell of the picture stands for."""
        rows, columns = (-(-size // MAX_CELLS) for size in self.values.shape)
        return rows, columns

    def cells(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> NDArray[np.float64]:
        """Return the mean of each block of the reordered table, or NaN if all of it is missing.

        It takes one strip of rows at a time, so that a large table is never copied whole.
        """
        height, width = self.block
        starts, means = np.arange(0, len(columns), width), []
        for top in range(0, len(rows), height):
            strip = self.values[rows[top : top + height]]
            known = np.isfinite(strip)
            sums = np.add.reduceat(strip.sum(axis=0, where=known)[columns], starts)
            counts = np.add.reduceat(known.sum(axis=0)[columns], starts)
            means.append(sums / np.where(counts, counts, np.nan))
        return np.array(means)


def _standard_scores(values: NDArray[np.float64], known: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Scale each column to mean 0 and variance 1. A constant column becomes 0."""
    counts = np.maximum(known.sum(axis=0), 1)
    # Taking off the least value first makes a constant column exactly 0, free of round-off.
    scores: NDArray[np.float64] = values - np.fmin.reduce(values, axis=0)
    scores -= scores.sum(axis=0, where=known) / counts
    spreads = np.sqrt(np.square(scores).sum(axis=0, where=known) / counts)
    scores /= np.where(spreads > 0, spreads, 1)
    return scores
