"""Telling tables of features, presence or coordinates from graphs, whose shape they share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lapbtw.errors import option, quote
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import WEIGHT, find_ends, find_paired_ends, simplified
from lapbtw.inputs.table.ends import (
    Ends,
    are_twins,
    end_columns,
    has_names,
    is_guess,
    seriate_instead,
)
from lapbtw.inputs.table.grid import ROW_AXIS, is_chart, is_hollow
from lapbtw.inputs.table.readings import Doubt
from lapbtw.inputs.table.table import Column, Table
from lapbtw.problem.notes import Note

MIN_ROWS = 3
"""Fewer rows than these show too little to doubt that they are edges."""

_TRUTHS = {"0", "1", "0.0", "1.0", "true", "false", "yes", "no"}
_FRACTION = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*|.*\d[eE]-\d+")
_VERTICES = re.compile(r"(?i:.*[ _]id|(node|vertex|user|item|row|col|column|v)_?\d*)|.*[a-z]I[dD]")
"""Headings of columns that list things, and those that Polars and R make up."""


class Suspicion(NamedTuple):
    """A reason to think that a table is no graph, and how its owner can say that it is one."""

    cause: str
    is_plain: bool
    remedy: str

    def warning(self, line: int | None = None) -> Note:
        """Return the warning, or raise a `Doubt` if the table is plainly no graph."""
        text = f"{self.cause}; {seriate_instead()}; {self.remedy}"
        if self.is_plain:
            raise Doubt(text, line=line)
        return Note.warning(text)


def suspect_edges(table: Table) -> Suspicion | None:
    """Judge a table that has nothing but its shape to show that its rows are edges."""
    if table.height < MIN_ROWS or find_ends(table.names):
        return None
    ends = end_columns(table)
    if table.blanks(ends[0]).mean() > 0.5 or not (found := _Pairs(table, ends).content()):
        return None
    remedy = f"say {option('format', 'edges')}" if table.is_text else "use Graph.from_edges"
    cause = f"the columns {table.listed(ends)} look like {found[0]}, not like the ends of edges"
    return Suspicion(cause, found[1], f"if the rows are edges, {remedy}")


class _Pairs:
    """The two columns that would be the ends, each as the set of its texts."""

    def __init__(self, table: Table, ends: Ends) -> None:
        self.table, self.ends = table, ends
        self.first, self.second = (_distinct(table.columns[at]) for at in ends)

    def content(self) -> tuple[str, bool] | None:
        """Return what the columns seem to hold in place of vertices, and whether that is plain."""
        table, first, second = self.table, self.first, self.second
        is_named = has_names(table)
        if _are_truths(first | second) and (is_named or table.height > 4):
            return "marks of presence", True
        if _are_numbers(first) and _are_numbers(second):
            return self._numbers()
        # As a graph, items that each have one number would be a few stars.
        if len(first) == table.height and (_are_numbers(second) or _are_truths(second)):
            is_measured = _have_fractions(second) or _are_truths(second)
            if not first & second and (is_measured or (is_named and not self._is_pair())):
                return "items and a feature", is_measured and is_named and not self._is_pair()
        return None

    def _numbers(self) -> tuple[str, bool] | None:
        table, first, second = self.table, self.first, self.second
        is_unlinked = 4 * len(first & second) < min(len(first), len(second))
        is_scattered = len(first | second) > 1.5 * table.height
        is_unpaired = has_names(table) and not self._is_pair()
        is_series, is_wide = self._is_series(), table.width > 3
        if _have_fractions(first | second):
            is_plain = (is_unlinked and (is_scattered or is_unpaired)) or (is_series and is_wide)
            return "coordinates or measurements", is_plain
        if is_series and is_wide:
            is_plain = has_names(table) or table.width > 4
            return "the first of several features", is_plain and (is_unlinked or self._repeats())
        names = [simplified(table.name(at)) for at in self.ends]
        are_vertices = all(_VERTICES.fullmatch(str(table.name(at))) for at in self.ends)
        if are_vertices and not (is_series and (is_unlinked or self._repeats())):
            return None
        is_odd = is_unpaired and (is_unlinked or self._lacks_weight())
        is_numbered = is_series and (len(names[0]) > 1 or names[0] == "x")
        is_plane = names == ["x", "y"] and is_scattered and not is_guess(table, self.ends)
        return ("features or coordinates", False) if is_odd or is_numbered or is_plane else None

    def _repeats(self) -> bool:
        """Tell whether a row is a loop or has the ends of another, as few rows of edges do."""
        sources, targets = (map(str, self.table.columns[at]) for at in self.ends)
        pairs = {pair for pair in zip(sources, targets, strict=True) if pair[0] != pair[1]}
        return len(pairs) < self.table.height

    def _lacks_weight(self) -> bool:
        """Tell whether there are further columns, of which none seems to weigh edges."""
        table = self.table
        others = [at for at in range(table.width) if at not in self.ends]
        if not others or any(simplified(table.name(at)) in WEIGHT for at in others):
            return False
        is_measured = any(_have_fractions(_distinct(table.columns[at])) for at in others)
        return not is_measured or self._repeats()

    def _is_pair(self) -> bool:
        """Tell whether the two headings go together, and no third one continues them."""
        names = [self.table.name(at) for at in self.ends]
        is_alike = are_twins(self.table, *self.ends) or bool(find_paired_ends(names))
        return is_alike and not (self._is_series() and len(simplified(names[0])) > 1)

    def _is_series(self) -> bool:
        """Tell whether the headings count on past the ends, as f1, f2, f3 or x, y, z do."""
        names = [simplified(self.table.name(self.ends[0] + step)) for step in range(3)]
        if not all(names) or names[2] in WEIGHT:
            return False
        return names == [names[0][:-1] + chr(ord(names[0][-1]) + step) for step in range(3)]


def _distinct(cells: Column) -> set[str]:
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        cells = np.unique(cells).tolist()
    return {str(cell).removesuffix(".0") for cell in cells} - {"", "None", "nan"}


def _are_truths(cells: set[str]) -> bool:
    return bool(cells) and all(cell.lower() in _TRUTHS for cell in cells)


def _are_numbers(cells: set[str]) -> bool:
    """Tell whether the texts are numbers, but for one in ten, such as a footer or ``NA``."""
    return 10 * sum(map(is_number, cells)) > 9 * len(cells) - 1 > 0


def _have_fractions(cells: set[str]) -> bool:
    return any(map(_FRACTION.fullmatch, cells))


def suspect_rectangle(table: Table) -> Suspicion | None:
    """Judge a matrix whose rows and columns have numbers, of which only some are the same.

    They may count different things, such as samples and features. A graph seldom has loops, so
    cells where a row meets the column of its number speak for that.
    """
    rows, columns = _numbering(table.row_labels), _numbering(table.names)
    shared = [number for number in rows if number in columns]
    is_headed = is_chart(table) or ROW_AXIS.fullmatch(table.corner)
    if not shared or rows.keys() == columns.keys() or is_headed or find_paired_ends(table.titles):
        return None
    cells = table.cells
    loops = sum(not is_hollow(str(cells[rows[number], columns[number]])) for number in shared)
    is_oblong = 4 * min(cells.shape) < 3 * max(cells.shape) and max(cells.shape) > 4
    short, long = sorted((list(map(int, side)) for side in (rows, columns)), key=len)
    # Two counts from one start are seldom the sources and the targets of one graph.
    are_counts = len(long) > len(short) + 2 and sorted(long)[: len(short)] == sorted(short)
    cause = (
        f"the table has {table.height:,} rows and {table.width:,} columns, which may count "
        f"different things, yet row and column {quote(int(shared[0]))} would be one vertex"
    )
    remedy = "write From/To in the corner" if table.is_text else "name the rows' axis 'source'"
    return Suspicion(cause, (is_oblong or are_counts) and loops > 1, f"if they are one, {remedy}")


def _numbering(labels: Sequence[Any]) -> dict[str, int]:
    """Return the index of each label by its text, or nothing unless all are whole numbers."""
    index = {str(label): at for at, label in enumerate(labels)}
    return index if all(text.isdecimal() and len(text) < 19 for text in index) else {}
