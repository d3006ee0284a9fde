"""A matrix with labels on both its rows and its columns. It may be a pivot table, not square."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial
from itertools import pairwise, tee
from string import ascii_uppercase

from lapbtw.errors import quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.corner import ROW_AXIS, Corner, corners, key_of
from lapbtw.inputs.sheet.grid import Grid, is_hollow, is_value
from lapbtw.inputs.sheet.reading import Reading, refusal
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.cells import is_number, labels_of, unguarded
from lapbtw.inputs.table.columns import WEIGHT, find_ends, find_paired_ends, simplified


def find(sheet: Sheet, options: ReadOptions) -> Reading | None:
    """Return the reading in which the labels of rows and columns go together best."""
    if options.header is False:
        return None
    matches = (_by_label, _by_position, _as_pivot)
    rounds = zip(matches, tee(corners(sheet), len(matches)), strict=True)
    return next(filter(None, (match(at, options) for match, found in rounds for at in found)), None)


def _by_label(corner: Corner, options: ReadOptions) -> Reading | None:
    """Match rows and columns that have the same labels, in any order."""
    grid = corner.grid
    rows, columns = _keys(grid)
    if sorted(rows) != sorted(columns):
        return None
    index = {key: at for at, key in enumerate(columns)}
    order = [index[key] for key in rows]
    names = [name for _, name in sorted(zip(order, grid.row_names, strict=True))]
    reading = _reading(corner, names, order, options)
    if options.header:
        return reading
    if options.format != "matrix" and _is_square_by_chance(corner):
        return None
    if is_value(corner.text) and all(map(is_value if is_number(corner.text) else is_number, names)):
        note = f"{grid.sheet.shown(corner.row)} are labels; if they are values, say --no-header"
        is_plain = any(grid.diagonal) or _is_counting(names)
        return _unless_values(
            corner, reading if is_plain else _reading(corner, names, order, options, note)
        )
    return reading


def _is_square_by_chance(corner: Corner) -> bool:
    """Tell whether a short list of edges only happens to have the labels of a matrix."""
    grid, size = corner.grid, len(corner.grid.cells)
    rows = zip(grid.row_names, grid.cells, strict=True)
    has_text = size <= 3 and any(not is_value(c) and c != name for name, row in rows for c in row)
    if not corner.text and grid.sheet.delimiter:
        return has_text and grid.column_names[0] == "0"  # A data frame without names.
    return has_text or (size == 2 and not (grid.has_hollow_diagonal or corner.is_chart))


def _unless_values(corner: Corner, labelled: Reading) -> Reading | None:
    """Tell numbers that are labels from the first row and column of a symmetric matrix."""
    grid, names = corner.grid, corner.grid.column_names
    is_unlike = not is_number(corner.text) and corner.text not in grid.diagonal
    if is_unlike or (not corner.text and grid.row_names != names):
        return labelled
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return None
    steps = {int(b) - int(a) for a, b in pairwise(names)}
    if corner.text and (steps != {1} or len(names) < 3):
        return None
    if not corner.text and (
        steps == {1} or not grid.is_symmetric or (min(steps) > 0 and names[2:])
    ):
        return labelled
    cause = f"{grid.sheet.shown(corner.row)} may be labels or values"
    return _refusal(corner, f"{cause}; say --header or --no-header")


def _by_position(corner: Corner, options: ReadOptions) -> Reading | None:
    """Match rows and columns by their order, where one side only counts or abbreviates."""
    grid = corner.grid
    rows, columns = grid.row_names, grid.column_names
    is_counted = _is_counting(rows) or _is_counting(columns)
    row_keys, column_keys = _keys(grid)
    if not grid.is_square or set(row_keys) & set(column_keys) or not _has_values(corner):
        return None
    if not corner.text and not is_counted and all(map(is_number, [*rows, *columns])):
        return None
    is_shaped = len(rows) > 2 and (grid.is_symmetric or (is_counted and grid.has_hollow_diagonal))
    if not (is_shaped or (is_counted and options.format == "matrix")):
        return None
    names = columns if _is_counting(rows) and not all(map(is_number, columns)) else rows
    note = "rows and columns have different labels, and are matched by their order"
    return _reading(corner, names, range(len(rows)), options, note)


def _as_pivot(corner: Corner, options: ReadOptions) -> Reading | None:
    """Match rows and columns where each side may have labels that the other lacks."""
    grid = corner.grid
    rows, columns = _keys(grid)
    may_be_edges = (corner.text and not corner.is_chart) or grid.sheet.delimiter is None
    is_repeated = len(set(rows)) < len(rows)
    if set(rows) == set(columns) or (is_repeated and may_be_edges) or not _has_values(corner):
        return None
    if not _is_pivot(corner, bool(set(rows) & set(columns)), options):
        return None
    index = {key: at for at, key in enumerate(columns)}
    names = grid.column_names + [
        name for key, name in zip(rows, grid.row_names, strict=True) if key not in index
    ]
    order = [index.setdefault(key, len(index)) for key in rows]
    if len(set(order)) < len(order):
        return _refusal(corner, "two rows of the matrix have the same label")
    lone = [name for at, name in enumerate(names) if at >= len(columns) or at not in order]
    if cause := _misspelling(corner, order) or _attribute(grid, order, lone):
        return _refusal(corner, cause)
    note = f"{len(lone)} of the labels are on one side only, first {quote(lone[0])}"
    # Two columns of numbers under numbers may be targets and weights.
    is_plain = len(columns) > 2 or corner.is_chart or not all(map(is_number, columns))
    return _reading(corner, names, order, options, note)._replace(is_confirmed=is_plain)


def _is_pivot(corner: Corner, shares_labels: bool, options: ReadOptions) -> bool:
    """Tell a pivot table from edges beside an index, and from a matrix without labels."""
    rows, columns = corner.grid.row_names, corner.grid.column_names
    are_numbers = [all(map(is_number, side)) for side in (rows, columns)]
    if not corner.text and are_numbers[1]:
        is_frame = rows[0] == "0" and columns in (["0", "1"], ["0", "1", "2"])
        is_sorted = all(map(str.isdecimal, rows + columns)) and _is_sorted(corner.grid)
        is_bare = corner.grid.is_square and not any(corner.grid.diagonal)
        return bool(options.header) or (shares_labels and is_sorted and not (is_frame or is_bare))
    if options.format == "matrix":
        return shares_labels or not corner.text or are_numbers != [True, False]
    cells = (cell for row in corner.grid.cells for cell in row)
    has_words = any(cell.isalpha() and cell != "NaN" for cell in cells)
    if len(columns) <= 2 and (has_words or is_number(columns[0]) != is_number(columns[-1])):
        return False
    is_headed = corner.is_chart or bool(ROW_AXIS.fullmatch(corner.text))
    return shares_labels or (is_headed and are_numbers[0] == are_numbers[1])


def _misspelling(corner: Corner, order: list[int]) -> str | None:
    """Return a cause if the matrix would be an ordinary square one but for a few labels."""
    grid = corner.grid
    strays = [at for at, vertex in enumerate(order) if vertex != at]
    is_aligned = grid.is_square and all(order[at] >= len(order) for at in strays)
    if not (is_aligned and len(strays) < len(order) and grid.has_hollow_diagonal):
        return None
    row, column = grid.row_names[strays[0]], grid.column_names[strays[0]]
    is_alike = SequenceMatcher(None, row, column).ratio() > 0.6 and not row[-1].isdecimal()
    if corner.text and _is_computed(grid) and not is_alike:
        return None
    labels = f"{quote(row)} and {quote(column)}"
    return f"the matrix's rows and columns do not have the same labels: {labels}"


def _is_computed(grid: Grid) -> bool:
    """Tell whether a grid is as a pivot table would be: sorted, and with no line left empty."""
    lines = (*grid.cells, *zip(*grid.cells, strict=True))
    is_filled = not any(all(map(is_hollow, line)) for line in lines)
    return is_filled and _is_sorted(grid) and not grid.is_symmetric


def _is_sorted(grid: Grid) -> bool:
    def key(name: str) -> str:
        return name.zfill(20) if name.isdecimal() else name.casefold()

    return all(side == sorted(side, key=key) for side in (grid.row_names, grid.column_names))


def _attribute(grid: Grid, order: list[int], lone: list[str]) -> str | None:
    """Return a cause if a square matrix has a further line that may hold areas or lengths."""
    columns = range(len(grid.column_names))
    more_rows = [row for row, at in zip(grid.cells, order, strict=True) if at not in columns]
    more_columns = [[row[at] for row in grid.cells] for at in columns if at not in order]
    if (more_rows and more_columns) or min(len(order), len(columns)) < 3:
        return None
    if any(map(is_hollow, (more_rows or more_columns)[0])):
        return None
    cause = f"{quote(lone[0])} may be a vertex, or figures about the others"
    return f"{cause}; remove it, or give it both a row and a column"


def _has_values(corner: Corner) -> bool:
    """Tell whether all cells are values, under labels that are not those of an edge table."""
    names = [corner.text, *corner.grid.column_names]
    is_edges = find_ends(names) or simplified(names[-1]) in WEIGHT[:3]
    if len(names) <= 4 and find_paired_ends(names) and len(corner.grid.cells) > len(names):
        is_edges = not set(names) & set(corner.grid.row_names)
    if is_edges or (corner.text and is_value(corner.text)):
        return False
    return all(is_value(cell) for row in corner.grid.cells for cell in row)


def _keys(grid: Grid) -> tuple[list[str], list[str]]:
    """Return the labels of rows and columns in a form that compares, if that keeps them apart."""
    rows, columns = (list(map(key_of, side)) for side in (grid.row_names, grid.column_names))
    is_distinct = len(set(rows)) == len(rows) and len(set(columns)) == len(columns)
    return (rows, columns) if is_distinct else (grid.row_names, grid.column_names)


def _is_counting(names: list[str]) -> bool:
    series = (range(len(names)), range(1, len(names) + 1), ascii_uppercase[: len(names)])
    numbered = [re.sub(r"^[VX](?=\d)", "", name) for name in names]
    return any(numbered == list(map(str, steps)) for steps in series)


def _reading(
    corner: Corner, names: list[str], order: Sequence[int], options: ReadOptions, *notes: str
) -> Reading:
    labels = labels_of(map(unguarded, names))
    if len(set(labels)) < len(labels):
        return _refusal(corner, "two rows of the matrix have the same label")
    grid = replace(corner.grid, notes=(*corner.grid.notes, *notes))
    graph = partial(grid.graph, labels, order, options, is_chart=corner.is_chart)
    return Reading(graph, is_confirmed=True)


def _refusal(corner: Corner, cause: str) -> Reading:
    return refusal(corner.grid.sheet.blame(corner.row, cause), is_confirmed=True)
