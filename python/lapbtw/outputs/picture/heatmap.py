"""A table as a heatmap, before and after seriation. Lengths are in inches, fonts in points."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lapbtw.errors import counted
from lapbtw.outputs.picture.dendrograms import draw_dendrogram
from lapbtw.outputs.picture.lettering import Lettering, plain_text
from lapbtw.outputs.picture.saving import check_plottable, missing_glyphs_allowed, save
from lapbtw.outputs.picture.shading import Kind, Shading

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_LABELLED = 80
"""The most rows or columns that get their labels. More are numbered by place."""

CELL, SMALLEST_LABELLED_CELL = 0.3, 0.095
"""The side of a cell in a small table, and the least side that leaves room for a label."""

USUAL_SIDE, SHORTEST_SIDE = 4.5, 1.5
"""The longer side of a heatmap unless its labels need more, and the least for a narrow table."""

MARGIN, GAP, HEADING, LINE, TREE, BAR = 0.15, 0.3, 0.3, 0.17, 0.8, 0.15
"""The room around and between panels, and for a heading, a caption's line, a tree and the bar."""


@dataclass(frozen=True)
class _Side:
    """The rows or the columns of one heatmap: their order, their length and their labels."""

    order: NDArray[np.intp]
    length: float
    lettering: Lettering | None

    @staticmethod
    def of(
        labels: Sequence[Hashable], order: ArrayLike, length: float, *, viewer_has_fonts: bool
    ) -> _Side:
        order = np.asarray(order, dtype=np.intp)
        if len(order) > MAX_LABELLED:
            return _Side(order, length, None)
        ordered = [labels[at] for at in order.tolist()]
        return _Side(order, length, Lettering.of(ordered, viewer_has_fonts=viewer_has_fonts))

    @property
    def font_size(self) -> float:
        return 8 if self.lettering is None else min(9, 58 * self.length / len(self.order))

    @property
    def label_width(self) -> float:
        """The width of the widest label, or of the numbers and their title."""
        return 0.55 if self.lettering is None else self.lettering.inches(self.font_size)

    @property
    def is_upright(self) -> bool:
        """Whether these labels fit below columns without being turned."""
        return self.lettering is None or self.label_width < 0.8 * self.length / len(self.order)

    def label(self, axes: Axes, *, as_rows: bool) -> None:
        axis, count = axes.yaxis if as_rows else axes.xaxis, len(self.order)
        if self.lettering is None:
            axes.locator_params("y" if as_rows else "x", nbins=int(1.3 * self.length) + 1)
            axis.set_major_formatter("{x:,.0f}")
            axis.set_tick_params(labelsize=self.font_size, length=2, pad=2)
            axis.set_label_text(counted(count, "row" if as_rows else "column"), fontsize=9)
            return
        axis.set_ticks(
            np.arange(count) + 0.5,
            self.lettering.texts,
            fontsize=self.font_size,
            rotation=0 if as_rows or self.is_upright else 90,
            **self.lettering.style,
        )
        axis.set_tick_params(length=0, pad=3)


def draw_heatmaps(
    values: NDArray[np.float64],
    row_labels: Sequence[Hashable],
    column_labels: Sequence[Hashable],
    row_order: ArrayLike,
    column_order: ArrayLike,
    *,
    kind: Kind,
    row_linkage: NDArray[np.float64] | None = None,
    column_linkage: NDArray[np.float64] | None = None,
    title: str = "",
    scale_label: str = "",
    path: str | os.PathLike[str] | None = None,
) -> Figure:
    """Draw a table as it was given and as it is reordered, and save it if there is a `path`.

    `values` and the labels are in the given order, with NaN for a missing value. An order lists
    indices into them, from the top or the left. A linkage is a SciPy linkage matrix whose leaves
    are in that order. The caption says whatever a reader needs to know about the colours.
    """
    is_svg = check_plottable(path) == "svg"
    from matplotlib.figure import Figure

    shading = Shading.of(values, kind, scale_label)
    height, width = _panel_size(*values.shape)
    sides = [
        (
            _Side.of(row_labels, down, height, viewer_has_fonts=is_svg),
            _Side.of(column_labels, across, width, viewer_has_fonts=is_svg),
        )
        for down, across in (map(np.arange, values.shape), (row_order, column_order))
    ]
    rows, columns = sides[1]
    notes = _notes(shading, rows, columns)
    row_tree, column_tree = (
        0 if linkage is None or not len(linkage) else TREE
        for linkage in (row_linkage, column_linkage)
    )
    heading, heading_style = plain_text(title)
    with missing_glyphs_allowed():
        indent = rows.label_width + 0.05
        foot = 0.4 if columns.is_upright else columns.label_width + 0.15
        text_width = max(0.095 * len(heading), 0.062 * max(map(len, notes), default=0))
        panels_width = 2 * (indent + width) + GAP + row_tree + 2 * BAR + 0.75
        total_width = 2 * MARGIN + max(panels_width, text_width)
        first = (total_width - panels_width) / 2 + indent
        second = first + width + GAP + indent
        bottom = MARGIN + LINE * len(notes) + foot
        total_height = bottom + height + column_tree + HEADING * (1 + bool(title)) + MARGIN
        figure = Figure(figsize=(total_width, total_height))
        figure.set_layout_engine("none")

        def panel(left: float, low: float, across: float, up: float) -> Axes:
            return figure.add_axes(
                (left / total_width, low / total_height, across / total_width, up / total_height)
            )

        for name, left, pair in zip(("Before", "After"), (first, second), sides, strict=True):
            axes = panel(left, bottom, width, height)
            _paint(axes, shading, *pair)
            axes.set_title(name, fontsize=11, y=1 + column_tree / height)
    if row_tree and row_linkage is not None:
        beside = panel(second + width + 0.03, bottom, TREE - 0.03, height)
        draw_dendrogram(beside, row_linkage, rows.order, of_rows=True)
    if column_tree and column_linkage is not None:
        above = panel(second, bottom + height + 0.03, width, TREE - 0.03)
        draw_dendrogram(above, column_linkage, columns.order, of_rows=False)
    bar = min(height, 0.5 if shading.is_presence else 3)
    _colour_bar(panel(second + width + row_tree + BAR, bottom + height - bar, BAR, bar), shading)
    if title:
        figure.suptitle(heading, y=1 - MARGIN / total_height, fontsize=12, **heading_style)
    if notes:
        figure.supxlabel("\n".join(notes), y=MARGIN / total_height, fontsize=8, color="0.25")
    if path is not None:
        save(figure, path, dpi=150)
    return figure


