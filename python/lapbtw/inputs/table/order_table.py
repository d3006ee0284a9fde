"""An order as a table: which column has the vertices, and which their positions."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.inputs.table.cells import unguarded
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.table.vertex_names import VertexNames

_VERTEX = "vertex|vertices|nodes?|labels?|names?|items?|machine|department|dept|facility|station"
_POSITION = "positions?|pos|place|rank|slot|location"
_CENTRE = "centre|center"
_SEQUENCE = "order|ordering|sequence|seq|permutation|perm|arrangement|step"
"""Headings of the positions if another column has the vertices, and else of the vertices."""

_INDEX = re.compile(r"|index|idx|row|no\.?|#|unnamed: \d+|x|\.\.\.1")
"""What pandas, R and people put above the numbers of the rows."""

_REMEDY = "head the columns 'position' and 'vertex'"


class Entry(NamedTuple):
    """A cell, and its line if the file has lines."""

    text: str
    line: int | None


@dataclass(frozen=True, eq=False)
class _Column:
    heading: str | None
    cells: list[str]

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


def ordered_rows(table: Table, names: VertexNames, notes: list[str]) -> list[Entry]:
    """Return the vertices from left to right, or raise `InputError` if that is in doubt."""
    columns = [
        _Column(str(table.name(at)) if table.names else None, list(map(unguarded, cells)))
        for at, cells in enumerate(table.columns)
    ]
    lines: Sequence[int | None] = table.lines or [None for _ in range(table.height)]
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
    if table.names and positions is None and not (table.width == 1 and is_heading(table.names[0])):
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


def _saying(columns: list[_Column], words: str) -> list[_Column]:
    """Return the columns whose heading has one of the `words`."""
    return [column for column in columns if _says(column.heading or "", words)]


def _vertex_columns(columns: list[_Column], names: VertexNames) -> list[_Column]:
    """Return the columns that may have the vertices: several if nothing decides among them."""
    free = [c for c in columns if c not in _saying(columns, f"{_POSITION}|{_CENTRE}")]
    if not free:
        cause = f"the column {quote(columns[0].heading)} has positions, but none has the vertices"
        raise InputError(f"{cause}; {_REMEDY}")
    headed = _saying(free, _VERTEX)
    # Beside a heading for the vertices, row numbers are never the vertices.
    possible = [c for c in free if not (headed and c.is_index and c.is_numeric)]
    damaged = [column for column in possible if _is_damaged(column, names)]
    whole = [column for column in possible if names.are_all(column.cells)]
    if best := _best_named(whole, headed, is_any_damaged=bool(damaged)):
        return best
    # With no whole column, the likeliest one gives the best error.
    return [max(reversed(headed or damaged or possible), key=lambda c: names.count(c.cells))]


def _best_named(
    whole: list[_Column], headed: list[_Column], *, is_any_damaged: bool
) -> list[_Column]:
    """Choose by their headings among the `whole` columns, which each name every vertex once."""
    if both := [column for column in whole if column in headed]:
        return both
    if headed and all(column.is_numeric for column in headed):
        whole = [column for column in whole if not column.is_numeric]
    if is_any_damaged:
        # A column that is whole may just number the rows, and the fault be in the vertices.
        whole = [column for column in whole if not column.is_ranking]
    plain = [column for column in whole if not column.is_index or column.heading == "x"]
    return [c for c in plain if c not in _saying(plain, _SEQUENCE)] or plain or whole


def _is_damaged(column: _Column, names: VertexNames) -> bool:
    """Tell whether a column has mostly vertices, but is neither those nor their positions."""
    is_sound = column.is_ranking or names.are_all(column.cells)
    return not is_sound and 2 * names.count(column.cells) > len(column.cells)


def _position_columns(
    vertices: _Column, columns: list[_Column], names: VertexNames
) -> Sequence[_Column | None]:
    """Return the columns that may have the positions of `vertices`. None is the rows' order."""
    others = [column for column in columns if column is not vertices]
    numeric = [column for column in others if column.is_numeric]
    exact = [column for column in others if str(column.heading).lower() == "position"]
    headed = exact or _saying(others, _POSITION)
    if headed := headed or _saying(numeric, _SEQUENCE) or _saying(numeric, _CENTRE):
        return headed
    rankings = [column for column in numeric if column.is_ranking]
    if vertices.heading is None or (vertices.is_index and vertices is columns[0]):
        return rankings or [None, *numeric]
    return [None, *(column for column in rankings if not _is_old_index(column, vertices, names))]


def _is_old_index(column: _Column, vertices: _Column, names: VertexNames) -> bool:
    """Tell whether `column` is a sorted frame's index, which only gives the graph's own order."""
    if not column.is_index:
        return False
    ranked = _ranked(vertices, column, [None] * len(vertices.cells))
    return [entry.text for entry in ranked] == list(map(str, names.labels))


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
