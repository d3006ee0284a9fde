"""The order as an arc diagram, with its lengths and rules."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_bound, format_cost, format_gap
from lapbtw.outputs.picture.colours import ACCENT, APART, FILL, GROUP, INK, PIN
from lapbtw.outputs.picture.lettering import MAX_LABELS, Lettering, width_of
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Rules
from lapbtw.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_ARCS = 5000
"""The most edges that are drawn. More would be a blot, so an even sample stands for them."""

MAX_BOXES = 1000
"""The most vertices that are drawn as boxes. More would be thinner than their outlines."""

BOX_HEIGHT = 0.14
"""The height of a vertex's box, as a share of the height of the highest arc."""


DENSE_DEGREE, DENSE_SHARE = 10, 0.1
"""A graph is dense above both this mean degree and this share of all pairs of vertices."""


def is_dense(graph: Graph) -> bool:
    """Tell whether the arcs of `graph` would hide one another, and are left out."""
    return 2 * graph.m > graph.n * max(DENSE_DEGREE, DENSE_SHARE * (graph.n - 1))


def draw_arcs(
    axes: Axes, graph: Graph, position: NDArray[np.intp], result: Result, lettering: Lettering
) -> None:
    """Draw the vertices on a line, and each edge as an arc as thick as its weight.

    A dense graph gets the line alone.
    """
    places, dense = result.positions, is_dense(graph)
    stride = 1 if dense else max(1, -(-graph.m // MAX_ARCS))
    radii = np.empty(0) if dense else _arcs(axes, graph, places[position], stride)
    if graph.n <= MAX_LABELS:
        axes.scatter(places, np.zeros(graph.n), s=12, color=ACCENT, zorder=3, clip_on=False)
    are_unit = np.array_equal(places, np.arange(graph.n) + 0.5)
    if graph.n and not (graph.lengths is None and are_unit):
        highest = float(radii.max(initial=places[0])) or float(places[-1]) or 1
        _boxes(axes, places, highest, 1 if dense else BOX_HEIGHT)
    else:
        axes.set(xlim=(-0.2, graph.n + 0.2), ylim=(0, 1.05 * radii.max(initial=1)))

    ticks, labels = places[:: lettering.step], lettering.texts
    closest = np.diff(ticks / axes.get_xlim()[1]).min(initial=1)
    is_roomy = 1 + max(map(width_of, labels), default=0) < 130 * closest
    axes.set_xticks(
        ticks,
        labels,
        rotation=0 if is_roomy else 90,
        fontsize=9 if len(labels) < 70 else 6,
        **lettering.style,
    )
    axes.set_yticks([])
    axes.spines[["left", "right", "top"]].set_visible(False)
    proof = (
        "optimal"
        if result.gap == 0
        else f"bound {format_bound(result.lower_bound)}, gap {format_gap(result.gap)}"
    )
    sample = f" (one edge in {stride} is drawn)" if stride > 1 else ""
    saving = f", saving {result._saving}" if result._saving else ""
    figures = f"cost {format_cost(result.cost)}, {proof}{saving}"
    axes.set_title(f"{graph.n:,} vertices, {graph.m:,} edges: {figures}{sample}")


def _arcs(
    axes: Axes, graph: Graph, centres: NDArray[np.float64], stride: int
) -> NDArray[np.float64]:
    """Draw every `stride`-th edge between its vertices' `centres`, and return the arcs' radii."""
    from matplotlib.collections import LineCollection

    ends, weights = centres[graph.edges[::stride]], graph.weights[::stride].astype(float)
    middles, radii = ends.mean(axis=1)[:, None], np.ptp(ends, axis=1)[:, None] / 2
    angles = np.linspace(0, np.pi, 33)
    arcs = np.stack((middles + radii * np.cos(angles), radii * np.sin(angles)), axis=-1)
    width = float(np.clip(15 / np.sqrt(len(arcs) + 1), 0.25, 2.5))
    widths = width * (0.2 + 0.8 * abs(weights) / (abs(weights).max(initial=0) or 1))
    pulls = weights >= 0
    axes.add_collection(
        LineCollection(list(arcs[pulls]), linewidths=widths[pulls], colors=INK, alpha=0.7)
    )
    if not pulls.all():
        apart = LineCollection(
            list(arcs[~pulls]),
            linewidths=widths[~pulls],
            colors=APART,
            linestyles="--",
            label="kept apart",
        )
        axes.add_collection(apart)
    return np.asarray(radii)


def _boxes(axes: Axes, places: NDArray[np.float64], highest: float, share: float) -> None:
    """Draw a box below each centre, `share` as high as the `highest` arc, and fit the axes."""
    sides = _sides(places)
    total, height = sides[-1], share * highest
    spans = np.column_stack((sides[:-1], np.diff(sides))).tolist()
    axes.broken_barh(
        spans if len(spans) <= MAX_BOXES else [(0, total)],
        (-height, height),
        facecolor=FILL,
        edgecolor=ACCENT,
        linewidth=1 if len(spans) <= MAX_LABELS else 0.3,
        clip_on=False,
    )
    span = total or 1
    axes.set(xlim=(-0.01 * span, 1.01 * span), ylim=(-height, 1.05 * highest))
    axes.set_xlabel(f"total length {format_cost(total)}")
    axes.spines["bottom"].set_visible(False)
    _ruler(axes)


def _ruler(axes: Axes) -> None:
    """Put a scale in the units of the lengths between the boxes and their labels."""
    ruler = axes.secondary_xaxis("bottom")
    ruler.spines["bottom"].set_visible(False)
    ruler.locator_params("x", nbins=16, steps=[1, 2, 5, 10])
    ruler.xaxis.set_major_formatter("{x:.12g}")
    ruler.tick_params(which="both", labelsize=8, colors=ACCENT, pad=1)
    axes.tick_params("x", length=0, pad=17)


def _sides(places: NDArray[np.float64]) -> list[float]:
    # The boxes touch, so each one's right side is its left side mirrored at its centre.
    return list(accumulate(places.tolist(), lambda left, centre: 2 * centre - left, initial=0.0))


def draw_rules(
    axes: Axes,
    rules: Rules,
    position: NDArray[np.intp],
    places: NDArray[np.float64],
    *,
    dense: bool,
) -> None:
    """Put a marker on each pinned vertex, and a band behind each group.

    The panel of a `dense` graph is low, so its bands take more of it and its legend rises above it.
    """
    if rules.pins:
        pinned = places[position[[vertex for vertex, _ in rules.pins]]]
        axes.plot(
            pinned, np.zeros(len(pinned)), "v", color=PIN, ms=10, clip_on=False, label="pinned"
        )[0].set_zorder(4)
    if rules.groups:
        sides, (bottom, top) = _sides(places), axes.get_ylim()
        spans = []
        for group in rules.groups:
            first = int(position[list(group)].min())
            # The band ends within its outer vertices, so that groups side by side stay apart.
            left = 0.8 * sides[first] + 0.2 * places[first]
            right = 0.8 * sides[first + len(group)] + 0.2 * places[first + len(group) - 1]
            spans.append((left, right - left))
        axes.broken_barh(
            spans,
            (0, (2 if dense else 1) * BOX_HEIGHT * (top - bottom)),
            facecolor=f"{GROUP}30",
            edgecolor=GROUP,
            zorder=0,
            label="together",
        )
    if axes.get_legend_handles_labels()[0]:
        above = {"loc": "lower right", "bbox_to_anchor": (1, 0.6)} if dense else {}
        axes.legend(**({"loc": "upper right", "frameon": False} | above))
