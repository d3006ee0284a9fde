"""Data frames as matrices: rows and columns are matched by their labels."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.objects.edge_frames import eager
from lapbtw.inputs.objects.foreign import is_dataframe
from lapbtw.inputs.table.labels import checked_labels

_TOTALS = ("all", "total", "totals", "sum", "grand total")


class Alignment(NamedTuple):
    """The vertices, and the index of the vertex of each row and of each column."""

    labels: Sequence[Hashable]
    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    notes: Sequence[str] = ()

    @staticmethod
    def in_order(n: int, labels: Sequence[Hashable] | None) -> Alignment:
        """Let the first row and column be the first vertex, and so on."""
        if labels is not None and len(labels) != n:
            raise InputError(f"the matrix has {n:,} rows, but there are {len(labels):,} labels")
        return Alignment(range(n) if labels is None else labels, np.arange(n), np.arange(n))


class Chart(NamedTuple):
    """Cells, of which blank ones are NaN, and the labels of their rows and columns."""

    cells: NDArray[Any]
    rows: list[Any]
    columns: list[Any]
    is_pivot: bool
    """Whether the axes are known to list only the labels that occur on them."""

    @staticmethod
    def of(frame: Any) -> Chart:
        """Take a frame apart. A first column of text stands in for an index."""
        if is_dataframe(frame):
            if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:
                frame = frame.droplevel(0, axis=1)
            cells, rows = frame.to_numpy(), list(frame.index)
            if cells.dtype == object:
                cells = np.where(frame.isna().to_numpy(), np.nan, cells)
            is_pivot = frame.index.name is not None and frame.columns.name is not None
        else:
            frame = eager(frame)
            cells, rows, is_pivot = frame.to_numpy(), list(range(len(frame))), False
        columns = list(frame.columns)
        if not is_pivot and _is_default(rows) and _begins_with_labels(cells, columns):
            return Chart(cells[:, 1:], cells[:, 0].tolist(), columns[1:], False)
        return Chart(cells, rows, columns, is_pivot)

    @property
    def is_labelled(self) -> bool:
        """Whether the labels show that rows and columns both stand for vertices."""
        shared = _texts(self.rows) & _texts(self.columns)
        return self.is_pivot or (bool(shared) and not _is_default(self.rows))

    def aligned(self, labels: Sequence[Hashable] | None) -> Alignment:
        """Say which vertex each row and each column stands for."""
        rows, columns = self.rows, self.columns
        is_square = len(rows) == len(columns)
        is_renumbering = is_square and isinstance(labels, range) and len(labels) == len(rows)
        selects = self.is_labelled and (self.is_pivot or not is_renumbering)
        if labels is not None and selects and _texts(labels) >= _texts(rows + columns):
            is_moved = list(map(str, labels[: len(rows)])) != list(map(str, rows))
            note = "rows and columns are matched to the labels by name"
            return self._by_name(labels, [note] if is_moved else [])
        if is_square and len(_texts(rows) & _texts(columns)) == len(rows):
            named = Alignment.in_order(
                len(rows), checked_labels(rows) if labels is None else labels
            )
            return named._replace(columns=self._by_name(rows, []).columns)
        if is_square and labels is not None:
            note = "rows and columns have different labels, and are taken in order"
            return Alignment.in_order(len(rows), labels)._replace(notes=[note] * self.is_labelled)
        if is_square and not self.is_labelled and _is_default(rows) != _is_default(columns):
            labels = checked_labels(columns if _is_default(rows) else rows)
            return Alignment.in_order(len(rows), labels)
        if labels is not None or not self.is_labelled or (is_square and not self.is_pivot):
            raise InputError("the DataFrame's rows and columns must have the same labels")
        known = _texts(rows)
        labels = checked_labels(rows + [name for name in columns if str(name) not in known])
        return self._by_name(labels, ["rows and columns have different labels; each is a vertex"])

    def _by_name(self, labels: Sequence[Hashable], notes: list[str]) -> Alignment:
        index = {str(name): at for at, name in enumerate(labels)}
        rows, columns = (
            np.array([index[str(name)] for name in checked_labels(axis)], dtype=np.int64)
            for axis in (self.rows, self.columns)
        )
        return Alignment(labels, rows, columns, notes)

    def without_totals(self) -> Chart:
        """Drop the sums that ``margins=True`` adds. The cells must be numbers."""
        cells, rows, columns, is_pivot = self
        body = cells
        if len(rows) > 1 and _is_total(rows[-1], cells):
            body, rows = body[:-1], rows[:-1]
        if len(columns) > 1 and _is_total(columns[-1], cells.T):
            body, columns = body[:, :-1], columns[:-1]
        return Chart(body, rows, columns, is_pivot)


def _texts(labels: Sequence[Hashable]) -> set[str]:
    # A table that was read from a file has text for column names even if they are numbers.
    return set(map(str, labels))


def _is_default(labels: list[Any]) -> bool:
    return all(isinstance(label, int) and label == at for at, label in enumerate(labels))


def _begins_with_labels(cells: NDArray[Any], columns: list[Any]) -> bool:
    if not cells.size or _is_default(columns) or any(isinstance(c, str) for c in cells[0, 1:]):
        return False
    first, others = _texts(cells[:, 0].tolist()), _texts(columns[1:])
    if len(columns) == len(cells) + 1 and first == others:
        return True
    return all(isinstance(cell, str) for cell in cells[:, 0]) and bool(first & others)


def _is_total(label: Hashable, cells: NDArray[Any]) -> bool:
    """Tell whether the last row, which has this `label`, is the sum of the others."""
    if str(label).casefold() not in _TOTALS:
        return False
    numbers = np.nan_to_num(cells)
    return bool(np.allclose(numbers[:-1].sum(axis=0), numbers[-1]))
