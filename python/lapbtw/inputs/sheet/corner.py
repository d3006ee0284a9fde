"""Finding a matrix within a sheet by the corner where its two lines of labels meet."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.triangle import padded
from lapbtw.inputs.table.alignment import key_of
from lapbtw.inputs.table.cells import is_number, is_total
from lapbtw.inputs.table.columns import find_ends, find_paired_ends
from lapbtw.inputs.table.grid import ROW_AXIS, is_value, says_from_to
from lapbtw.inputs.table.table import Table

MAX_MARGIN = 2
"""Columns left of the labels, with the word From, say, or the rows' numbers."""

_REMARKS = re.compile(r"(note|remark|comment|description)s?", re.IGNORECASE)


def labelled_tables(sheet: Sheet) -> Iterator[Table]:
    """Yield the table at each corner from which a matrix accounts for all the sheet's data."""
    for top, row in enumerate(sheet.rows[: min(len(sheet.rows) - 1, MAX_TITLE_ROWS)]):
        if top and _is_row_under(sheet, top):
            return
        yield from filter(None, (_table_at(sheet, top, left) for left in range(MAX_MARGIN + 1)))
        is_data = len(row) > 2 and all(map(is_value, row[1:])) and all(row[1:3])
        if is_data or (find_ends(row) and len(row) == len(sheet.rows[top + 1])):
            return


def _is_row_under(sheet: Sheet, at: int) -> bool:
    """Tell whether a row belongs to a matrix that is headed right above it, despite a bad cell."""
    headings, (label, *cells) = sheet.rows[at - 1][1:], sheet.rows[at]
    is_labelled = sheet.delimiter is not None and label in headings and not is_value(label)
    return is_labelled and len(headings) >= len(cells) and any(map(is_number, cells))


def _table_at(sheet: Sheet, top: int, left: int) -> Table | None:
    text, names = _heading(sheet, top, left)
    if len(names) < 2 - says_from_to(text) or len(set(names)) < len(names):
        return None
    if all(map(is_value, filter(None, [text, *names]))) and not _may_be_labels(sheet, top, left):
        return None
    keys, axis = set(map(key_of, names)), _row_axis(sheet, top, left)
    start = end = top + 1 + bool(axis)
    while end < len(sheet.rows) and _is_row(sheet.part(end, end + 1), left, keys, end == start):
        end += 1
        if end - start > 100 * len(names) + 100:
            return None
    body = sheet.part(start, end)
    rows, row_names = [row[left + 1 :] for row in body.rows], [row[left] for row in body.rows]
    beside = [cell for row in body.rows for cell in row[:left] if cell]
    if sheet.part(top, end).width:
        beside += [cell for row in rows for cell in row[len(names) :] if cell]
        rows = [row[: len(names)] for row in rows]
    labels = {name for name in (*names, *row_names) if name and not is_number(name)}
    if not rows or labels & set(beside) or _leaves_data(sheet, top, end, labels):
        return None
    if (cells := padded(rows, len(names), body)) is None:
        return None
    notes = sheet.skipped(top, end) + ["the cells beside the matrix are skipped"] * bool(beside)
    titles = [*map(" ".join, sheet.rows[:top]), *sheet.rows[top][:left], *beside, axis]
    table = sheet.matrix(cells, body.lines, row_names, names).noting(*notes)
    return replace(table, heading_line=sheet.lines[top], corner=text, titles=titles)


def _heading(sheet: Sheet, top: int, left: int) -> tuple[str, list[str]]:
    """Return the corner's text, and the labels right of it up to the first empty cell."""
    text, *names = sheet.rows[top][left:] or [""]
    last = min(top + MAX_TITLE_ROWS, len(sheet.rows))
    table = sheet.part(top, next(filter(sheet.follows_gap, range(top + 2, last)), last))
    first, *below = table.rows
    is_short = max(map(len, below)) == len(first) + 1 and not table.width
    is_spaced, is_label = sheet.delimiter is None, text in (row[0] for row in below)
    is_first_label = (is_short and (is_label or is_spaced)) or (is_label and is_spaced)
    if text and not left and is_first_label and (is_short or not is_number(text)):
        text, names = "", [text, *names]  # R and printed tables have no corner.
    elif is_spaced and re.fullmatch(r"(?i)from \W to", joined := " ".join([text, *names[:2]])):
        text, names = joined, names[2:]
    names = names[: names.index("")] if "" in names else names
    if len(names) > 3 and _REMARKS.fullmatch(names[-1]) and _has_text_below(sheet, top):
        names.pop()
    return text, names


def _has_text_below(sheet: Sheet, top: int) -> bool:
    """Tell whether the last column of the heading holds more than values."""
    last = len(sheet.rows[top]) - 1
    return not all(is_value(cell) for row in sheet.rows[top + 1 :] for cell in row[last:])


def _row_axis(sheet: Sheet, top: int, left: int) -> str:
    """Return the name of the rows' axis, if pandas has given it a row of its own."""
    heading, row = sheet.rows[top][left:], sheet.rows[top + 1][left:]
    if len(row) != 1 or key_of(row[0]) in map(key_of, heading):
        return ""
    is_named = ROW_AXIS.fullmatch(row[0]) or find_paired_ends([row[0], *heading[:1]])
    # pandas prints a value in every cell of a vertex's row.
    return row[0] if is_named or sheet.is_printed else ""


def _may_be_labels(sheet: Sheet, top: int, left: int) -> bool:
    """Tell a row of numbers from the first row of a matrix that has labels on one side."""
    row = sheet.rows[top]
    names = list(filter(None, row[left + 1 :]))
    above = list(filter(None, sheet.rows[top - 1])) if top else []
    is_row_named = any(row[:left]) and bool(sheet.rows[top + 1][0])
    is_headed = len(above) == len(names) + 1 > 2 and not sheet.follows_gap(top)
    if all(map(is_number, names)):
        return not (is_row_named or is_headed)
    return all(map(str.isalpha, names))


def _is_row(line: Sheet, left: int, keys: set[str], is_first: bool) -> bool:
    """Tell whether a sheet's one row has a column's label, or else values."""
    name, *cells = line.rows[0][left:] or [""]
    is_apart = line.follows_gap(0) and not is_first
    is_remark = is_apart and len(cells) < len(keys)
    if key_of(name) in keys or is_total(name):
        return not is_remark or all(map(is_value, cells))
    return bool(cells) and not is_remark and all(map(is_value, cells[: len(keys)]))


def _leaves_data(sheet: Sheet, top: int, end: int, labels: set[str]) -> bool:
    """Tell whether a row above or below the matrix may be about its vertices."""
    if any(len(row) > 1 and labels.intersection(row[:2]) for row in sheet.rows[:top]):
        return True
    is_legend = end < len(sheet.rows) and sheet.follows_gap(end)
    for row in sheet.rows[end:]:
        has_values = len(row) > 1 and all(map(is_value, row[1:]))
        if (row[0] in labels or is_value(row[0])) and (has_values or not is_legend):
            return True
    return False
