"""An order as a table: which column has the vertices, and which their positions."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.inputs.sheet.cells import is_number, unguarded
from lapbtw.inputs.table.labels import labels_by_name

_VERTEX = "vertex|vertices|nodes?|labels?|names?|items?|machine|department|dept|facility|station"
_POSITION = "positions?|pos|place|rank|slot|location"
_CENTRE = "centre|center"
_SEQUENCE = "order|ordering|sequence|seq|permutation|perm|arrangement|step"
"""These head the positions if another column has the vertices, and else the vertices."""

_INDEX = re.compile(r"|index|idx|row|no\.?|#|unnamed: \d+|x|\.\.\.1")
"""What pandas, R and people put above the numbers of the rows."""

_FLOAT = re.compile(r"-?\d+(\.\d*|(\.\d*)?[eE][+-]?\d+)", re.ASCII)

_REMEDY = "head the columns 'position' and 'vertex'"
MAX_TITLE_ROWS = 10


class Entry(NamedTuple):
    """A cell, and its line if the file has lines."""

    text: str
    line: int | None


class Names:
    """Tells which vertex a text stands for."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels
        self._label_of = labels_by_name(labels)

    def __contains__(self, text: str) -> bool:
        return self._spelling(text) in self._label_of

    def label(self, text: str) -> Hashable:
        """Return the vertex, or else `text`. ``3.0`` is 3, unless a vertex is called so."""
        return self._label_of.get(self._spelling(text), text)

    def are_all(self, texts: Sequence[str]) -> bool:
        """Tell whether `texts` name each vertex once."""
        is_whole = len(texts) == len(self.labels) and all(text in self for text in texts)
        return is_whole and len(set(map(self.label, texts))) == len(texts)

    def _spelling(self, text: str) -> str:
        if text in self._label_of or not _FLOAT.fullmatch(text):
            return text
        value = float(text)
        return str(int(value)) if value.is_integer() and abs(value) < 2**53 else text


@dataclass(frozen=True, eq=False)
class _Column:
    heading: str | None
    cells: list[str]

    def says(self, words: str) -> bool:
        return _says(self.heading or "", words)

    @property
    def is_index(self) -> bool:
        return self.heading is not None and bool(_INDEX.fullmatch(self.heading.lower()))

    @cached_property
    def values(self) -> list[float | None]:
        return list(map(_value, self.cells))

    @property
    def is_numeric(self) -> bool:
        return None not in self.values

    @property
    def is_ranking(self) -> bool:
        """Whether the cells are the places from 0 or from 1, in any order."""
        values, count = set(self.values), len(self.cells)
        return values in (set(range(count)), set(range(1, count + 1)))


def table_entries(
    rows: list[list[str]], lines: Sequence[int | None], names: Names, notes: list[str]
) -> list[Entry]:
    """Return the vertices from left to right, or raise `InputError` if that is in doubt."""
    if len(rows) <= 2 < len(names.labels) <= len(rows[0]):
        rows = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
        lines = [lines[-1]] * len(rows)
    top = _top(rows, names)
    if top > 1:
        notes.append(f"the rows of the order down to line {lines[top - 1]} are title and header")
    # A title may stand above the header, and a row of units below it.
    header = max(reversed(rows[:top]), key=lambda row: _header_rank(row, rows[-1]), default=None)
    rows, lines = rows[top:], lines[top:]
    if not rows:
        return []
    if header and all(len(row) == len(header) + 1 for row in rows) and header[0]:
        header = ["", *header]  # R gives the row names no heading.
    columns = [
        _Column("".join(header[at : at + 1]) if header else None, list(map(unguarded, cells)))
        for at, cells in enumerate(zip_longest(*rows, fillvalue=""))
    ]

    readings = [
        (vertices, positions, _ranked(vertices, positions, lines))
        for vertices in _vertex_columns(columns, names)
        for positions in _position_columns(vertices, columns, names)
    ]
    orders = {tuple(names.label(text) for text, _ in entries) for *_, entries in readings}
    if len(orders) > 1:
        cause = "cannot tell which column has the vertices, and which their positions if any"
        raise InputError(f"{cause}; {_REMEDY}", line=lines[0])
    vertices, positions, entries = readings[0]
    if header and positions is None and not (len(columns) == 1 and is_heading(header[0])):
        notes.append(f"the order is that of the rows, with the vertices under {vertices.heading!a}")
    return entries


def is_heading(text: str) -> bool:
    """Tell whether `text` is a usual heading of vertices or positions."""
    return _says(text, f"{_VERTEX}|{_POSITION}|{_SEQUENCE}|id")


def heads_positions(text: str) -> bool:
    """Tell whether `text` is a usual heading of positions."""
    return _says(text, _POSITION)


def _says(heading: str, words: str) -> bool:
    return any(
        re.fullmatch(words, word.lower()) for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", heading)
    )


