"""The cells of a matrix, without its labels: numbers, marks and blanks."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, compress

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.matrix_notes import LARGER_KEPT, WARNING
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.cells import is_number, is_total, numbers
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.problem.graph import Graph

_ONE_DIRECTION = (
    f"{WARNING}only the larger direction of a pair counts; "
    "if the two add up, as flows do, write From/To in the corner or above the table"
)

_BLANK = re.compile(r"|[$€£]? *[-\u2010-\u2015\u2212]+ *€?|[.·]|false|falsch|faux|no|n", re.I)
_MISSING = re.compile(r"nan|na|n/a|<na>|null|none", re.IGNORECASE)
_MARK = re.compile(r"[x*•●■✓✔√\u00d7✗]|true|wahr|vrai|yes|y", re.IGNORECASE)
_ZERO = re.compile(r"[$€£-]? *0([.,]0*)?(e[+-]?0+)? *[€%]?", re.IGNORECASE)

_FROM_TO = re.compile(
    r"\b(from\W*(rows?\W*)?to|to\W*from|origin\W*dest\w*|von\W*nach)\b|^(from|von)\W*$", re.I
)

TOTAL_TOLERANCE = 0.005
"""How far a total may be from the sum of the cells, which may be rounded for show."""


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Tell whether `cell` may stand in a matrix."""
    return is_number(cell) or is_crossed_out(cell)


def is_hollow(cell: str) -> bool:
    """Tell whether `cell` says that there is no edge."""
    return any(pattern.fullmatch(cell) for pattern in (_BLANK, _ZERO, _MISSING))


def is_crossed_out(cell: str) -> bool:
    """Tell whether `cell` is what people write on a diagonal: nothing, or a mark."""
    return is_hollow(cell) or bool(_MARK.fullmatch(cell))


def says_from_to(cell: str) -> bool:
    """Tell whether a corner or a title is that of a from-to chart."""
    return bool(_FROM_TO.search(cell.replace("_", " ")))


