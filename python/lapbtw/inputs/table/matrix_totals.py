"""Which rows and columns of a matrix are sums of the others, and no vertices."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.table.cells import is_blank, is_like_total, is_total
from lapbtw.inputs.table.columns import simplified
from lapbtw.inputs.table.grid import amount, is_hollow
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note

TOTAL_TOLERANCE = 0.005
"""By what share a total may differ from the sum of the cells, which may be rounded for show."""

_ROUND_OFF = 1e-9
"""The share of the largest cell that is allowed besides, for signed cells that cancel."""

_FIGURE = re.compile(r"\b(sums|ratio|share|percent(age)?|pct|mean|average|avg)\b|%", re.IGNORECASE)


def without_totals(table: Table) -> Table:
    """Return a matrix of texts or of numbers without the lines that add up the others.

    In a file, a name such as ``Total`` is enough. In a frame, the line must add up too,
    and one that adds up under another name stays a vertex, with a warning.
    """
    rows, columns = _Lines(table, "row"), _Lines(table, "column")
    has_both = rows.ends_in_grand_total() and columns.adds_up(-1)
    if has_both and not table.is_text and not is_like_total(rows.names[-1]):
        cause = f"{quote(rows.labels[-1])} is a vertex, though its row and column add up the others"
        table = table.noting(Note.warning(f"{cause}; if they are totals, name them 'Total'"))
        has_both = False
    is_plain = rows.names == columns.names and not any(map(is_total, rows.names))
    if table.is_text and is_plain and not has_both:
        return table
    for noun in ("row", "column"):
        if has_both:
            table = _Lines(table, noun).without(-1)
        while (at := (lines := _Lines(table, noun)).find_total()) is not None:
            table = lines.without(at)
    return table


def with_figures_doubted(table: Table) -> Table:
    """Refuse a matrix that has lines of sums or ratios left after `without_totals`.

    A frame's line that has only the name of one stays a vertex, with a warning.
    """
    for lines in (_Lines(table, "column"), _Lines(table, "row")):
        across = set(map(simplified, lines.across))
        lone = {name for name in lines.names if simplified(name) not in across}
        named = [at for at, name in enumerate(lines.names) if name in lone and _is_figure(name)]
        totals = [at for at, name in enumerate(lines.names) if is_like_total(name)]
        words = [at for at, name in enumerate(lines.names) if name in lone and not name.isdecimal()]
        if found := lines.running_totals([*words, *totals]) or (named if table.is_text else []):
            cause = f"the {lines.noun} {quote(lines.labels[found[0]])} seems to hold figures"
            raise table.blame_heading(f"{cause} about the others; remove such rows and columns")
        if not table.is_text and (found := named or list(filterfalse(lines.is_loopless, totals))):
            cause = f"{quote(lines.labels[found[0]])} is a vertex, as it is no sum of the others"
            return table.noting(Note.warning(f"{cause}; if it holds figures about them, drop it"))
    return table


def _is_figure(name: str) -> bool:
    return is_like_total(name) or bool(_FIGURE.search(name.replace("_", " ")))


class _Lines:
    """The rows of a matrix, or its columns, as `noun` says."""

    def __init__(self, table: Table, noun: str) -> None:
        self.table, self.noun = table, noun
        self.cells = table.cells if noun == "row" else table.cells.T
        self.labels = table.row_labels if noun == "row" else table.names
        self.names = list(map(str, self.labels))
        self.across = list(map(str, table.names if noun == "row" else table.row_labels))
        # Fewer lines than these add up by chance too often for their sums to be evidence.
        self.least_lines = 3 if table.is_text and any(self.names) else 4

    def ends_in_grand_total(self) -> bool:
        """Tell whether the last line adds up to a sum in the corner, whatever it is called."""
        if min(self.cells.shape) < self.least_lines:
            return False
        # A frame's line that only has a number is a vertex.
        is_named = isinstance(self.labels[-1], str) and self.names[-1] == self.across[-1]
        has_sum = not is_hollow(str(self.cells[-1, -1]))
        return (self.table.is_text or is_named) and has_sum and self.adds_up(-1)

    def is_loopless(self, at: int) -> bool:
        """Tell whether a line has 0 where it meets its namesake, and a margin has a grand total."""
        name = self.names[at]
        return name in self.across and bool(self.cells[at, self.across.index(name)] == 0)

    def find_total(self) -> int | None:
        """Return the last line or the first, if its name says that it holds sums."""
        last = len(self.cells) - 1
        return next(filter(self._is_headed_total, (last, 0)), None) if last > 0 else None

    def adds_up(self, at: int) -> bool:
        """Tell whether a line holds the sums of the others. Its last cell may be blank."""
        if not self.across:
            return False
        corner = self.cells.item(at, -1)
        has_gap = len(self.across) > 1 and (corner == "" or is_blank(corner))
        cells = self.cells[:, :-1] if has_gap else self.cells
        # Most lines fail at their first cell, which spares parsing the whole matrix.
        for part in (cells[:, :1], cells):
            try:
                values = self._amounts(part)
            except InputError:
                return False
            with np.errstate(over="ignore", invalid="ignore"):
                slack = TOTAL_TOLERANCE * abs(values[at]) + _ROUND_OFF * abs(values).max(axis=0)
                if not (abs(values.sum(axis=0) - 2 * values[at]) <= slack).all():
                    return False
        return not self.table.is_text or bool((values[at] > 0).any())

    def running_totals(self, candidates: list[int]) -> list[int]:
        """Return those `candidates` that add up the lines before them, beyond what chance does."""
        try:
            values = self._amounts(self.cells[: max(candidates, default=-1) + 1])
        except InputError:
            return []
        with np.errstate(over="ignore", invalid="ignore"):
            sums, terms = values.cumsum(axis=0), (values != 0).cumsum(axis=0)
            return [
                at
                for at in candidates
                if at > 1
                and (terms[at - 1] > 1).sum() > 1
                and np.allclose(sums[at - 1], values[at], rtol=TOTAL_TOLERANCE, atol=0)
            ]

    def without(self, at: int) -> Table:
        """Return the table without a line of totals, and with a note on it."""
        at %= len(self.cells)
        name = f" {quote(self.labels[at])}" if self.names[at] else ""
        table = self.table.noting(f"the {self.noun} of totals{name} is skipped")
        cells, labels = np.delete(self.cells, at, 0), [*self.labels[:at], *self.labels[at + 1 :]]
        if self.noun == "column":
            return replace(table, columns=cells, names=labels)
        lines = table.lines and [*table.lines[:at], *table.lines[at + 1 :]]
        return replace(table, columns=cells.T, row_labels=labels, lines=lines)

    def _is_headed_total(self, at: int) -> bool:
        """Tell whether a line's name says that it holds sums. A vague one must be borne out."""
        name, across, least = self.names[at], self.across, self.least_lines
        if not self.table.is_text:
            if is_total(name) or name.casefold() == "all":
                return (at > 0 or len(self.cells) >= least) and self.adds_up(at)
        elif name == "(blank)":  # Excel's sums over the empty rows of a pivot table's source.
            return not any(self.cells[at])
        elif is_total(name):
            is_vertex = name in across and is_hollow(self.cells[at, across.index(name)])
            return not is_vertex or self.adds_up(at)
        is_extra = any(self.names) and name not in across and len(self.cells) >= least
        is_vague = name in ("", "All", "In", "Out") or "total" in name.lower()
        return is_extra and is_vague and self.adds_up(at)

    def _amounts(self, cells: NDArray[Any]) -> NDArray[Any]:
        """Return what each cell adds to a total, as floats."""
        if not self.table.is_text:
            return np.where(cells == cells, cells, 0.0)
        of_text = {cell: amount(cell, self.table.delimiter) for cell in set(cells.flat)}
        return np.array([of_text[cell] for cell in cells.flat]).reshape(cells.shape)