def _value(cell: str) -> float | None:
    with suppress(ValueError):
        if math.isfinite(value := float(cell.replace(",", "."))) and "_" not in cell:
            return value
    return None


def _top(rows: list[list[str]], names: Names) -> int:
    """Count the rows down to the header, if there is one."""
    surplus = len(rows) - len(names.labels)
    if 0 < surplus <= MAX_TITLE_ROWS:
        # pandas heads a column without a name 0, which may be a vertex too.
        is_text = all(not row[0] or not any(map(is_number, row)) for row in rows[:surplus])
        is_known = len(rows[surplus - 1]) > 1 and all(map(is_heading, rows[surplus - 1]))
        is_strange = not any(cell in names for cell in rows[surplus - 1])
        if is_text and (is_known or is_strange or not rows[surplus - 1][0]):
            return surplus
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(cell in names for cell in row):
            break
        if any(map(is_heading, row)) and len(row) >= min(2, len(rows[-1])):
            return at + 1
    return 0


def _header_rank(row: list[str], last: list[str]) -> int:
    return sum(map(is_heading, row)) if len(row) >= min(2, len(last)) else -1


def _vertex_columns(columns: list[_Column], names: Names) -> list[_Column]:
    """Return the columns that may have the vertices: several if nothing decides among them."""
    free = [column for column in columns if not column.says(f"{_POSITION}|{_CENTRE}")]
    headed = [column for column in free if column.says(_VERTEX)]
    if not free:
        cause = f"the column {quote(columns[0].heading)} has positions, but none has the vertices"
        raise InputError(f"{cause}; {_REMEDY}")
    # Beside a heading for the vertices, row numbers are never the vertices.
    possible = [c for c in free if not (headed and c.is_index and c.is_numeric)]
    whole = [column for column in possible if names.are_all(column.cells)]
    if headed and all(column.is_numeric for column in headed):
        whole = [column for column in whole if column in headed or not column.is_numeric]
    if damaged := [column for column in possible if _is_damaged(column, names)]:
        # The column that is whole may just number the rows, and the fault be in the vertices.
        whole = [column for column in whole if column in headed or not column.is_ranking]
    plain = [column for column in whole if not column.is_index or column.heading == "x"]
    tiers = (
        [column for column in whole if column in headed],
        [column for column in plain if not column.says(_SEQUENCE)],
        plain,
        whole,
    )
    # With no whole column, the likeliest one gives the best error.
    faulty = reversed(headed or damaged or possible)
    likeliest = max(faulty, key=lambda column: sum(cell in names for cell in column.cells))
    return next(filter(None, tiers), [likeliest])


def _is_damaged(column: _Column, names: Names) -> bool:
    """Tell whether a column has mostly vertices, but is neither those nor their positions."""
    is_sound = column.is_ranking or names.are_all(column.cells)
    return not is_sound and 2 * sum(cell in names for cell in column.cells) > len(column.cells)


def _position_columns(
    vertices: _Column, columns: list[_Column], names: Names
) -> Sequence[_Column | None]:
    """Return the columns that may have the positions of `vertices`. None is the rows' order."""
    others = [column for column in columns if column is not vertices]
    exact = [column for column in others if (column.heading or "").lower() == "position"]
    numeric = [column for column in others if column.is_numeric]
    if headed := (
        exact
        or [column for column in others if column.says(_POSITION)]
        or [column for column in numeric if column.says(_SEQUENCE)]
        or [column for column in numeric if column.says(_CENTRE)]
    ):
        return headed
    rankings = [column for column in numeric if column.is_ranking]
    if vertices.heading is None or (vertices.is_index and vertices is columns[0]):
        return rankings or [None, *numeric]
    # A sorted data frame keeps its index, which then only tells how the vertices first came.
    own = [str(label) for label in names.labels]
    lines = [None] * len(vertices.cells)
    return [
        None,
        *(
            column
            for column in rankings
            if not column.is_index or [e.text for e in _ranked(vertices, column, lines)] != own
        ),
    ]


def _ranked(
    vertices: _Column, positions: _Column | None, lines: Sequence[int | None]
) -> list[Entry]:
    """Go by the positions, since a spreadsheet's rows may have been sorted."""
    entries = list(map(Entry, vertices.cells, lines))
    if positions is None:
        return entries
    placed: dict[float, Entry] = {}
    for cell, position, entry in zip(positions.cells, positions.values, entries, strict=True):
        if position is None:
            cause = f"expected a position and a vertex, but the position is {quote(cell)}"
            raise InputError(cause, line=entry.line)
        if position in placed:
            hint = f"; {_REMEDY}" if positions.heading is None else ""
            raise InputError(f"position {cell} is repeated{hint}", line=entry.line)
        placed[position] = entry
    return [placed[position] for position in sorted(placed)]
