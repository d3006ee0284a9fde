"""A text as rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from lapbtw.errors import InputError
from lapbtw.formats.number_lines import COMMENTS
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source

DELIMITERS = "\t;|,"
"""In order of precedence: a comma may also be a decimal mark."""

SAMPLE_ROWS = 50

_DECLARATION = re.compile(r'"?sep=([^"\n])"?\n', re.IGNORECASE)
"""Excel's way to name the delimiter."""

_WORD = re.compile(r'\{.*\}|"((?:[^"]|"")*)"(?!\S)|\S+')
"""Without a delimiter, a cell is a word, a quoted text, or the attributes that NetworkX appends."""

_ATTRIBUTES = re.compile(r"""\{.*['"]weight['"] *: *([^,} ]+).*\}""", re.IGNORECASE)

_RULE = re.compile(r":?[-=_]{2,}:?")
"""What underlines a header."""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank, with their cells trimmed and no empty ones at the end."""

    rows: list[list[str]]
    lines: list[int]
    delimiter: str | None
    """None if white space separates the cells."""
    notes: list[str]

    @staticmethod
    def parse(source: Source, options: ReadOptions) -> Sheet:
        """Split `source`, or raise `InputError`."""
        text, delimiter = source.text(), options.delimiter
        if declared := _DECLARATION.match(text):
            text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
        delimiter = delimiter or likely_delimiter(text)
        sheet = Sheet([], [], None if delimiter == " " else delimiter, [])
        late_comments = 0
        for line, row in _rows(text, sheet.delimiter):
            if _is_comment(row, sheet.delimiter):
                late_comments += bool(sheet.rows)
            elif not all(map(_RULE.fullmatch, filter(None, row))):
                sheet.rows.append(row)
                sheet.lines.append(line)
        if not sheet.rows:
            raise source.error_at_end("the file is empty")
        if late_comments:
            sheet.notes.append(
                f"lines that begin with # or % were skipped as comments: {late_comments}"
            )
        while not any(row[0] for row in sheet.rows):
            sheet.rows[:] = [row[1:] for row in sheet.rows]
        return sheet

    def after(self, count: int) -> Sheet:
        """Return the sheet without its first rows."""
        return Sheet(self.rows[count:], self.lines[count:], self.delimiter, self.notes)

    def blame(self, row: int, cause: str) -> InputError:
        """Return an error that names the line of `row`."""
        return InputError(cause, line=self.lines[row])


def likely_delimiter(text: str) -> str:
    """Return the character that splits most rows alike, or a space if none does."""

    def evenness(delimiter: str) -> float:
        try:
            rows = [row for _, row in islice(_rows(sample, delimiter), SAMPLE_ROWS)]
        except InputError:
            rows = [line.split(delimiter) for line in sample.splitlines()[:SAMPLE_ROWS] if line]
        widths = Counter(min(len(row), 4) for row in rows if len(row) > 1)
        return (max(widths.values(), default=0) + widths.total()) / (2 * len(rows) or 1)

    sample = re.sub(r"(?m)^[#%][ \t].*\n", "", text[:100_000])
    best = max(DELIMITERS, key=evenness)
    # In "a b 1,5" the comma is a decimal mark.
    is_decimal = best == "," and re.fullmatch(
        r"(\s*\S+[ \t]+\S+[ \t]+\d+(,\d+)?[ \t]*\n)+", sample[: sample.rfind("\n") + 1]
    )
    has_attributes = re.match(r"\s*\S+ \S+ \{", sample)
    return best if evenness(best) >= 0.5 and not (is_decimal or has_attributes) else " "


def _is_comment(row: list[str], delimiter: str | None) -> bool:
    """Tell a comment from an edge of a spreadsheet whose first label is a hashtag."""
    is_hashtag = delimiter is not None and len(row) > 1 and row[0][1:2].isalnum()
    return row[0].startswith(COMMENTS) and not is_hashtag


def _rows(text: str, delimiter: str | None) -> Iterator[tuple[int, list[str]]]:
    if delimiter is None:
        for number, line in enumerate(text.split("\n"), start=1):
            row = _words(line) if '"' in line or "{" in line else line.split()
            if row := row[: row.index("#", 1)] if "#" in row[1:] else row:
                yield number, row
        return
    # Spaces after a closing quote are common, and a strict reader would refuse them.
    text = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            row = [cell.strip() for cell in cells]
            while row and not row[-1]:
                row.pop()
            if row:
                yield reader.line_num, row
    except csv.Error as error:
        raise InputError(f"bad quotes or a huge cell: {error}", line=reader.line_num) from None


def _words(line: str) -> list[str]:
    words = [
        word[0] if word[1] is None else word[1].replace('""', '"') for word in _WORD.finditer(line)
    ]
    if len(words) == 3 and words[2].startswith("{"):
        words[2:] = _ATTRIBUTES.findall(words[2])
    return words
