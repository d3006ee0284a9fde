"""Excel workbooks in which text stays text: it becomes no formula, link or number."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.outputs.atomic import write_atomically

MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 1_048_576, 16_384, 32_767
"""Excel's limits for a sheet, and for the text of a cell."""

_WIDTHS = 9, 40
"""The least and the greatest width of a column, in characters."""

_PAGE_COLUMNS = 12
"""A sheet of up to this many columns is printed on the width of one page."""


class Share(float):
    """A number that a cell shows as a percentage."""


class Worksheet(NamedTuple):
    """Rows of cells. A cell is a number, None for a blank, or else is written as its text."""

    rows: Sequence[Sequence[object]]
    has_header: bool = True
    """Whether the first row is set in bold, and stays in view."""
    is_flush_left: bool = False
    """Whether numbers are set at the left as text is, which suits a column that has both."""


def write_workbook(path: str | os.PathLike[str], sheets: Mapping[str, Worksheet]) -> None:
    """Save the sheets under their names as an ``.xlsx`` file, or raise `InputError`."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for name, sheet in sheets.items():
            _check_fits(sheet, os.fspath(path))
            _fill(book.add_worksheet(name), sheet, book)
    write_atomically(path, content.getvalue())


def _check_fits(sheet: Worksheet, path: str) -> None:
    """Raise `InputError` for what XlsxWriter would cut off in silence."""
    if len(sheet.rows) > MAX_ROWS or max(map(len, sheet.rows), default=0) > MAX_COLUMNS:
        raise InputError(f"a sheet holds {MAX_ROWS:,} rows of {MAX_COLUMNS:,} cells at most", path)
    for row in sheet.rows:
        for cell in row:
            if isinstance(cell, str) and len(cell) > MAX_CHARACTERS:
                raise InputError(f"the text {quote(cell)} is too long for a cell", path)


def _fill(target: Any, sheet: Worksheet, book: Any) -> None:
    align = {"align": "left"} if sheet.is_flush_left else {}
    plain, indented = book.add_format(align), book.add_format({"indent": 1})
    percentage = book.add_format({"num_format": "0.00%"} | align)
    if max(map(len, sheet.rows), default=0) <= _PAGE_COLUMNS:
        target.fit_to_pages(1, 0)
    widths: dict[int, int] = {}
    for at, row in enumerate(sheet.rows):
        for column, cell in enumerate(row):
            style = _heading_style(sheet, column, book) if sheet.has_header and at == 0 else None
            if isinstance(cell, Real) and math.isfinite(cell):
                number_style = percentage if isinstance(cell, Share) else plain
                target.write_number(at, column, float(cell), style or number_style)
            elif cell is not None and cell == cell and (text := str(cell)):
                beside = indented if _is_number(row, column - 1) else None
                _write_text(target, at, column, text, style or beside)
                widths[column] = max(widths.get(column, _WIDTHS[0]), len(text) + 2)
    for column, width in widths.items():
        target.set_column(column, column, min(width, _WIDTHS[1]))
    if sheet.has_header:
        target.freeze_panes(1, 0)


def _heading_style(sheet: Worksheet, column: int, book: Any) -> Any:
    """Return bold type that is set as the cell below is: text keeps off a number at its left."""
    below = sheet.rows[1] if len(sheet.rows) > 1 and not sheet.is_flush_left else ()
    if _is_number(below, column):
        return book.add_format({"bold": True, "align": "right"})
    return book.add_format({"bold": True, "indent": int(_is_number(below, column - 1))})


def _is_number(row: Sequence[object], column: int) -> bool:
    return 0 <= column < len(row) and isinstance(row[column], Real)


def _write_text(target: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a string into the file as markup. In pieces, it is escaped.
        target.write_rich_string(row, column, text[:1], text[1:2], text[2:], *[style] * bool(style))
    else:
        target.write_string(row, column, text, style)
