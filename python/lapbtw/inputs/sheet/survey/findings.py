"""What the survey finds in a sheet, whatever its format, and how much a workbook may hold."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from lapbtw.errors import InputError, counted, quote
from lapbtw.problem.limits import MAX_EDGES, MAX_FILE_BYTES


class Quota:
    """An amount that a workbook may use up: `base`, and `per_byte` of the file, up to `most`."""

    def __init__(self, noun: str, size: int, *, base: int, per_byte: int, most: int) -> None:
        self._noun = noun
        self._limit = self._left = min(base + per_byte * size, most)

    def spend(self, amount: int, cause: str = "") -> None:
        """Use up `amount`, or raise `InputError`. A `cause` comes with its own remedy."""
        self._left -= amount
        if self._left < 0:
            raise InputError(
                f"too large: a workbook of this size may have {self._limit:,} {self._noun}"
                + (cause or "; save the sheet as CSV")
            )


class Allowance:
    """What a workbook of `size` bytes may unfold to. The bases take about 2 s and 300 MB."""

    def __init__(self, size: int) -> None:
        self.bytes = Quota("bytes unpacked", size, base=2**23, per_byte=150, most=MAX_FILE_BYTES)
        self.area = Quota("cells, blanks included", size, base=2**22, per_byte=50, most=MAX_EDGES)
        self.cells = Quota("filled cells", size, base=2**19, per_byte=30, most=MAX_EDGES)
        self.text = Quota("characters", size, base=2**24, per_byte=200, most=MAX_FILE_BYTES)


class Block(NamedTuple):
    """A rectangle of cells, whose rows and columns count from 0."""

    rows: range
    columns: range

    @staticmethod
    def between(top: int, bottom: int, left: int, right: int) -> Block:
        """Return the block with these first and last rows and columns."""
        return Block(range(top, bottom + 1), range(left, right + 1))


@dataclass
class Findings:
    """What the library does not tell about a sheet. Rows and columns count from 0."""

    name: str
    allowance: Allowance
    valueless: list[tuple[int, int]] = field(default_factory=list)
    """The row and column of each cell with an error or an uncalculated formula."""
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    merged: list[Block] = field(default_factory=list)
    _top: int = 2**63
    _lowest: tuple[int, int] = (-1, -1)
    _rightmost: tuple[int, int] = (-1, -1)
    _cells: int = 0
    _characters: int = 0

    def add(self, row: int, column: int, characters: int = 0, *, has_value: bool = True) -> None:
        """Count a cell that is not empty, with the `characters` of its text."""
        self._cells += 1
        self._characters += characters
        if row < self._top:
            self._top = row
        if row >= self._lowest[0]:
            self._lowest = row, column
        if column > self._rightmost[1]:
            self._rightmost = row, column
        if not has_value:
            self.valueless.append((row, column))

    def add_block(self, block: Block, characters: int, *, has_value: bool) -> None:
        """Count a block of equal cells, without visiting each."""
        rows, columns = block
        count = len(rows) * len(columns)
        self.allowance.cells.spend(count - 1)
        self._top = min(self._top, rows[0])
        self.add(rows[-1], columns[-1], characters * count)
        if not has_value:
            self.valueless += ((row, column) for row in rows for column in columns)

    def close(self) -> None:
        """Charge the sheet to the allowance, or raise `InputError`."""
        if not self._cells:
            return
        height = self._lowest[0] - self._top + 1
        corners = " and ".join(dict.fromkeys(map(cell_name, (self._lowest, self._rightmost))))
        self.allowance.area.spend(
            height * (self._rightmost[1] + 1),
            f", but the sheet {quote(self.name)} reaches to {corners}; "
            "delete any stray cell, or save the sheet as CSV",
        )
        merged = sum(min(len(rows), height) for rows, _ in self.merged)
        self.allowance.cells.spend(self._cells + merged)
        self.allowance.text.spend(self._characters)

    def on_values(self) -> list[str]:
        """Return the warning on the cells that have no value, if there are any."""
        if not self.valueless:
            return []
        cells, first = counted(len(self.valueless), "cell"), cell_name(min(self.valueless))
        return [
            f"{cells} with an error or an uncalculated formula: blank, first {first}; "
            "recalculate the workbook in a spreadsheet program, and save it"
        ]

    def on_hidden(self, rows: list[tuple[int, list[str]]]) -> list[str]:
        """Return warnings on the hidden rows and columns that hold something of `rows`."""
        warnings = []
        if found := _within(self.hidden_rows, (line - 1 for line, row in rows if any(row))):
            hidden = counted(len(found), "hidden row")
            warnings.append(f"{hidden}: read like any other, first row {found[0] + 1}")
        filled = (at for _, row in rows for at, cell in enumerate(row) if cell)
        if found := _within(self.hidden_columns, filled):
            hidden = counted(len(found), "hidden column")
            warnings.append(f"{hidden}: read like any other, first column {_letters(found[0])}")
        return warnings


def cell_name(place: tuple[int, int]) -> str:
    """Return the name, such as ``B7``, of the cell in this row and column."""
    return f"{_letters(place[1])}{place[0] + 1}"


def _letters(column: int) -> str:
    return "" if column < 0 else _letters(column // 26 - 1) + chr(ord("A") + column % 26)


def _within(spans: list[range], numbers: Iterable[int]) -> list[int]:
    """Return the distinct `numbers` that lie in one of the `spans`, ascending."""
    ordered = sorted(set(numbers)) if spans else []
    found: list[int] = []
    done = 0
    for span in sorted(spans, key=lambda span: span.start):
        stop = bisect_left(ordered, span.stop, done)
        found += ordered[bisect_left(ordered, span.start, done) : stop]
        done = stop
    return found
