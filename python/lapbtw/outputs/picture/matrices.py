"""The matrix of a graph, before and after ordering."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_cost
from lapbtw.outputs.picture.colours import APART, INK, PALE_INK
from lapbtw.outputs.picture.lettering import Lettering, width_of
from lapbtw.problem.graph import Graph
from lapbtw.problem.restatement import has_negative_weights
from lapbtw.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage

MAX_CELLS = 300
"""The most cells along a side. A larger matrix gets blocks.

A block is as dark as its heaviest edge, or in a dense graph as the mean of its weights.
"""

MAX_LABELLED = 40
"""The most rows that get their labels. Those of a larger matrix are numbered."""

MAX_LINEAR_RATIO = 100
"""The largest ratio of two weights that is shaded on a linear scale, and not a logarithmic one."""

MAX_LINEAR_SKEW = 10
"""The scale also stays linear while the heaviest weight is at most this many times the median."""


def draw_matrices(
    before: Axes,
    after: Axes,
    graph: Graph,
    position: NDArray[np.intp],
    lettering: Lettering,
    result: Result,
    *,
    dense: bool,
) -> None:
    """Draw the matrix in the initial order, or else the graph's own, and at `position`."""
    titles, start = ["Before", "After"], np.arange(graph.n)
    if result._initial is not None and result.initial_cost is not None:
        start = result._initial.places[position]
        costs = map(format_cost, (result.initial_cost, result.cost))
        titles = [f"{title}: cost {cost}" for title, cost in zip(titles, costs, strict=True)]
    for axes, title, places in zip((before, after), titles, (start, position), strict=True):
        image = _shade(axes, graph, places, dense=dense)
        axes.set_title(title)
        if 0 < graph.n <= MAX_LABELLED:
            _label(axes, [lettering.texts[at] for at in position[np.argsort(places)]], lettering)
        else:
            axes.locator_params(integer=True)
    if image.norm.vmin != image.norm.vmax:
        after.figure.colorbar(image, cax=after.inset_axes((1.03, 0, 0.04, 1)), label="weight")


def _shade(axes: Axes, graph: Graph, position: NDArray[np.intp], *, dense: bool) -> AxesImage:
    from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize, TwoSlopeNorm

    size = max(1, graph.n)
    cells = min(size, MAX_CELLS)
    rows, columns = (position[graph.edges] * cells // size).T
    weights, shades = graph.weights.astype(float), np.zeros((cells, cells))
    if dense:
        np.add.at(shades, (rows, columns), weights)
        members = np.bincount(np.arange(size) * cells // size)
        pairs = np.outer(members, members) - np.diag(members)
        shades = (shades + shades.T) / np.maximum(pairs, 1)
        weights = shades[shades != 0]
    else:
        lowest = np.zeros_like(shades)
        np.maximum.at(shades, (rows, columns), weights)
        np.minimum.at(lowest, (rows, columns), weights)
        shades, lowest = np.maximum(shades, shades.T), np.minimum(lowest, lowest.T)
        shades = np.where(-lowest > shades, lowest, shades)
    if has_negative_weights(graph):
        ramp = LinearSegmentedColormap.from_list("signs", [APART, "white", INK])
        signs = TwoSlopeNorm(0, weights.min(initial=0) or -1, weights.max(initial=0) or 1)
        return axes.imshow(shades, ramp, signs, extent=(0, size, size, 0), interpolation="nearest")
    most = weights.max(initial=0) or 1
    least = weights.min(initial=most, where=weights > 0)
    is_skewed = most > MAX_LINEAR_RATIO * least and most > MAX_LINEAR_SKEW * np.median(weights)
    scale = LogNorm if is_skewed else Normalize
    # Light edges must stand out from the paper, unless there is hardly any paper left.
    is_full = dense and np.mean(shades > 0) > 0.9
    ramp = LinearSegmentedColormap.from_list("ink", [PALE_INK if least < most else INK, INK])
    return axes.imshow(
        np.ma.masked_equal(shades, 0),
        "Blues" if is_full and least < most else ramp,
        scale(least, most),
        extent=(0, size, size, 0),
        interpolation="nearest",
    )


def _label(axes: Axes, texts: list[str], lettering: Lettering) -> None:
    ticks, size = np.arange(len(texts)) + 0.5, min(8, 170 / len(texts))
    is_roomy = len(texts) <= 20 and max(map(width_of, texts)) <= 2
    axes.set_xticks(ticks, texts, fontsize=size, rotation=0 if is_roomy else 90, **lettering.style)
    axes.set_yticks(ticks, texts, fontsize=size, **lettering.style)
    axes.tick_params(length=0)
