"""Which rows of a table of edges are sums of the others, and no edges."""

from __future__ import annotations

import math
from collections import Counter
from functools import cached_property

import numpy as np

from lapbtw.errors import counted, quote
from lapbtw.inputs.table.cells import is_number, is_real, is_total
from lapbtw.inputs.table.edge_table import EdgeColumns
from lapbtw.inputs.table.matrix_totals import TOTAL_TOLERANCE
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note


class EdgeRows:
    """Tests of single rows, which are texts and may differ in length."""

    def __init__(self, rows: list[list[str]], columns: EdgeColumns) -> None:
        self.rows, self.columns = rows, columns

    def is_headed_total(self, at: int) -> bool:
        """Tell whether a row begins with a word for a total that is no vertex in another row."""
        row = list(filter(None, self.rows[at])) or [""]
        return is_total(row[0]) and self.mentions[row[0]] <= row.count(row[0])

    def is_subtotal(self, at: int) -> bool:
        """Tell whether a row is like ``saw Total,,9``."""
        u, v = self.ends(at)
        return not (u and v) and any(map(is_total, (u or v).split())) and self.has_weight(at)

    def subtotals(self, end: int) -> list[int]:
        """Return the rows of subtotals among those before `end`."""
        rows, width = enumerate(self.rows[:end]), self.columns.width
        with_gaps = [at for at, row in rows if len(row) != width or not all(row)]
        return list(filter(self.is_subtotal, with_gaps))

    def has_weight(self, at: int) -> bool:
        """Tell whether a row has a number in the column of weights."""
        return self.columns.weight is not None and is_number(self._cell(at, self.columns.weight))

    def ends(self, at: int) -> tuple[str, str]:
        """Return a row's source and target, which may be empty."""
        return self._cell(at, self.columns.source), self._cell(at, self.columns.target)

    @cached_property
    def mentions(self) -> Counter[str]:
        """How often each text is an end."""
        ends = (self.columns.source, self.columns.target)
        return Counter(row[column] for column in ends for row in self.rows if column < len(row))

    def _cell(self, at: int, column: int) -> str:
        return "".join(self.rows[at][column : column + 1])


def subtotals_note(count: int) -> str:
    """Return the note on rows of subtotals."""
    return f"{counted(count, 'row')} of subtotals skipped"


def without_total_rows(table: Table, columns: EdgeColumns) -> Table:
    """Return a frame's edges without subtotals, and without a closing total.

    A frame has no footer, so a last row with both ends or none is a total only if it adds up.
    """
    if table.height < 2 or not _may_have_totals(table, columns):
        return table
    rows, last = EdgeRows(table.texts(), columns), table.height - 1
    subtotals = rows.subtotals(last)
    if _ends_in_total(table, rows, subtotals):
        note = f"the last row, {quote(' '.join(filter(None, rows.rows[last])))}, is skipped"
        if all(ends := rows.ends(last)) and not all(map(is_total, ends)):
            note = Note.warning(f"{note} as a total; if it is an edge, move it up")
        table = table.without_rows([last], note)
    return table.without_rows(subtotals, subtotals_note(len(subtotals))) if subtotals else table


def _ends_in_total(table: Table, rows: EdgeRows, subtotals: list[int]) -> bool:
    """Tell whether a frame's last row is a total, and no edge."""
    columns, last = rows.columns, table.height - 1
    ends = rows.ends(last)
    if ends.count("") == 1:
        return rows.is_headed_total(last) or rows.is_subtotal(last)
    if all(ends):
        edges = set(range(last)).difference(subtotals)
        is_named = is_total(rows.rows[last][min(columns.source, columns.target)])
        # One summand equals the next weight by chance too often to be evidence.
        if (
            not is_named
            or len(edges) < 2
            or any(end in ends for at in edges for end in rows.ends(at))
        ):
            return False
    return _adds_up(table, columns.weight, subtotals)


def _may_have_totals(table: Table, columns: EdgeColumns) -> bool:
    """Tell quickly whether an end is blank, or the last row has a word for a total."""
    ends = (columns.source, columns.target)
    lists = [cells for cells in (table.columns[at] for at in ends) if isinstance(cells, list)]
    has_empty_text = any(isinstance(cell, str) and not cell for cells in lists for cell in cells)
    has_blank_end = has_empty_text or any(table.blanks(at).any() for at in ends)
    return has_blank_end or any(is_total(str(cells[-1])) for cells in table.columns)


def _adds_up(table: Table, column: int | None, subtotals: list[int]) -> bool:
    """Tell whether the last cell of a column is the sum of the others, `subtotals` aside."""
    if column is None or not all(map(is_real, table.columns[column])):
        return False
    *parts, total = np.delete(np.array(table.columns[column], dtype=object), subtotals).tolist()
    try:
        return math.isclose(sum(map(float, parts)), total, rel_tol=TOTAL_TOLERANCE)
    except (OverflowError, ValueError):
        return False
