"""Finding a square or a triangle of values within a sheet, with labels on one side or none."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.triangle import padded, square_of
from lapbtw.inputs.table.columns import counts_rows
from lapbtw.inputs.table.grid import is_value, may_be_shifted
from lapbtw.inputs.table.matrix_totals import without_totals
from lapbtw.inputs.table.table import Table


def bare_square(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Return the square that the values in `sheet` make, if any. A triangle may raise a `Doubt`."""
    if len(sheet.rows) > max(map(len, sheet.rows)) + 3 * MAX_TITLE_ROWS:
        return None
    table = _with_row_names(sheet) or _without_row_names(sheet, options)
    if table is None or not table.lines:
        return None
    # Two rows that are left after skipping others are too little to go by.
    if table.height == 2 and len(table.notes) > len(sheet.notes) and options.format != "matrix":
        return None
    above = sheet.rows[: sum(line < table.lines[0] for line in sheet.lines)]
    return replace(table, titles=list(map(" ".join, above)))


def _extent(fits: list[bool]) -> tuple[int, int] | None:
    """Return the start and the end of the rows that fit, if they are all together."""
    if True not in fits:
        return None
    start, end = fits.index(True), len(fits) - fits[::-1].index(True)
    return (start, end) if all(fits[start:end]) and start <= MAX_TITLE_ROWS else None


def _with_row_names(sheet: Sheet) -> Table | None:
    """Return the rows that are a name and values, if they are as many as the values."""
    rows = sheet.rows
    is_numbered = len(rows) > 3 and set(map(len, rows)) == {len(rows) + 1} and counts_rows(rows)
    is_named = [(is_numbered or _is_name(row[0])) and all(map(is_value, row[1:])) for row in rows]
    valued = [at for at, row in enumerate(rows) if is_named[at] and len(row) > 1]
    if len(valued) < 2:
        return None
    # A title may end in a year, and a vertex's row may be no more than its name.
    is_title = not all(rows[valued[0]])
    for start in (valued[0], valued[0] - 1, valued[0] + is_title):
        for end in (valued[-1] + 1, valued[-1] + 2):
            body = sheet.part(start, end)
            if start < 0 or end > len(rows) or not all(is_named[start:end]):
                continue
            names, size = [row[0] for row in body.rows], end - start
            cells = padded([row[1:] for row in body.rows], size, body)
            if cells and _fills_square(body) and not _has_heading(sheet, start, size):
                table = sheet.matrix(cells, body.lines, names, [""] * size)
                if not may_be_shifted(table):
                    return table.noting(*sheet.skipped(start, end))
    return None


def _is_name(cell: str) -> bool:
    return not is_value(cell) or (cell.isalpha() and cell.lower() != "nan" and cell != "X")


def _fills_square(body: Sheet) -> bool:
    """Tell whether rows with names have a cell for each row, or are a triangle's."""
    size, lengths = len(body.rows), [len(row) - 1 for row in body.rows]
    if any(map(body.follows_gap, range(1, size))) and not body.follows_gap(-2):
        return False
    if body.width:
        return body.width - body.margin - 1 == size or size == max(lengths)
    return size == max(lengths) or sorted(lengths) == list(range(size))


def _has_heading(sheet: Sheet, start: int, size: int) -> bool:
    """Tell whether the row above has a cell for each column: those labels must then fit."""
    above = sheet.rows[start - 1] if start else []
    return sheet.delimiter is not None and len(above) > size and all(above[1:])


def _without_row_names(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Return the rows of values. The one above them may give their number or name the columns."""
    if (extent := _extent([all(map(is_value, set(row))) for row in sheet.rows])) is None:
        return None
    start, end = extent
    size = _size_line(sheet.part(start, end))
    start += size is not None or _is_heading(sheet.rows[start:end], options)
    block = sheet.part(start, end).without_margin()
    names = list(filter(None, sheet.rows[start - 1])) if start and size is None else []
    if len(names) < max(2, *map(len, block.rows)) or options.header is False:
        names = []
    if names and (square := square_of(block, len(names))) and len(square[0]) == len(names):
        start -= 1
    elif square := square_of(block, size):
        names, start = [""] * len(square[0]), start - (size is not None)
    else:
        return None
    table = sheet.matrix(*square, [""] * len(names), names)
    return without_totals(table.noting(*sheet.skipped(start, end)))


def _size_line(block: Sheet) -> int | None:
    """Return the number in the first row, if it counts the rows of the others' square."""
    first, *rest = block.rows
    is_lone = first[0].isdecimal() and first in ([first[0]], [first[0]] * 2) and len(first[0]) < 9
    is_lower = list(map(len, block.rows)) == list(range(1, len(block.rows) + 1))
    if not (is_lone and rest) or (is_lower and not block.width):
        return None
    size = int(first[0])
    return size if len(rest) in (size - 1, size) and len(first) < size else None


def _is_heading(rows: list[list[str]], options: ReadOptions) -> bool:
    """Tell whether a row of values too many names the columns, as 0, 1, 2 or x, y do."""
    first = rows[0]
    if len(rows) != len(first) + 1 or options.header is not None:
        return bool(options.header) and len(rows) == len(first) + 1
    numberings = (list(map(str, range(at, at + len(first)))) for at in (0, 1))
    return first in numberings or all(map(str.isalpha, first))
