"""Which columns of a table hold numbers, and what those are."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.table.cells import is_blank, is_number, is_real, numbers
from lapbtw.inputs.table.table import Column, Table

_MISSING = re.compile(r"|nan?|#?n/a|<na>|null|none|[?.]|[-\u2010-\u2015\u2212]+", re.IGNORECASE)
_PRESENT = re.compile(r"[x*+•●■✓✔√\u00d7]|true|yes", re.IGNORECASE)
_ABSENT = re.compile(r"false|no", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """Tell whether a cell may stand among numbers: it is one, or a mark, or says it is missing."""
    return is_number(cell) or any(mark.fullmatch(cell) for mark in (_MISSING, _PRESENT, _ABSENT))


def numeric_columns(
    table: Table, skipped: Collection[int], decimal: str | None
) -> dict[int, NDArray[np.float64]]:
    """Return the values of each column that has numbers, by its index. A missing one is NaN.

    Raise `InputError` for a word in a column that is mostly numbers.
    """
    candidates = [at for at in range(table.width) if at not in skipped]
    found = {at: plain for at in candidates if (plain := _plain(table.columns[at])) is not None}
    written = {
        at: texts for at in candidates if at not in found and (texts := _numerals(table, at))
    }
    if table.is_text and (written or decimal or table.delimiter == ";"):
        # Whether 1.234 has a decimal point may show only in another column.
        written |= {at: list(table.columns[at]) for at in found}
    return dict(sorted((found | _parsed(table, written, decimal)).items()))


def _plain(cells: Column) -> NDArray[np.float64] | None:
    """Return a column whose cells are all numbers as Python writes them. This is the quick way."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "biuf":
        return cells.astype(np.float64)
    if all(map(is_real, cells)) or (
        isinstance(cells[0], str) and "_" not in "".join(map(str, cells))
    ):
        with suppress(OverflowError, TypeError, ValueError):
            return np.fromiter(map(float, cells), np.float64, len(cells))
    return None


def _numerals(table: Table, column: int) -> list[str] | None:
    """Return a column with marks as 1 or 0 and missing cells as blanks, or None if it is text."""
    cells = ["" if is_blank(cell) else str(cell).strip() for cell in table.columns[column]]
    meanings = {cell: _numeral(cell) for cell in set(cells)}
    numerals = [meanings[cell] for cell in cells]
    words = numerals.count(None)
    if not words:
        return [numeral or "" for numeral in numerals]
    if sum(map(is_number, cells)) > words:
        row = numerals.index(None)
        cause = f"{quote(cells[row])} is not a number; leave a missing value blank"
        raise table.blame(row, cause, column)
    return None


def _numeral(cell: str) -> str | None:
    for pattern, meaning in ((_MISSING, ""), (_PRESENT, "1"), (_ABSENT, "0")):
        if pattern.fullmatch(cell):
            return meaning
    return cell if is_number(cell) else None


def _parsed(
    table: Table, written: dict[int, list[str]], decimal: str | None
) -> dict[int, NDArray[np.float64]]:
    """Parse columns that share one decimal mark. Each may have a unit of its own."""
    mark = decimal or _decimal_mark(list(written.values()))
    return {at: _parsed_column(table, at, cells, mark) for at, cells in written.items()}


def _decimal_mark(columns: Sequence[list[str]]) -> str | None:
    """Return the decimal mark, if only one is used where it cannot group thousands."""
    text = "\n".join("\n".join(set(cells)) for cells in columns)
    marks = [m for m in ".," if re.search(rf"\{m}(\d\d?|\d{{4,}})(?!\d)|(?<![\d.,])0\{m}", text)]
    return marks[0] if len(marks) == 1 else None


def _parsed_column(
    table: Table, column: int, cells: list[str], mark: str | None
) -> NDArray[np.float64]:
    rows = [row for row, cell in enumerate(cells) if not _MISSING.fullmatch(cell)]

    def blame(index: int, cause: str) -> InputError:
        return table.blame(rows[index], cause, column)

    values = np.full(len(cells), np.nan)
    if rows:
        values[rows] = numbers(
            [cells[row] for row in rows], table.delimiter, mark, blame, "the value"
        )
    return values
