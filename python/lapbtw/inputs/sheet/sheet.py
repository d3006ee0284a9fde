"""A text or a spreadsheet as rows of cells."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.printed import aligned_rows, without_drawing
from lapbtw.inputs.sheet.splitting import likely_delimiter, split
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.table import Table

MAX_TITLE_ROWS = 10
"""Rows above the header."""

_DECLARATION = re.compile(r'"?sep=([^"\n])"?\n', re.IGNORECASE)
"""Excel's way to name the delimiter."""

_COMMENTED_HEADER = re.compile(
    r"# source target(\n(?!\d+ \d+\n)[^\s#%]\S* \S+| weight\n(?!\d+ \d+ )[^\s#%]\S* \S+ \S+)\n"
)
"""The header of an edge list as lapbtw writes it: in a comment, which other programs skip."""

_UNDERLINE = re.compile(r":?[-=_]{2,}:?")


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank, with their cells trimmed and no empty ones at the end."""

    rows: list[list[str]]
    lines: list[int]
    delimiter: str | None
    """None if white space separates the cells."""
    notes: list[str] = field(default_factory=list)
    blanks: set[int] = field(default_factory=set)
    """The lines that are blank."""
    margin: int = 0
    """The empty columns that were taken off at the left."""
    widths: dict[int, int] = field(default_factory=dict)
    """How many cells were written on each line, margin and empty ones included."""
    has_quoted_first_column: bool = False
    """Whether the rows begin with a number in quotes, as R writes their names."""
    is_printed: bool = False
    """Whether the cells were told apart by their alignment."""
    caption: list[str] = field(default_factory=list)
    """The words of the comment right above the first row, which may name the columns."""

    @staticmethod
    def parse(source: Source, options: ReadOptions, *topics: str) -> Sheet:
        """Split `source`, or raise `InputError`. Of a workbook, take a sheet on `topics`."""
        if source.is_binary:
            from lapbtw.inputs.sheet.workbook import Workbook

            return Sheet.of(*Workbook.open(source).rows_on(topics))
        text, delimiter = without_drawing(source.text()), options.delimiter
        if _COMMENTED_HEADER.match(text):
            text = text.removeprefix("# ")
        if declared := _DECLARATION.match(text):
            text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
        delimiter = delimiter or likely_delimiter(text)
        delimiter = None if delimiter == " " else delimiter
        if delimiter is None and not options.delimiter and (rows := aligned_rows(text)):
            return replace(Sheet.of(rows, "\t"), is_printed=True)
        is_quoted = re.match(r'.*\n"\d+"[^"]{2}', text) is not None
        return replace(
            Sheet.of(split(text, delimiter), delimiter), has_quoted_first_column=is_quoted
        )

    @staticmethod
    def of(
        cells: Iterable[tuple[int, list[str]]], delimiter: str | None, notes: Sequence[str] = ()
    ) -> Sheet:
        """Collect rows, each with its line, and leave out comments and margins."""
        sheet, comments = Sheet([], [], delimiter, list(notes)), []
        for line, row in cells:
            sheet.widths[line] = len(row)
            while row and not row[-1]:
                row.pop()
            if not row:
                sheet.blanks.add(line)
            elif row[0].startswith(COMMENTS) and not _begins_with_label(row, delimiter):
                if not sheet.rows:
                    sheet.caption[:] = filter(None, [row[0].lstrip("#% "), *row[1:]])
                elif row != ["#"]:
                    comments.append((delimiter or " ").join(row))
            elif row[-1][0] not in ":-=_" or not all(map(_UNDERLINE.fullmatch, filter(None, row))):
                sheet.rows.append(row)
                sheet.lines.append(line)
        if not sheet.rows:
            raise InputError("the file is empty", line=1)
        if comments:
            count = f"{len(comments)}, first {comments[0][:60]!r}"
            sheet.notes.append(f"lines that begin with # or % were skipped as comments: {count}")
        return sheet.without_margin()

    @property
    def width(self) -> int | None:
        """How many cells each row was written with, if delimiters show as many in all."""
        widths = {self.widths[line] for line in self.lines}
        return widths.pop() if len(widths) == 1 and self.delimiter else None

    def part(self, start: int, end: int | None = None) -> Sheet:
        """Return the rows from `start` to before `end`, or to the last."""
        return replace(self, rows=self.rows[start:end], lines=self.lines[start:end])

    def without_margin(self) -> Sheet:
        """Return the sheet without the empty columns at its left."""
        margin = 0
        while self.rows and not any(row[margin] for row in self.rows):
            margin += 1
        rows = [row[margin:] for row in self.rows] if margin else self.rows
        return replace(self, rows=rows, margin=self.margin + margin)

    def table(self, width: int, names: Sequence[str] = ()) -> Table:
        """Return the rows as `width` columns. A short row is filled up, and a long one is blank."""
        rows = [r if len(r) == width else r + [""] * (width - len(r)) for r in self.rows]
        columns = [[row[at] if len(row) == width else "" for row in rows] for at in range(width)]
        return Table(columns, names, lines=self.lines, delimiter=self.delimiter, notes=self.notes)

    def matrix(
        self, rows: list[list[str]], lines: list[int], row_labels: list[str], names: list[str]
    ) -> Table:
        """Return `rows` of equal length, cut out of this sheet. A lacking label is ``""``."""
        cells = np.array(rows, dtype=object).reshape(len(row_labels), len(names))
        return Table(cells.T, names, row_labels, lines, self.lines[0], self.delimiter, self.notes)

    def follows_gap(self, row: int) -> bool:
        """Tell whether there is a blank line above `row`."""
        return self.lines[row] - 1 in self.blanks

    def shown(self, row: int) -> str:
        """Return a row as a message shows it."""
        return quote(" ".join(filter(None, self.rows[row])))

    def skipped(self, start: int, end: int) -> list[str]:
        """Return notes on the rows around the table, which is from `start` to before `end`."""
        notes = []
        if start:
            notes.append(f"the title above line {self.lines[start]} is skipped: {self.shown(0)}")
        if end < len(self.rows):
            notes.append(f"the text from line {self.lines[end]} on is skipped: {self.shown(end)}")
        return notes

    def blame(self, row: int, cause: str) -> InputError:
        """Return an error that names the line of `row`."""
        return InputError(cause, line=self.lines[row])


def _begins_with_label(row: list[str], delimiter: str | None) -> bool:
    """Tell a comment from a spreadsheet's row that begins with a hashtag, or the heading ``#``."""
    if delimiter is None or len(row) < 2:
        return False
    return row[0][1:2].isalnum() or (row[0] == "#" and len(row) > 2)
