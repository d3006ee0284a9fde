"""A result as a picture. Matplotlib is loaded only when one is drawn."""

from __future__ import annotations

import io
import os
import warnings
from itertools import accumulate
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_cost, format_gap, printable
from lapbtw.errors import InputError
from lapbtw.formats.atomic import write_atomically
from lapbtw.formats.inputs import GraphLike, as_graph, as_permutation
from lapbtw.problem.graph import Graph
from lapbtw.problem.length_objects import LengthsLike
from lapbtw.problem.lengths import centres
from lapbtw.problem.rule_objects import ListsLike, PinsLike, as_rules
from lapbtw.problem.rules import Rules
from lapbtw.result import Progress, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

KINDS = ("png", "svg", "pdf")

MAX_LABELS = 120
"""More would overlap; then every few vertices are labelled."""

MAX_LABEL_LENGTH = 24
MAX_ARCS = 5000
"""More would be a blot; then an even sample is drawn."""

MAX_BOXES = 1000
"""More would be thinner than their outlines; then only the line is drawn."""

BOX_HEIGHT = 0.14
"""As a share of the highest arc."""

MATRIX_CELLS = 300
INK, ACCENT, FILL = "#1f4e79", "#c55a11", "#fbe5d6"
PIN, GROUP = "#a4161a", "#2e7d32"


def plot(
    graph: GraphLike,
    result: Result,
    path: str | os.PathLike[str] | None = None,
    *,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
) -> Figure:
    """Draw the order as an arc diagram, the matrix before and after, and the solve's progress.

    Parameters
    ----------
    graph, result
        What `solve` took, and what it returned.
    path
        Where to save the picture: a ``.png``, ``.svg`` or ``.pdf`` file.
    lengths
        The vertices' lengths, as in the solve. By default they follow from ``result.positions``.
        Vertices with lengths are drawn as boxes, to scale.
    pin, before, together
        The rules, as in the solve. Pins and groups are marked.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which is not shown.

    Raises
    ------
    InputError
        If Matplotlib is not installed, the result is not for this graph, these lengths and these
        rules, or saving fails.
    """
    kind = check_plottable(path)
    from matplotlib.figure import Figure

    graph = as_graph(graph, lengths)
    permutation = as_permutation(graph, result.order)
    position = np.argsort(permutation)
    if graph.lengths is not None and not np.allclose(
        centres(graph, permutation), result.positions, rtol=1e-9, atol=0
    ):
        raise InputError("the result is for other lengths than these")
    rules = as_rules(graph.labels, pin, before, together)
    rules.require(permutation, graph.labels, "the result")
    figure = Figure(figsize=(12, 7.5), layout="constrained")
    panels = figure.subplot_mosaic("aaa;bcd", height_ratios=(1, 1.2))
    _arcs(panels["a"], graph, position, result)
    _rules(panels["a"], rules, position, result.positions)
    _matrix(panels["b"], graph, np.arange(graph.n), "Before")
    _matrix(panels["c"], graph, position, "After")
    _progress(panels["d"], result)
    if path is not None:
        image = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "Glyph .* missing|Matplotlib currently does not support"
            )
            figure.savefig(image, format=kind, dpi=130)
        write_atomically(path, image.getvalue())
    return figure


