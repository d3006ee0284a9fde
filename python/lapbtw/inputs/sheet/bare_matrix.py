"""A square matrix or a triangle with labels on one side, or none."""

from __future__ import annotations

from functools import partial

from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.grid import Grid, is_hollow, is_value, padded, says_from_to
from lapbtw.inputs.sheet.header import counts_rows
from lapbtw.inputs.sheet.reading import EITHER_KIND, Doubt, Reading, refusal
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.triangle import WITHOUT_DIAGONAL, square_of
from lapbtw.inputs.table.cells import is_number, labels_of, unguarded
from lapbtw.inputs.table.columns import find_ends

MIN_PLAIN_SIZE = 6
"""From this size on, a square of numbers is a matrix whatever it holds."""


def find(sheet: Sheet, options: ReadOptions) -> Reading | None:
    """Return the reading as a matrix, if the values in `sheet` have the shape of one."""
    if len(sheet.rows) > max(map(len, sheet.rows)) + 3 * MAX_TITLE_ROWS:
        return None
    try:
        grid = _with_row_names(sheet) or _without_row_names(sheet, options)
    except Doubt as doubt:
        return refusal(doubt, is_confirmed=False)
    if grid is None or (size := len(grid.cells)) < 2 - (options.format == "matrix"):
        return None
    if size == 2 and grid.notes and options.format != "matrix":
        return None
    names = next(filter(any, (grid.row_names, grid.column_names)), [])
    labels = labels_of(map(unguarded, names)) or range(1, size + 1)
    if len(set(labels)) < size or (find_ends(grid.column_names) and not grid.is_symmetric):
        return None
    titles = (row for row, at in zip(sheet.rows, sheet.lines, strict=True) if at < grid.lines[0])
    is_chart = any(says_from_to(" ".join(row)) for row in titles)
    graph = partial(grid.graph, labels, range(size), options, is_chart=is_chart)
    if grid.may_be_shifted and size > 2:
        return refusal(sheet.blame(0, WITHOUT_DIAGONAL), is_confirmed=False)
    if options.format == "matrix" or size >= MIN_PLAIN_SIZE:
        return Reading(graph, is_confirmed=True)
    if _has_the_looks(grid):
        has_marks = not all(map(is_number, filter(None, grid.diagonal))) or not any(grid.diagonal)
        is_unlike_edges = size > 3 or (size == 3 and (has_marks or any(grid.row_names)))
        return Reading(graph, is_confirmed=is_unlike_edges)
    return refusal(sheet.blame(0, EITHER_KIND), is_confirmed=False) if size > 3 else None


def _has_the_looks(grid: Grid) -> bool:
    """Tell whether a small square is unlikely to be a list of edges."""
    size = len(grid.cells)
    is_binary = all(cell == "1" or is_hollow(cell) for row in grid.cells for cell in row)
    is_mirrored = grid.is_symmetric and (size > 3 or len(set(grid.diagonal)) == 1)
    return grid.has_hollow_diagonal or (size > 2 and (is_binary or is_mirrored))


def _extent(fits: list[bool]) -> tuple[int, int] | None:
    """Return the start and the end of the rows that fit, if they are all together."""
    if True not in fits:
        return None
    start, end = fits.index(True), len(fits) - fits[::-1].index(True)
    return (start, end) if all(fits[start:end]) and start <= MAX_TITLE_ROWS else None


def _with_row_names(sheet: Sheet) -> Grid | None:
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
                notes = tuple(sheet.skipped(start, end))
                grid = Grid(sheet, cells, body.lines, names, [""] * size, notes)
                if not grid.may_be_shifted:
                    return grid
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


def _without_row_names(sheet: Sheet, options: ReadOptions) -> Grid | None:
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
    cells, lines = square
    notes = tuple(sheet.skipped(start, end))
    return Grid(sheet, cells, lines, [""] * len(cells), names, notes).without_totals()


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
