"""A file's matrix with labels on both rows and columns. It may be a pivot table, not square."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise, tee
from string import ascii_uppercase

from lapbtw.errors import option, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.alignment import label_keys, matched
from lapbtw.inputs.table.cells import is_number, labels_of, unguarded
from lapbtw.inputs.table.columns import WEIGHT, find_ends, find_paired_ends, simplified
from lapbtw.inputs.table.ends import seriate_instead
from lapbtw.inputs.table.features import suspect_rectangle
from lapbtw.inputs.table.grid import (
    ROW_AXIS,
    amount,
    graph_of_grid,
    has_hollow_diagonal,
    is_chart,
    is_hollow,
    is_symmetric,
    is_value,
)
from lapbtw.inputs.table.matrix_totals import with_figures_doubted, without_totals
from lapbtw.inputs.table.readings import Reading, refusal
from lapbtw.inputs.table.table import Table
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note


def find(candidates: Iterable[Table], options: ReadOptions) -> Reading | None:
    """Return the reading of the candidate whose labels of rows and columns go together best."""
    if options.header is False:
        return None
    tables = (table for table in map(without_totals, candidates) if all(table.row_labels))
    matches = (_by_label, _by_position, _as_pivot)
    rounds = zip(matches, tee(tables, len(matches)), strict=True)
    return next(filter(None, (match(at, options) for match, found in rounds for at in found)), None)


def _by_label(table: Table, options: ReadOptions) -> Reading | None:
    """Match rows and columns that have the same labels, in any order."""
    rows, columns = label_keys(table)
    if sorted(rows) != sorted(columns):
        return None
    order = matched(columns, rows)
    names = [name for _, name in sorted(zip(order, table.row_labels, strict=True))]
    reading = _reading(table, names, order, options)
    if options.header:
        return reading
    if options.format != "matrix" and _is_square_by_chance(table):
        return None
    may_be_value = is_value if is_number(table.corner) else is_number
    if not (is_value(table.corner) and all(map(may_be_value, names))):
        return reading
    if not (any(table.cells.diagonal()) or is_counting(names)):
        note = f"{_heading(table)} are labels; if they are values, say {option('header', False)}"
        reading = _reading(table, names, order, options, note)
    if not table.corner and all(table.cells.diagonal()) and _may_be_first_values(table):
        cause = f"{_heading(table)} may be labels, or values beside a blank first cell"
        remedy = f"say {option('header', True)}, or write 0 in that cell"
        if not _is_sorted(table):
            return _refusal(table, f"{cause}; {remedy}")
        note = Note.warning(f"{cause}, and are read as labels; {remedy}")
        return _reading(table, names, order, options, note)
    return _unless_values(table, reading)


def _may_be_first_values(table: Table) -> bool:
    """Tell whether the labels of a symmetric matrix are of a kind with its cells."""
    if list(table.row_labels) != list(table.names) or not is_symmetric(table):
        return False
    cells = set(table.cells.flat)
    if not all(map(is_number, cells)):
        return False
    labels = sorted(amount(name, table.delimiter) for name in table.names)
    if not all(label.is_integer() for label in labels):
        return True
    steps = {b - a for a, b in pairwise(labels)}
    is_even = steps == {1} or (len(steps) == 1 and _is_sorted(table))
    largest = max(amount(cell, table.delimiter) for cell in cells)
    is_alike = all(map(str.isdecimal, cells)) and largest > 1 and labels[0] <= 2 * largest
    return is_alike and not is_even


def _is_square_by_chance(table: Table) -> bool:
    """Tell whether a short list of edges only happens to have the labels of a matrix."""
    size = table.height
    rows = zip(table.row_labels, table.cells, strict=True)
    has_text = size <= 3 and any(not is_value(c) and c != name for name, row in rows for c in row)
    if not table.corner and table.delimiter:
        return has_text and table.names[0] == "0"  # A data frame without names.
    return has_text or (size == 2 and not (has_hollow_diagonal(table) or is_chart(table)))


def _unless_values(table: Table, labelled: Reading) -> Reading | None:
    """Tell numbers that are labels from the first row and column of a symmetric matrix."""
    names = table.names
    is_unlike = not is_number(table.corner) and table.corner not in table.cells.diagonal().tolist()
    if is_unlike or (not table.corner and table.row_labels != names):
        return labelled
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return None
    steps = {int(b) - int(a) for a, b in pairwise(names)}
    if table.corner and (steps != {1} or len(names) < 3):
        return None
    if not table.corner and (
        steps == {1} or not is_symmetric(table) or (min(steps) > 0 and names[2:])
    ):
        return labelled
    cause = f"{_heading(table)} may be labels or values"
    return _refusal(table, f"{cause}; say {option('header', True, False)}")


def _by_position(table: Table, options: ReadOptions) -> Reading | None:
    """Match rows and columns by their order, where one side only counts or abbreviates."""
    rows, columns = table.row_labels, table.names
    is_counted = is_counting(rows) or is_counting(columns)
    row_keys, column_keys = label_keys(table)
    if table.height != table.width or set(row_keys) & set(column_keys) or not _has_values(table):
        return None
    if not table.corner and not is_counted and all(map(is_number, [*rows, *columns])):
        return None
    is_shaped = len(rows) > 2 and (
        is_symmetric(table) or (is_counted and has_hollow_diagonal(table))
    )
    if not (is_shaped or (is_counted and options.format == "matrix")):
        return None
    names = columns if is_counting(rows) and not all(map(is_number, columns)) else rows
    note = "rows and columns have different labels, and are matched by their order"
    return _reading(table, names, range(len(rows)), options, note)


def _as_pivot(table: Table, options: ReadOptions) -> Reading | None:
    """Match rows and columns where each side may have labels that the other lacks."""
    rows, columns = label_keys(table)
    may_be_edges = (table.corner and not is_chart(table)) or table.delimiter is None
    is_repeated = len(set(rows)) < len(rows)
    if set(rows) == set(columns) or (is_repeated and may_be_edges) or not _has_values(table):
        return None
    if not _is_pivot(table, bool(set(rows) & set(columns)), options):
        return None
    order = matched(columns, rows)
    further = (name for at, name in zip(order, table.row_labels, strict=True) if at >= table.width)
    names = [*table.names, *further]
    if len(set(order)) < len(order):
        return _refusal(table, "two rows of the matrix have the same label")
    lone = [name for at, name in enumerate(names) if at >= len(columns) or at not in order]
    if cause := _misspelling(table, order) or _attribute(table, order, lone):
        return _refusal(
            table, f"{cause}; {seriate_instead()}" if suspect_rectangle(table) else cause
        )
    note = f"{len(lone)} of the labels are on one side only, first {quote(lone[0])}"
    # Two columns of numbers under numbers may be targets and weights.
    is_plain = len(columns) > 2 or is_chart(table) or not all(map(is_number, columns))
    return _reading(table, names, order, options, note)._replace(is_confirmed=is_plain)


def _is_pivot(table: Table, shares_labels: bool, options: ReadOptions) -> bool:
    """Tell a pivot table from edges beside an index, and from a matrix without labels."""
    rows, columns = table.row_labels, table.names
    are_numbers = [all(map(is_number, side)) for side in (rows, columns)]
    if not table.corner and are_numbers[1]:
        is_frame = rows[0] == "0" and columns in (["0", "1"], ["0", "1", "2"])
        is_sorted = all(map(str.isdecimal, [*rows, *columns])) and _is_sorted(table)
        is_bare = table.height == table.width and not any(table.cells.diagonal())
        return bool(options.header) or (shares_labels and is_sorted and not (is_frame or is_bare))
    if options.format == "matrix":
        return shares_labels or not table.corner or are_numbers != [True, False]
    has_words = any(cell.isalpha() and cell != "NaN" for cell in table.cells.flat)
    if len(columns) <= 2 and (has_words or is_number(columns[0]) != is_number(columns[-1])):
        return False
    is_headed = is_chart(table) or bool(ROW_AXIS.fullmatch(table.corner))
    return shares_labels or (is_headed and are_numbers[0] == are_numbers[1])


def _misspelling(table: Table, order: list[int]) -> str | None:
    """Return a cause if the matrix would be an ordinary square one but for a few labels."""
    strays = [at for at, vertex in enumerate(order) if vertex != at]
    is_aligned = table.height == table.width and all(order[at] >= len(order) for at in strays)
    if not (is_aligned and len(strays) < len(order) and has_hollow_diagonal(table)):
        return None
    row, column = table.row_labels[strays[0]], table.names[strays[0]]
    is_alike = SequenceMatcher(None, row, column).ratio() > 0.6 and not row[-1].isdecimal()
    if table.corner and _is_computed(table) and not is_alike:
        return None
    labels = f"{quote(row)} and {quote(column)}"
    return f"the matrix's rows and columns do not have the same labels: {labels}"


def _is_computed(table: Table) -> bool:
    """Tell whether a matrix is as a pivot table would be: sorted, and with no line left empty."""
    lines = (*table.cells, *table.columns)
    is_filled = not any(all(map(is_hollow, line)) for line in lines)
    return is_filled and _is_sorted(table) and not is_symmetric(table)


def _is_sorted(table: Table) -> bool:
    def key(name: str) -> str:
        return name.zfill(20) if name.isdecimal() else name.casefold()

    return all(list(side) == sorted(side, key=key) for side in (table.row_labels, table.names))


def _attribute(table: Table, order: list[int], lone: list[str]) -> str | None:
    """Return a cause if a square matrix has a further line that may hold areas or lengths."""
    columns = range(len(table.names))
    more_rows = [row for row, at in zip(table.cells, order, strict=True) if at not in columns]
    more_columns = [table.columns[at] for at in columns if at not in order]
    if (more_rows and more_columns) or min(len(order), len(columns)) < 3:
        return None
    if any(map(is_hollow, (more_rows or more_columns)[0])):
        return None
    cause = f"{quote(lone[0])} may be a vertex, or figures about the others"
    return f"{cause}; remove it, or give it both a row and a column"


def _has_values(table: Table) -> bool:
    """Tell whether all cells are values, under labels that are not those of an edge table."""
    names = [table.corner, *table.names]
    is_edges = find_ends(names) or simplified(names[-1]) in WEIGHT[:3]
    if len(names) <= 4 and find_paired_ends(names) and table.height > len(names):
        is_edges = not set(names) & set(table.row_labels)
    if is_edges or (table.corner and is_value(table.corner)):
        return False
    return all(map(is_value, table.cells.flat))


def is_counting(names: Sequence[str]) -> bool:
    """Tell whether `names` run like 0, 1, 2 or A, B, C, or like R's V1, V2, V3."""
    series = (range(len(names)), range(1, len(names) + 1), ascii_uppercase[: len(names)])
    numbered = [re.sub(r"^[VX](?=\d)", "", name) for name in names]
    return any(numbered == list(map(str, steps)) for steps in series)


def _reading(
    table: Table, names: Sequence[str], order: Sequence[int], options: ReadOptions, *notes: str
) -> Reading:
    labels = labels_of(map(unguarded, names))
    if len(set(labels)) < len(labels):
        return _refusal(table, "two rows of the matrix have the same label")

    def graph() -> Graph:
        checked = with_figures_doubted(table.noting(*notes))
        if suspicion := suspect_rectangle(table):
            is_plain = suspicion.is_plain and options.format != "matrix"
            checked = checked.noting(
                suspicion._replace(is_plain=is_plain).warning(table.heading_line)
            )
        return graph_of_grid(checked, labels, order, options)

    return Reading(graph, is_confirmed=True)


def _refusal(table: Table, cause: str) -> Reading:
    return refusal(table.blame_heading(cause), is_confirmed=True)


def _heading(table: Table) -> str:
    """Return the corner and the labels of the columns as a message shows them."""
    return quote(" ".join(filter(None, [table.corner, *table.names])))