@dataclass(frozen=True)
class Grid:
    """Rows of equal length, with the names that the sheet gives to rows and columns, or ``""``."""

    sheet: Sheet
    cells: Sequence[Sequence[str]]
    lines: list[int]
    row_names: list[str]
    column_names: list[str]
    notes: tuple[str, ...] = ()

    @property
    def is_square(self) -> bool:
        """Whether there are as many rows as columns."""
        return len(self.row_names) == len(self.column_names)

    @property
    def diagonal(self) -> list[str]:
        """The cells from the top left corner down."""
        return [row[at] for at, row in enumerate(self.cells) if at < len(row)]

    @property
    def is_symmetric(self) -> bool:
        """Whether the rows are the columns, cell for cell."""
        return list(map(tuple, self.cells)) == self._transposed().cells

    @property
    def has_hollow_diagonal(self) -> bool:
        """Whether the diagonal says that no vertex is joined to itself."""
        return all(map(is_crossed_out, self.diagonal))

    @property
    def may_be_shifted(self) -> bool:
        """Whether this is a triangle with values on its diagonal, which may belong next to it."""
        upper = any(any(row[at + 1 :]) for at, row in enumerate(self.cells))
        lower = any(any(row[:at]) for at, row in enumerate(self.cells))
        return not ((upper and lower) or self.has_hollow_diagonal or len(set(self.diagonal)) == 1)

    def without_totals(self) -> Grid:
        """Return the grid without the rows and columns that add up the others."""
        grid, has_both = self, self._ends_in_grand_total()
        is_plain = self.row_names == self.column_names and not any(map(is_total, self.row_names))
        if is_plain and not has_both:
            return self
        for noun in ("row", "column"):
            if has_both:
                grid = grid._without_row(len(grid.cells) - 1, noun)
            while (at := grid._row_of_totals()) is not None:
                grid = grid._without_row(at, noun)
            grid = grid._transposed()
        return grid

    def graph(
        self,
        labels: Sequence[Hashable],
        rows: Sequence[int],
        options: ReadOptions,
        *,
        is_chart: bool = False,
    ) -> Graph:
        """Return the graph. Each row is of the vertex in `rows`; the columns are the first ones."""
        at, columns, cells = self._entries(keeps_zeros=options.values == "distances")
        places = np.column_stack([np.array(rows, dtype=np.int64)[at], columns])
        is_diagonal = places[:, 0] == places[:, 1]
        is_missing = _where(cells, _MISSING.fullmatch)
        kept = np.flatnonzero(~is_missing & (~is_diagonal | _where(cells, is_number)))

        def blame(index: int, cause: str) -> InputError:
            return InputError(cause, line=self.lines[at[kept[index]]])

        cells = _without_marks([cells[index] for index in kept.tolist()])
        values = numbers(cells, self.sheet.delimiter, options.decimal, blame, "the value")
        notes = [*self.sheet.notes, *self.notes]
        if missing := int((is_missing & ~is_diagonal).sum()):
            notes.append(f"{counted(missing, 'missing value')} (NaN) taken as blank")
        graph = matrix_graph(
            labels, places[kept], values, blame, options, notes, dense=True, is_chart=is_chart
        )
        if not is_chart and any(note.endswith(LARGER_KEPT) for note in graph.notes):
            return replace(graph, notes=(*graph.notes, _ONE_DIRECTION))
        return graph

    def _entries(
        self, *, keeps_zeros: bool
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], list[str]]:
        """Return the row, the column and the text of each cell that is not blank."""
        cells = list(chain.from_iterable(self.cells))
        is_filled = _where(cells, lambda c: (keeps_zeros or c != "0") and not _BLANK.fullmatch(c))
        rows, columns = np.divmod(np.flatnonzero(is_filled), len(self.column_names))
        return rows, columns, list(compress(cells, is_filled.tobytes()))

    def _transposed(self) -> Grid:
        cells = list(zip(*self.cells, strict=True))
        return replace(self, cells=cells, row_names=self.column_names, column_names=self.row_names)

    def _ends_in_grand_total(self) -> bool:
        """Tell whether the last row and column both add up, which shows totals by any name."""
        least = 3 if any(self.row_names) else 4
        if min(len(self.row_names), len(self.column_names)) < least:
            return False
        has_sum = not is_hollow(self.cells[-1][-1])
        return has_sum and self._adds_up(-1) and self._transposed()._adds_up(-1)

    def _without_row(self, at: int, noun: str) -> Grid:
        """Drop a row of totals, which is a column if `noun` says that the grid is transposed."""
        name = f" {quote(self.row_names[at])}" if self.row_names[at] else ""
        return replace(
            self,
            cells=[*self.cells[:at], *self.cells[at + 1 :]],
            lines=self.lines[:at] + self.lines[at + 1 :] if noun == "row" else self.lines,
            row_names=self.row_names[:at] + self.row_names[at + 1 :],
            notes=(*self.notes, f"the {noun} of totals{name} is skipped"),
        )

    def _row_of_totals(self) -> int | None:
        last = len(self.cells) - 1
        return next(filter(self._is_headed_total, (last, 0)), None) if last > 0 else None

    def _is_headed_total(self, at: int) -> bool:
        """Tell whether a row's name says that it holds sums. A vague one must be borne out."""
        name, columns = self.row_names[at], self.column_names
        if name == "(blank)":  # Excel's sums over the empty rows of a pivot table's source.
            return not any(self.cells[at])
        if is_total(name):
            is_vertex = name in columns and is_hollow(self.cells[at][columns.index(name)])
            return not is_vertex or self._adds_up(at)
        is_extra = any(self.row_names) and name not in columns and len(self.cells) > 2
        is_vague = name in ("", "All", "In", "Out") or "total" in name.lower()
        return is_extra and is_vague and self._adds_up(at)

    def _adds_up(self, at: int) -> bool:
        """Tell whether a row holds the sums of the others. Its last cell may be blank."""
        total, is_seen = self.cells[at], False
        for column, cell in enumerate(total):
            if not cell and column == len(total) - 1:
                continue
            try:
                values = [self._amount(row[column]) for row in self.cells]
            except InputError:
                return False
            if abs(sum(values) - 2 * values[at]) > TOTAL_TOLERANCE * abs(values[at]):
                return False
            is_seen |= values[at] > 0
        return is_seen

    def _amount(self, cell: str) -> float:
        if is_hollow(cell) or not is_number(cell):
            return float(bool(_MARK.fullmatch(cell)))
        is_comma = self.sheet.delimiter == ";" or re.search(r",(\d\d?|\d{4,})\D*$", cell)
        mark = "," if is_comma and not re.search(r"\.(\d\d?|\d{4,})\D*$", cell) else "."
        return float(numbers([cell], None, mark, lambda _, cause: InputError(cause))[0])


def _where(cells: list[str], test: Callable[[str], object]) -> NDArray[np.bool_]:
    """Return which cells pass a test, trying each text once."""
    passed = set(filter(test, set(cells)))
    return np.frombuffer(bytes(map(passed.__contains__, cells)), dtype=np.bool_)


def _without_marks(cells: list[str]) -> list[str]:
    """Return marks as ones, unless they are mixed with numbers. Beside a tick, a cross is 0."""
    distinct = set(cells)
    if not all(cell == "1" or is_crossed_out(cell) for cell in distinct):
        return cells
    crosses = set("xX\u00d7✗") if distinct & set("✓✔√") else set()
    digits = {cell: "0" if is_hollow(cell) or cell in crosses else "1" for cell in distinct}
    return [digits[cell] for cell in cells]


def padded(rows: list[list[str]], size: int, sheet: Sheet) -> list[list[str]] | None:
    """Return `rows` with `size` cells each, or None if nothing shows which ones a row lacks."""
    lengths, count = list(map(len, rows)), len(rows)
    if max(lengths, default=0) > size:
        return None
    if sheet.width is None and count > 1 and all(map(all, rows)):
        if lengths in ([size - at - lack for at in range(count)] for lack in (0, 1)):
            return [[""] * (size - len(row)) + row for row in rows]
        if sheet.delimiter is None and count == size and set(lengths) == {size - 1}:
            return [[*row[:at], "", *row[at:]] for at, row in enumerate(rows)]
    is_lower = lengths in ([at + has for at in range(count)] for has in (0, 1))
    if sheet.delimiter is None and not is_lower and set(lengths) != {size}:
        return None
    return [row + [""] * (size - len(row)) for row in rows]
