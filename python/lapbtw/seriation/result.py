"""What `seriate` returns."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_order, format_rows, html_rows, html_text, printable
from lapbtw.errors import counted
from lapbtw.result import Result, Status
from lapbtw.seriation.kinds import Kind
from lapbtw.solver.pipeline import INEXACT_GAP

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT_VERSION = 1
"""The version of the JSON that `Seriation.to_dict` writes."""

_THUMBNAIL_CELLS = 40
"""The most rows, and the most columns, of the heatmap that a notebook shows with the summary."""

_ENDINGS = {
    Status.TIME_LIMIT: "; the time ran out",
    Status.MEMORY_LIMIT: "; a better bound needs more memory",
    Status.INTERRUPTED: "; interrupted",
}


class Heatmap(NamedTuple):
    """The numbers that were ordered and their labels, as they were before."""

    values: NDArray[np.float64]
    row_labels: Sequence[Any]
    column_labels: Sequence[Any]
    scale_label: str


@dataclass(frozen=True, eq=False)
class Seriation:
    """A table with like rows near each other, and like columns, and what is proved about that.

    ``print`` shows its `summary`, and a notebook shows that with a small heatmap.

    Attributes
    ----------
    rows, columns
        The `Result` of each axis: the same one for distances and similarities, and None for an
        axis that was left alone. The `permutation` of the columns counts only those with numbers.
    table
        The data as given, reordered, and of the same type. Columns of text keep their places. For
        a file it is a list of rows, with the headings first if there are any.
    row_linkage, column_linkage
        With a dendrogram, SciPy linkage matrices whose ``leaves_list`` is the order. Else None.
    kind
        How the numbers were read: ``"distances"``, ``"similarities"`` or ``"features"``.
    metric
        The metric that gave the distances between features. None for the other kinds.
    notes
        How the input was interpreted.
    """

    rows: Result | None
    columns: Result | None
    table: Any = field(repr=False)
    row_linkage: NDArray[np.float64] | None = field(repr=False)
    column_linkage: NDArray[np.float64] | None = field(repr=False)
    kind: Kind
    metric: str | None
    notes: tuple[str, ...] = field(repr=False)
    _heatmap: Heatmap = field(repr=False)

    def plot(self, path: str | os.PathLike[str] | None = None) -> Figure:
        """Draw the heatmap before and after, with the dendrograms if there are any.

        Parameters
        ----------
        path
            A file to save the picture in: ``.png``, ``.svg`` or ``.pdf``.

        Returns
        -------
        matplotlib.figure.Figure
            The picture.

        Raises
        ------
        InputError
            If Matplotlib is not installed, or the file cannot be written.
        """
        from lapbtw.outputs.picture import check_plottable

        check_plottable(path)
        from lapbtw.outputs.picture.heatmap import draw_heatmaps

        values, row_labels, column_labels, scale_label = self._heatmap
        return draw_heatmaps(
            values,
            row_labels,
            column_labels,
            *self._permutations(),
            kind=self.kind,
            row_linkage=self.row_linkage,
            column_linkage=self.column_linkage,
            scale_label=scale_label,
            path=path,
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the object that ``lapbtw seriate --json`` prints.

        Returns
        -------
        dict
            Of values that JSON can hold, without the table.
        """
        trees = {"row_linkage": self.row_linkage, "column_linkage": self.column_linkage}
        return {
            "kind": self.kind,
            "metric": self.metric,
            "rows": self.rows and self.rows.to_dict(),
            "columns": self.columns and self.columns.to_dict(),
            **{name: None if tree is None else tree.tolist() for name, tree in trees.items()},
            "notes": list(self.notes),
            "version": FORMAT_VERSION,
        }

    def summary(self) -> str:
        """Return a few lines for people to read.

        Returns
        -------
        str
            The kind of table, how good each order is and how it starts, the time, and the notes.
        """
        return format_rows(self._rows())

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return html_rows(self._rows()) + self._thumbnail()

    def _rows(self) -> list[tuple[str, str]]:
        height, width = self._heatmap.values.shape
        axes = {"rows": self.rows, "columns": self.columns}
        size = f"{counted(height, 'row')}, {counted(width, 'column')} of features"
        if self.kind != "features":
            axes, size = {"items": self.rows}, f"{self.kind} of {counted(height, 'item')}"
        rows = [("table", size + (f", by the metric {self.metric}" if self.metric else ""))]
        for name, result in axes.items():
            if result is None:
                rows.append((name, "left as given"))
            else:
                has_tree = (
                    self.column_linkage if name == "columns" else self.row_linkage
                ) is not None
                rows += [
                    (name, _verdict(result, has_tree)),
                    ("  order", format_order(result.order)),
                ]
        seconds = sum(result.seconds for result in axes.values() if result)
        return [*rows, ("time", f"{seconds:.2f} s"), *(("note", printable(n)) for n in self.notes)]

    def _permutations(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        height, width = self._heatmap.values.shape
        return (
            self.rows.permutation if self.rows else np.arange(height),
            self.columns.permutation if self.columns else np.arange(width),
        )

    def _thumbnail(self) -> str:
        """Return the ordered table, or evenly spaced rows and columns of it, as shaded cells."""
        rows, columns = (o[:: -(-len(o) // _THUMBNAIL_CELLS)] for o in self._permutations())
        values = self._heatmap.values[np.ix_(rows, columns)]
        least, most = np.nanmin(values, initial=np.inf), np.nanmax(values, initial=-np.inf)
        shades = np.nan_to_num((values - least) / (most - least if most > least else 1))
        cell = '<td style="padding:0;width:10px;background:rgba(33,102,172,{:.2f})"></td>'
        heading = '<th style="padding:0 4px;font-size:9px;line-height:10px">{}</th>'
        lines = (
            heading.format(html_text(printable(str(self._heatmap.row_labels[row]))))
            + "".join(map(cell.format, line))
            for row, line in zip(rows, shades, strict=True)
        )
        body = "".join(f'<tr style="background:none">{line}</tr>' for line in lines)
        return f'<table style="border-collapse:collapse;border-spacing:0">{body}</table>'


def _verdict(result: Result, has_tree: bool) -> str:
    """Return what is proved about an order, in words."""
    scope = " for this dendrogram" if has_tree else ""
    if result.gap <= INEXACT_GAP:
        return f"optimal{scope}" + (", to within a millionth" if result.gap else "")
    # The gap is rounded up, so that the statement stays true.
    gap = math.ceil(result.gap * 10_000) / 10_000
    return f"within {gap:.2%} of the best order{scope}{_ENDINGS.get(result.status, '')}"
