"""The one form in which the cells of files, workbooks, frames and records are read."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.table.cells import is_blank, is_number, is_real

Column: TypeAlias = Sequence[Any] | NDArray[Any]
"""A column's cells: a file's texts, Python objects, or a NumPy array of numbers."""


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length. A blank cell is ``""`` in a file's table, and else None or NaN."""

    columns: Sequence[Column] | NDArray[Any]
    names: Sequence[Any] = ()
    """The heading of each column. Empty if the table has no header."""
    row_labels: Sequence[Any] = ()
    """The label of each row, such as a frame's index. Empty if the rows have none."""
    lines: Sequence[int] | None = None
    """The line of each row in a file, whose cells are all text. None for Python objects."""
    heading_line: int | None = None
    """The line of the file on which the table begins."""
    delimiter: str | None = None
    """What separated a file's cells, which hints at its decimal mark. None is white space."""
    notes: Sequence[str] = ()
    """What was skipped or assumed on the way to these cells."""
    corner: str = ""
    """The text above the labels of the rows, or the name of a frame's index."""
    titles: Sequence[str] = ()
    """The texts above and beside the table in a file, or the names of a frame's two axes."""
    is_pivot: bool = False
    """Whether rows and columns are known to list only the labels that occur on them."""

    @classmethod
    def of_records(cls, records: Sequence[Mapping[Any, Any]]) -> Self:
        """Return the table with a row for each record, and a column for each key of any."""
        names = list({name: None for record in records for name in record})
        return cls([[record.get(name) for record in records] for name in names], names)

    @property
    def is_text(self) -> bool:
        """Whether the cells are a file's text, in which numbers have yet to be recognised."""
        return self.lines is not None

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.columns[0]) if self.width else 0

    @property
    def cells(self) -> NDArray[Any]:
        """The cells by row and column. A matrix holds its columns as one array, and shares it."""
        return np.asarray(self.columns).T

    def name(self, column: int) -> Hashable:
        """Return the heading of a column, or ``""`` if it has none."""
        return self.names[column] if column < len(self.names) else ""

    def listed(self, columns: Sequence[int]) -> str:
        """Return the columns as a message lists them: by heading, or else by number from 1."""
        return ", ".join(quote(at + 1 if self.name(at) == "" else self.name(at)) for at in columns)

    def blanks(self, column: int) -> NDArray[np.bool_]:
        """Return which cells of a column are blank."""
        cells = self.columns[column]
        if isinstance(cells, np.ndarray) and cells.dtype != object:
            return np.asarray(cells != cells)
        if self.is_text:
            return np.asarray(np.array(cells, dtype=object) == "")
        return np.fromiter(map(is_blank, cells), np.bool_, len(cells))

    def is_numeric(self, column: int) -> bool:
        """Tell whether a column has numbers, and nothing else but blanks."""
        cells, is_numeral = self.columns[column], is_number if self.is_text else is_real
        if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
            return not self.blanks(column).all()
        filled = filter(None, cells) if self.is_text else filterfalse(is_blank, cells)
        are_numbers = all(map(is_numeral, filled))
        return are_numbers and not self.blanks(column).all()

    def texts(self, count: int | None = None) -> list[list[str]]:
        """Return the first `count` rows, or all, as a file would have them."""
        rows = zip(*(column[:count] for column in self.columns), strict=True)
        return [["" if is_blank(cell) else str(cell) for cell in row] for row in rows]

    def noting(self, *notes: str) -> Self:
        """Return the table with further notes."""
        return replace(self, notes=(*self.notes, *notes))

    def without_rows(self, rows: Sequence[int] | NDArray[np.intp], note: str) -> Self:
        """Return the table without the rows at these indices, and with a `note` on why."""
        kept = np.delete(np.arange(self.height), rows)

        def taken(cells: Column) -> Any:
            if isinstance(cells, np.ndarray):
                return cells[kept]
            return [cells[at] for at in kept.tolist()] if len(cells) else cells

        return replace(
            self,
            columns=list(map(taken, self.columns)),
            row_labels=taken(self.row_labels),
            lines=self.lines and taken(self.lines),
            notes=(*self.notes, note),
        )

    def blame(self, row: int, cause: str, column: int | None = None) -> InputError:
        """Return an error that names a row by its line or its label, and perhaps a column."""
        places = [] if column is None else [f"column {self.listed([column])}"]
        if self.lines is None:
            places.insert(0, f"row {quote(self.row_labels[row] if self.row_labels else row)}")
        cause = f"{', '.join(places)}: {cause}" if places else cause
        return InputError(cause, line=self.lines[row] if self.lines else None)

    def blame_heading(self, cause: str) -> InputError:
        """Return an error about the table as a whole, which names the line where it begins."""
        return InputError(cause, line=self.heading_line)