def _panel_size(rows: int, columns: int) -> tuple[float, float]:
    """Return a heatmap's height and width. Cells are square unless one side is far the longer."""
    labelled = [count for count in (rows, columns) if count <= MAX_LABELLED]
    if len(labelled) == 2:
        cell = float(np.clip(USUAL_SIDE / max(labelled), SMALLEST_LABELLED_CELL, CELL))
        if max(labelled) <= 3 * min(labelled):
            cell = max(cell, SHORTEST_SIDE / max(labelled))
            return cell * rows, cell * columns
        short = max(1.5 * cell * min(labelled), SHORTEST_SIDE)
        return max(cell * rows, short), max(cell * columns, short)

    def length(count: int) -> float:
        if count <= MAX_LABELLED:
            return max(SMALLEST_LABELLED_CELL * count, min(1.5 * CELL * count, 3.6), SHORTEST_SIDE)
        return 1.2 * USUAL_SIDE * max(count / max(rows, columns), 0.6)

    return length(rows), length(columns)


def _notes(shading: Shading, rows: _Side, columns: _Side) -> list[str]:
    notes = list(shading.notes)
    if shading.block != (1, 1):
        height, width = shading.block
        block = f"{counted(height, 'row')} by {counted(width, 'column')}"
        notes.append(f"Each cell shows the mean of {block}.")
    if missing := int(np.isnan(shading.values).sum()):
        marked = "A cell with no value is hatched"
        notes.append(f"{marked}: the table has {counted(missing, 'missing value')}.")
    for side in (rows, columns):
        notes += side.lettering.notes if side.lettering else []
    return list(dict.fromkeys(notes))


def _paint(axes: Axes, shading: Shading, rows: _Side, columns: _Side) -> None:
    cells = shading.cells(rows.order, columns.order)
    height, width = np.multiply(cells.shape, shading.block).tolist()
    axes.imshow(
        cells,
        shading.colours,
        vmin=shading.low,
        vmax=shading.high,
        extent=(0, width, height, 0),
        aspect="auto",
        interpolation="nearest",
    )
    if np.isnan(cells).any():
        # Missing cells are transparent, and let the background through.
        axes.patch.set(facecolor="0.8", edgecolor="0.35", hatch="//////")
    rows.label(axes, as_rows=True)
    columns.label(axes, as_rows=False)
    axes.set(xlim=(0, len(columns.order)), ylim=(len(rows.order), 0))
    axes.spines[:].set(linewidth=0.5, color="0.4")


def _colour_bar(axes: Axes, shading: Shading) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    scale = Normalize(shading.low, shading.high)
    colours = shading.colours
    if not shading.is_presence:
        # A diverging scale is even about 0, but the bar shows only the part that the values use.
        colours = ListedColormap(colours(scale(np.linspace(*shading.shown, colours.N))))
    bar = axes.figure.colorbar(
        ScalarMappable(Normalize(*shading.shown), colours),
        cax=axes,
        extend="neither" if shading.is_presence else shading.overflow,
    )
    label, style = plain_text(shading.label)
    bar.set_label(label, fontsize=9, **style)
    axes.tick_params(labelsize=8, length=0 if shading.is_presence else 2)
    axes.spines[:].set(linewidth=0.5, edgecolor="0.4")
    if shading.is_presence:
        bar.set_ticks([0.25, 0.75], labels=["absent", "present"])
