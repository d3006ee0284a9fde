"""Splitting a text into cells, at the delimiter that suits it best."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, islice

from lapbtw.errors import InputError
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import shared_labels

DELIMITERS = "\t;|,"
"""In order of precedence: a comma may also be a decimal mark."""

SAMPLE_ROWS = 50

_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|\S+')
"""Without a delimiter, a cell is a word or a quoted text."""


def split(text: str, delimiter: str | None) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line and its trimmed cells. None splits at white space."""
    if delimiter is None:
        for number, line in enumerate(text.replace(" €\n", "€\n").split("\n"), start=1):
            row = words(line)
            for mark in ("#", "//"):
                if mark in row[1:]:
                    del row[row.index(mark, 1) :]
            yield number, row
        return
    # Spaces after a closing quote are common, and a strict reader would refuse them.
    if '" ' in text:
        text = re.sub(f'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            yield reader.line_num, list(map(str.strip, cells))
    except csv.Error as error:
        raise InputError(f"bad quotes or a huge cell: {error}", line=reader.line_num) from None


def words(line: str) -> list[str]:
    """Return the cells of a line that has no delimiter."""
    if '"' not in line:
        return line.split()
    found = _WORD.finditer(line)
    return [word[0] if word[1] is None else word[1].replace('""', '"') for word in found]


def likely_delimiter(text: str) -> str:
    """Return the character that splits most rows alike, or a space if that does better."""
    sample = re.sub(r"(?m)^[#%]([ \t].*)?\n", "", text[:100_000])
    rows = {delimiter: _sample(sample, delimiter) for delimiter in DELIMITERS}
    best = max(DELIMITERS, key=lambda delimiter: _evenness(rows[delimiter]))
    spaced = _sample(sample, None)
    if _evenness(rows[best]) < 0.5 and _evenness(rows[best]) < _evenness(spaced):
        return " "
    return " " if _is_within_words(best, rows[best], spaced) else best


def _sample(text: str, delimiter: str | None) -> list[list[str]]:
    try:
        return list(islice((row for _, row in split(text, delimiter) if any(row)), SAMPLE_ROWS))
    except InputError:
        return [line.split(delimiter) for line in text.splitlines()[:SAMPLE_ROWS] if line]


def _evenness(rows: list[list[str]]) -> float:
    widths = Counter(min(len(row), 4) for row in rows if len(row) > 1)
    return (max(widths.values(), default=0) + widths.total()) / (2 * len(rows) or 1)


def _is_within_words(delimiter: str, rows: list[list[str]], spaced: list[list[str]]) -> bool:
    """Tell whether white space splits the table, as in ``a b 1,5`` or ``gi|1 gi|2``."""
    if all(len(row) < 2 for row in rows):
        return True
    width = Counter(map(len, spaced)).most_common(1)[0][0]
    table = [row for row in spaced if len(row) == width]
    if delimiter == "," and _has_decimal_commas(spaced):
        return True
    if width not in (2, 3) or len(table) < 0.6 * len(spaced):
        return False
    if delimiter == "\t":
        # Tabs and spaces may be mixed, but a cell of several numbers is no label.
        is_narrower = all(len(row) < width for row in rows[1:])
        if not is_narrower or all(is_number(word) for row in table[1:] for word in row):
            return is_narrower
    elif any(len(row) == 1 and delimiter in row[0] for row in spaced) or any(
        word.strip(delimiter) != word for row in table for word in row
    ):
        return False
    is_linked = any(shared_labels(rows, *pair) for pair in combinations(range(3), 2))
    return shared_labels(table) > 0 and not is_linked


def _has_decimal_commas(spaced: list[list[str]]) -> bool:
    """Tell whether all commas are within numbers, which are weights or fill a matrix."""
    marked = [(at, word) for row in spaced[1:] for at, word in enumerate(row) if "," in word]
    if len(spaced) == 1 or not marked:
        marked = [(at, word) for at, word in enumerate(spaced[0]) if "," in word]
    is_wide = sum(len(row) > 3 for row in spaced) > 1
    is_heading = "," in "".join(spaced[0]) and not any(map(is_number, spaced[0]))
    are_numbers = all(is_number(word) and (at > 1 or is_wide) for at, word in marked)
    return are_numbers and not (is_heading and len(spaced[0]) < 3)