def check_plottable(path: str | os.PathLike[str] | None) -> str | None:
    """Return the kind of picture that `path` asks for, or raise `InputError`."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "plotting needs Matplotlib: install lapbtw with its extra 'plot'"
        ) from None
    kind = None if path is None else os.fspath(path).rpartition(".")[2].lower()
    if path is not None and kind not in KINDS:
        raise InputError("a picture's name must end in .png, .svg or .pdf", os.fspath(path))
    return kind


def _arcs(axes: Axes, graph: Graph, position: NDArray[np.intp], result: Result) -> None:
    from matplotlib.collections import LineCollection

    stride = max(1, -(-graph.m // MAX_ARCS))
    places = result.positions
    ends, weights = places[position[graph.edges[::stride]]], graph.weights[::stride].astype(float)
    middles, radii = ends.mean(axis=1)[:, None], np.ptp(ends, axis=1)[:, None] / 2
    angles = np.linspace(0, np.pi, 33)
    arcs = np.stack((middles + radii * np.cos(angles), radii * np.sin(angles)), axis=-1)
    width = float(np.clip(15 / np.sqrt(len(arcs) + 1), 0.25, 2.5))
    widths = width * (0.2 + 0.8 * weights / (weights.max(initial=0) or 1))
    axes.add_collection(LineCollection(list(arcs), linewidths=widths, colors=INK, alpha=0.7))
    if graph.n <= MAX_LABELS:
        axes.scatter(places, np.zeros(graph.n), s=12, color=ACCENT, zorder=3, clip_on=False)
    are_unit = np.array_equal(places, np.arange(graph.n) + 0.5)
    if graph.n and not (graph.lengths is None and are_unit):
        _boxes(axes, places, float(radii.max(initial=places[0])))
    else:
        axes.set(xlim=(-0.2, graph.n + 0.2), ylim=(0, 1.05 * radii.max(initial=1)))

    step = max(1, -(-graph.n // MAX_LABELS))
    ticks, labels = places[::step], list(map(_short, result.order[::step]))
    closest = np.diff(ticks / axes.get_xlim()[1]).min(initial=1)
    is_roomy = 1 + max(map(len, labels), default=0) < 130 * closest
    # Labels are the user's text: "$" must not start a formula.
    axes.set_xticks(
        ticks,
        labels,
        parse_math=False,
        usetex=False,
        rotation=0 if is_roomy else 90,
        fontsize=9 if len(labels) < 70 else 6,
    )
    axes.set_yticks([])
    axes.spines[["left", "right", "top"]].set_visible(False)
    proof = (
        "optimal"
        if result.gap == 0
        else f"bound {format_cost(result.lower_bound)}, gap {format_gap(result.gap)}"
    )
    sample = f" (one edge in {stride} is drawn)" if stride > 1 else ""
    axes.set_title(
        f"{graph.n:,} vertices, {graph.m:,} edges: cost {format_cost(result.cost)}, {proof}{sample}"
    )


def _boxes(axes: Axes, places: NDArray[np.float64], highest: float) -> None:
    """Draw a box below each centre, and fit the axes to the boxes and the `highest` arc."""
    sides = _sides(places)
    total, height = sides[-1], BOX_HEIGHT * highest
    spans = np.column_stack((sides[:-1], np.diff(sides))).tolist()
    axes.broken_barh(
        spans if len(spans) <= MAX_BOXES else [(0, total)],
        (-height, height),
        facecolor=FILL,
        edgecolor=ACCENT,
        linewidth=1 if len(spans) <= MAX_LABELS else 0.3,
        clip_on=False,
    )
    axes.set(xlim=(-0.01 * total, 1.01 * total), ylim=(-height, 1.05 * highest))
    axes.set_xlabel(f"total length {format_cost(total)}")
    axes.spines["bottom"].set_visible(False)


def _sides(places: NDArray[np.float64]) -> list[float]:
    # The boxes touch, so each one's right side is its left side mirrored at its centre.
    return list(accumulate(places.tolist(), lambda left, centre: 2 * centre - left, initial=0.0))


def _rules(
    axes: Axes, rules: Rules, position: NDArray[np.intp], places: NDArray[np.float64]
) -> None:
    """Put a marker on each pinned vertex, and a band behind each group."""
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
            # From within the outer vertices, so that groups side by side stay apart.
            left = 0.8 * sides[first] + 0.2 * places[first]
            right = 0.8 * sides[first + len(group)] + 0.2 * places[first + len(group) - 1]
            spans.append((left, right - left))
        axes.broken_barh(
            spans,
            (0, BOX_HEIGHT * (top - bottom)),
            facecolor=f"{GROUP}30",
            edgecolor=GROUP,
            zorder=0,
            label="together",
        )
    if rules.pins or rules.groups:
        axes.legend(loc="upper right", frameon=False)


def _short(label: object) -> str:
    text = printable(str(label))
    return text if len(text) <= MAX_LABEL_LENGTH else f"{text[: MAX_LABEL_LENGTH - 1]}…"


def _matrix(axes: Axes, graph: Graph, position: NDArray[np.intp], title: str) -> None:
    from matplotlib.colors import ListedColormap

    size = max(1, graph.n)
    cells = min(size, MATRIX_CELLS)
    rows, columns = (position[graph.edges] * cells // size).T
    filled = np.zeros((cells, cells))
    filled[rows, columns] = filled[columns, rows] = 1
    colours = ListedColormap(["white", INK])
    axes.imshow(filled, colours, vmin=0, vmax=1, extent=(0, size, size, 0), interpolation="nearest")
    axes.locator_params(integer=True)
    axes.set_title(title)


def _progress(axes: Axes, result: Result) -> None:
    states = [
        *result.history,
        Progress(result.seconds, result.cost, result.lower_bound, result.nodes),
    ]
    seconds = [state.seconds for state in states]
    for name, colour in (("cost", INK), ("lower_bound", ACCENT)):
        values = [float(getattr(state, name)) for state in states]
        axes.step(
            seconds, values, where="post", color=colour, marker=".", label=name.replace("_", " ")
        )
    # The first order is often many times dearer than the last, and would flatten the rest.
    axes.set(
        ylim=(0, 1.5 * float(result.cost) or 1), xlim=(0, None), xlabel="seconds", title="Progress"
    )
    axes.legend(loc="lower right", frameon=False)
