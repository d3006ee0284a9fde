"""Placing rows of values in their square, which they may fill only in part."""

from __future__ import annotations

import re

from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.bare_matrix import WITHOUT_DIAGONAL
from lapbtw.inputs.table.grid import is_crossed_out, is_hollow
from lapbtw.inputs.table.readings import Doubt

Square = tuple[list[list[str]], list[int]]
"""The rows, and the line of each."""


def padded(rows: list[list[str]], size: int, sheet: Sheet) -> list[list[str]] | None:
    """Return `rows` with `size` cells each, or None if nothing shows which ones a row lacks."""
    lengths, count = list(map(len, rows)), len(rows)
    if max(lengths, default=0) > size:
        return None
    if sheet.width is None and count > 1 and all(map(all, rows)):
        if lengths in ([size - at - lack for at in range(count)] for lack in (0, 1)):
            return [[""] * (size - len(row)) + row for row in rows]
        if sheet.delimiter is None and count == size and set(lengths) == {size - 1}:
            return [[*row[:at], "", *row[at:]] for at, row in enumerate(rows)]
    is_lower = lengths in ([at + has for at in range(count)] for has in (0, 1))
    if sheet.delimiter is None and not is_lower and set(lengths) != {size}:
        return None
    return [row + [""] * (size - len(row)) for row in rows]


def square_of(block: Sheet, size: int | None) -> Square | None:
    """Return the square of `size` rows, if that is known. A triangle may raise a `Doubt`."""
    count, width = len(block.rows), max(map(len, block.rows))
    written = _as_written(block)
    if written and size in (None, len(written[0])) and (count, width) != (len(written[0]),) * 2:
        return written
    if width != count or (cells := padded(block.rows, count, block)) is None:
        return None
    is_upper = not any(any(row[:at]) for at, row in enumerate(cells))
    is_lower = not any(any(row[at + 1 :]) for at, row in enumerate(cells))
    if not (is_upper or is_lower) or size == count:
        return (cells, block.lines) if size in (None, count) else None
    if size is None and (count < 3 or _has_diagonal(block, cells, is_upper=is_upper)):
        return (cells, block.lines) if count >= 3 else None
    blank = [""] * (count + 1)
    if is_upper:
        return [*(["", *row] for row in cells), blank], [*block.lines, block.lines[-1]]
    return [blank, *([*row, ""] for row in cells)], [block.lines[0], *block.lines]


def _has_diagonal(block: Sheet, cells: list[list[str]], *, is_upper: bool) -> bool:
    """Tell whether a triangle's long side is the diagonal, or lies next to it."""
    side = {row[at] for at, row in enumerate(cells)}
    others = {cell for row in cells for cell in row if not is_hollow(cell)} - side
    is_uniform = all(is_crossed_out(cell) or re.fullmatch(r"1[.,]?0*", cell) for cell in side)
    if all(map(is_hollow, side)) or (is_uniform and len(side) == 1 and others):
        return True
    has_empty_column = block.margin if is_upper else (block.width or 0) > block.margin + len(cells)
    if has_empty_column:
        return False
    raise Doubt(WITHOUT_DIAGONAL, line=block.lines[0])


def _as_written(block: Sheet) -> Square | None:
    """Return the square that the rows make with the empty rows and cells around them, if any."""
    if (size := block.width) is None:
        return None
    first, last = block.lines[0], block.lines[-1]
    while first - 1 in block.blanks and block.widths[first - 1] == size:
        first -= 1
    while last + 1 in block.blanks and block.widths[last + 1] == size:
        last += 1
    # A blank row may as well set a title or a footer apart.
    is_filled = len(block.rows) == max(map(len, block.rows))
    if last - first >= size or (is_filled and _has_plain_diagonal(block)):
        return None
    # Too few rows are told before the square is made, which a wide row would make huge.
    if last - first + 2 < size:
        return None
    rows, lines = dict(zip(block.lines, block.rows, strict=True)), list(range(first, first + size))
    cells = [([""] * block.margin + rows.get(line, []) + [""] * size)[:size] for line in lines]
    # A spreadsheet does not write the empty row that ends an upper triangle.
    is_upper = block.margin <= 1 and not any(any(row[: at + 1]) for at, row in enumerate(cells))
    if lines[-1] - last > (1 if is_upper else 0):
        return None
    margin = min(block.margin, block.lines[0] - first)
    return [row[margin:] for row in cells[margin:]], lines[margin:]


def _has_plain_diagonal(block: Sheet) -> bool:
    """Tell whether the rows are a square of their own, by the same cell all along its diagonal."""
    diagonal = {"".join(row[at : at + 1]) for at, row in enumerate(block.rows)}
    return len(diagonal) == 1 and is_crossed_out(diagonal.pop())
