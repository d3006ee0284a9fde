"""The numbers in a table, and the labels of their rows and columns."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.dataset.values import numeric_columns
from lapbtw.inputs.table.alignment import key_of
from lapbtw.inputs.table.cells import is_blank, is_number, is_total, typed
from lapbtw.inputs.table.labels import plain
from lapbtw.inputs.table.table import Table
from lapbtw.problem.limits import check_size
from lapbtw.problem.notes import Note

_IDENTIFIER = re.compile(r"|unnamed: 0|#|index|name|label|sample|n[or]\.?|(.*[\W_])?id", re.I)
"""Headings under which whole numbers name the rows."""

_MIN_COUNTED_ROWS = 5
"""The fewest rows for which a first column that counts them is unlikely to be a measurement."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """A table, and the block of numbers in it. Its labels, texts and totals are outside that."""

    table: Table
    """All cells. Its `row_labels` are those of the block, whichever column they came from."""
    values: NDArray[np.float64]
    """The block, with NaN for a missing value. Its rows are the first rows of `table`."""
    columns: NDArray[np.intp]
    """The column of `table` that each column of `values` is."""
    kind: str | None = None
    """What the numbers are, if the form of the input tells."""

    @staticmethod
    def of(table: Table, decimal: str | None = None, categories: Collection[int] = ()) -> Dataset:
        """Find the numbers, or raise `InputError`. The columns `categories` count as text."""
        if not table.height:
            raise InputError("the table is empty")
        skipped = {*categories, *(at for at in range(table.width) if _is_spacer(table, at))}
        has_label_column = not table.row_labels and _begins_with_labels(table)
        if has_label_column:
            skipped.add(0)
            table = _labelled_by_first_column(table)
        numeric = numeric_columns(table, skipped, decimal)
        if not numeric:
            raise table.blame_heading("the table has no column of numbers")
        texts = [at for at in range(has_label_column, table.width) if at not in numeric]
        if not table.row_labels:
            table = _labelled_by_any(table, texts)
        if texts:
            count = counted(len(texts), "column")
            table = table.noting(f"the distances leave out {count} of text: {table.listed(texts)}")
        values = np.column_stack(list(numeric.values()))
        return Dataset(table, values, np.array(list(numeric)))._without_totals()

    @staticmethod
    def of_array(values: NDArray[np.float64], kind: str | None = None) -> Dataset:
        """Return a matrix without labels, or the square of a condensed vector of distances."""
        if values.ndim == 1:
            return Dataset.of_array(_square_of(values), "distances")
        if values.ndim != 2:
            raise InputError(f"expected a table, not an array of {values.ndim} dimensions")
        if not values.size:
            raise InputError("the table is empty")
        return Dataset(Table(values.T), values, np.arange(values.shape[1]), kind)

    @property
    def row_labels(self) -> Sequence[Hashable]:
        """The label of each row of `values`. It is empty if they have none."""
        return self.table.row_labels[: len(self.values)]

    @property
    def column_labels(self) -> Sequence[Hashable]:
        """The label of each column of `values`. It is empty if they have none."""
        if not self.table.names:
            return ()
        names = [self.table.names[at] for at in self.columns]
        return typed(names) if self.table.is_text else names

    def noting(self, *notes: str) -> Dataset:
        """Return the dataset with further notes."""
        return replace(self, table=self.table.noting(*notes))

    def row_name(self, row: int) -> str:
        """Return a row of `values` as a message names it."""
        return f"row {self._name(self.row_labels[row] if self.row_labels else None, row)}"

    def column_name(self, column: int) -> str:
        """Return a column of `values` as a message names it."""
        at = int(self.columns[column])
        return f"column {self._name(self.table.names[at] if self.table.names else None, at)}"

    def first_cell(self, is_chosen: NDArray[np.bool_]) -> str:
        """Return the first of some cells of `values` as a message names it."""
        row, column = divmod(int(is_chosen.argmax()), is_chosen.shape[1])
        return f"{self.row_name(row)}, {self.column_name(column)}"

    def refuse(self, is_bad: NDArray[np.bool_], cause: str) -> None:
        """Raise an `InputError` that names the first bad cell of `values`, if there is one."""
        if is_bad.any():
            lines, row = self.table.lines, int(is_bad.any(axis=1).argmax())
            raise InputError(
                f"{self.first_cell(is_bad)}: {cause}", line=lines[row] if lines else None
            )

    def _name(self, label: object, index: int) -> str:
        """Return a label, or else a number: from 1 in a file, and from 0 in Python."""
        return str(index + self.table.is_text) if label in (None, "") else quote(label)

    def _without_totals(self) -> Dataset:
        """Leave out a last row and a last column that are headed as sums, and are."""
        found = self
        if _ends_in_total(found.row_labels, found.values):
            found = replace(found, values=found.values[:-1])
            found = found.noting("the last row holds totals, and stays last")
        if _ends_in_total(found.column_labels, found.values.T):
            found = replace(found, values=found.values[:, :-1], columns=found.columns[:-1])
            found = found.noting("the last column holds totals, and stays last")
        return found


def _is_spacer(table: Table, column: int) -> bool:
    """Tell whether a column is blank, heading and all, in a table that has headings."""
    return bool(table.names) and str(table.name(column)) == "" and bool(table.blanks(column).all())


def _ends_in_total(labels: Sequence[Hashable], rows: NDArray[np.float64]) -> bool:
    if len(labels) < 3 or not (is_total(str(labels[-1])) or labels[-1] == "All"):
        return False
    return np.allclose(np.nansum(rows[:-1], axis=0), np.nan_to_num(rows[-1]), rtol=0.01)


def _begins_with_labels(table: Table) -> bool:
    """Tell whether the first column names the rows: by text, or by numbers that identify them."""
    if table.width < 2:
        return False
    cells = ["" if is_blank(cell) else str(cell) for cell in table.columns[0]]
    is_distinct = len(set(cells)) == len(cells)
    if table.names and str(table.name(0)) == "" and is_distinct:
        return True
    if not table.is_numeric(0) and 2 * sum(map(is_number, cells)) <= sum(map(bool, cells)):
        return any(cells) and 2 * len(set(cells)) > len(cells)
    if not isinstance(table.name(0), str) or not table.names or not is_distinct:
        return False
    counts = [list(map(str, range(first, first + len(cells)))) for first in (0, 1)]
    return (
        bool(_IDENTIFIER.fullmatch(str(table.name(0))))
        or (len(cells) >= _MIN_COUNTED_ROWS and cells in counts)
        or set(map(key_of, cells)) == {key_of(str(name)) for name in table.names[1:]}
    )


def _labelled_by_first_column(table: Table) -> Table:
    cells: Any = table.columns[0]
    labels = typed(cells) if table.is_text else tuple(map(plain, cells))
    heading = str(table.name(0))
    if table.is_numeric(0) and heading:
        note = f"the numbers in column {quote(heading)} are taken as the labels of the rows"
        table = table.noting(note if _IDENTIFIER.fullmatch(heading) else Note.warning(note))
    return replace(table, row_labels=labels)


def _labelled_by_any(table: Table, texts: list[int]) -> Table:
    """Label the rows by the first of the columns `texts` that tells them all apart, if one does."""
    for at in texts:
        cells = table.columns[at]
        if all(isinstance(cell, str) and cell for cell in cells) and len(set(cells)) == len(cells):
            return replace(table, row_labels=tuple(map(plain, cells)))
    return table


def is_condensed(length: int) -> bool:
    """Tell whether `length` is the number of pairs among some number of items."""
    return length > 0 and math.isqrt(8 * length + 1) ** 2 == 8 * length + 1


def _square_of(condensed: NDArray[np.float64]) -> NDArray[np.float64]:
    from scipy.spatial.distance import squareform

    if not is_condensed(len(condensed)):
        raise InputError(
            f"a vector of distances has n(n - 1)/2 entries for n items, but this has "
            f"{len(condensed):,}; give the values of one feature as a column"
        )
    check_size(math.isqrt(2 * len(condensed)) + 1, len(condensed))
    return np.asarray(squareform(condensed, checks=False))
