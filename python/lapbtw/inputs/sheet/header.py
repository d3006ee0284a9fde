"""What stands above the edges of a table: titles, counts, and the names of the columns."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from lapbtw.errors import option
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.table.cells import is_caption, is_number
from lapbtw.inputs.table.columns import (
    counts_rows,
    find_ends,
    find_paired_ends,
    is_numbering,
    simplified,
)
from lapbtw.inputs.table.readings import Doubt
from lapbtw.inputs.table.stray_rows import YEAR

SAMPLE_ROWS = 1000

_TYPE = re.compile(r"|<\w+>|str|[iuf](8|16|32|64)|varchar|u?int(8|16|32|64)|double")
"""Polars, DuckDB and R print the columns' types under their names."""


class Header(NamedTuple):
    """The index of the table's first row, its names if it has any, and where the edges start."""

    top: int
    names: list[str]
    start: int
    notes: list[str]


def find_header(sheet: Sheet, options: ReadOptions) -> Header:
    """Return the header, or raise a `Doubt` if the first row may as well be an edge."""
    top = known_header(sheet, options)
    has_names = top is not None
    if top is None:
        top = _title_rows(sheet, options)
        has_names = _has_names(sheet.part(top), options)
    notes = sheet.skipped(top, len(sheet.rows))
    if not has_names:
        first = sheet.rows[top]
        if sheet.delimiter == "," and options.header is None and first == ["0", "1", "2"]:
            remedy = f"if it names the columns, say {option('header', True)}"
            notes.append(f"the first row, 0,1,2, is an edge; {remedy}")
        return Header(top, _names_in_comment(sheet, options) if top == 0 else [], top, notes)
    start = top + 1
    if start < len(sheet.rows) and all(map(_TYPE.fullmatch, sheet.rows[start])):
        start += sheet.delimiter in (None, "|")
    elif start < len(sheet.rows) and _is_units(sheet.rows[start]):
        notes.append(f"the units on line {sheet.lines[start]} are skipped: {sheet.shown(start)}")
        start += 1
    return Header(top, _aligned(sheet.rows[top], sheet.part(start)), start, notes)


def known_header(sheet: Sheet, options: ReadOptions) -> int | None:
    """Return the index of the row that has the usual names of ends, or those that were asked."""
    wanted = {simplified(name) for name in options.columns or () if not str(name).isdigit()}
    for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS] if options.header is not False else ()):
        ends = find_ends(row)
        if not (ends or (wanted and wanted <= set(map(simplified, row)))):
            continue
        if options.header or ends is None:
            return at
        body = sheet.rows[at + 1 : at + SAMPLE_ROWS]
        if sheet.delimiter is None and len(row) > max(map(len, body), default=len(row)):
            continue  # A title such as "Flows from bay to bay".
        return None if _is_edge(sheet, at, ends) else at
    return None


def _is_edge(sheet: Sheet, at: int, ends: tuple[int, int]) -> bool:
    """Tell a header from an edge: from-to in a graph of words, or Node1-Node2."""
    row, body = sheet.rows[at], sheet.rows[at + 1 : at + SAMPLE_ROWS]
    if _names_numbers(row, body):
        return False
    labels = {cell for below in body if below != row for cell in below if not is_number(cell)}
    above = [cells for cells in sheet.rows[:at] if len(cells) == len(row)]
    is_numbered = all(re.search(r"(?i)(\d|node\W*[ab])$", row[end]) for end in ends)
    if above and (is_numbered or not body or len(above) > 2 or any(map(is_number, row))):
        return True
    if any(cells[end] in {*labels, *row} for cells in above for end in ends):
        return True
    is_weighted = is_number(row[-1]) and all(is_number(below[-1]) for below in body)
    return (is_numbered or is_weighted) and any(row[end] in labels for end in ends)


def _title_rows(sheet: Sheet, options: ReadOptions) -> int:
    """Count the first rows that cannot be part of the table, by their width or their content."""
    sample = sheet.rows[:SAMPLE_ROWS]
    widths = Counter(len(row) for row in sample if len(row) > 1)
    width = max(widths, key=lambda width: (widths[width], width == len(sample[-1])), default=0)
    top = 0
    while top < min(MAX_TITLE_ROWS, len(sheet.rows) - 1) and _is_title(sheet, top, width):
        top += 1
    return 0 if options.header is False and not all(len(row) == 1 for row in sample[:top]) else top


def _is_title(sheet: Sheet, at: int, width: int) -> bool:
    """Tell whether a row is no part of a table of this `width`."""
    row, below = sheet.rows[at], sheet.rows[at + 1 :][:SAMPLE_ROWS]
    if all(map(str.isdecimal, row)):
        is_unlike = len(row) != width or not any(is_number(edge[0]) for edge in below)
        counts_edges = row[-1] == str(len(sheet.rows) - at - 1)
        return len(below) > 1 if len(row) == 1 else is_unlike and counts_edges
    if (not row[0] and counts_rows(below)) or (find_paired_ends(row) and len(row) == width - 1):
        return False
    is_stranger = not any(cell in edge[:2] for edge in below for cell in row if not is_number(cell))
    is_above_names = not any(map(is_number, below[0])) and _names_numbers(below[0], below[1:])
    is_set_apart = sheet.follows_gap(at + 1) and not sheet.follows_gap(-2)
    if is_stranger and (len(row) == 2 or is_set_apart) and is_caption(row, is_set_apart=False):
        return True
    if len(row) == 1 or (not all(row[:2]) and all(below[0][-2:])):
        return is_stranger
    if len(row) == width:
        is_dated = not is_number(row[0]) and bool(YEAR.fullmatch(row[-1]))
        is_dated &= not any(YEAR.fullmatch(edge[-1]) for edge in below)
        return is_stranger and (is_above_names or (is_set_apart and is_dated))
    is_above_numbers = not is_number(row[0]) and all(map(is_number, below[0][:2]))
    is_prose = len(row) > max(width, 3) and sheet.delimiter is None and not is_number(row[-1])
    is_prose &= not all(map(is_number, row[:2]))
    return is_above_numbers or is_set_apart or (is_stranger and (is_above_names or is_prose))


def _has_names(table: Sheet, options: ReadOptions) -> bool:
    if options.header is not None:
        return options.header
    first, body = table.rows[0], table.rows[1:]
    if any(not str(name).isdigit() for name in options.columns or ()):
        return True
    if not first[0] and is_numbering(first[1:]):
        return True
    if _may_be_numeric_header(first, body, table.delimiter):
        raise _doubt(table, "name the columns or count vertices and edges")
    ends = [int(column) - 1 for column in (options.columns or (1, 2))[:2]]
    if not body or not all(0 <= end < len(first) for end in ends):
        return False
    labels = {row[end] for row in body for end in ends if end < len(row)}
    if any(first[end] in labels or is_number(first[end]) for end in ends if first[end]):
        return False
    if any(map(is_number, first)):
        # A year may head the weights, and pandas heads a series that has no name with 0.
        is_heading = first[-1] == "0" or bool(YEAR.fullmatch(first[-1]))
        is_unlike = all(map(is_number, labels)) or _names_ends(first[:2], labels)
        return is_heading and is_unlike and not any(row[-1] == first[-1] for row in body)
    is_indexed = _aligned(first, table.part(1)) != first
    are_truths = bool(labels) and {label.lower() for label in labels} <= {"true", "false"}
    if _names_numbers(first, body) or is_indexed or are_truths or _names_ends(first, labels):
        return True
    raise _doubt(table, "name the columns")


def _names_ends(row: list[str], labels: set[str]) -> bool:
    """Above saw and drill, "End A" and "End B" are names; above "End C" they may be vertices."""
    if not find_paired_ends(row) or max(map(len, row[-2:])) <= 3:
        return False
    stem = row[-1][:-1].strip()
    return not any(label.startswith(stem) for label in labels)


def _names_numbers(row: list[str], body: list[list[str]]) -> bool:
    """Tell whether text in `row` stands atop a column of numbers."""
    full = [cells for cells in body[:100] if len(cells) == len(row)]
    return any(
        not is_number(name) and 0 < 0.7 * len(full) <= sum(is_number(cells[at]) for cells in full)
        for at, name in enumerate(row)
    )


def _is_units(row: list[str]) -> bool:
    """Tell whether a row under the header is like ``,,kg`` or ``(name),(name),(kg)``."""
    is_bracketed = all(re.fullmatch(r"|[(\[]\D*[)\]]", cell) for cell in row)
    return is_bracketed or (row.count("") >= 2 and not any(map(is_number, row)))


def _may_be_numeric_header(first: list[str], body: list[list[str]], delimiter: str | None) -> bool:
    """Tell whether `first` may be pandas's 0, 1, 2, or the counts n and m."""
    if not body or not all(cell.isdecimal() and len(cell) < 19 for cell in first):
        return False
    if is_numbering(first):
        ends = [tuple(cell.removesuffix(".0") for cell in row[:2]) for row in body[:100_000]]
        is_apart = not any("0" in pair or "1" in pair for pair in ends)
        is_unlike = all("." in row[-1] for row in body[:SAMPLE_ROWS]) or ("0", "1") in ends[:1]
        is_above_text = not any(is_number(end) for pair in ends[:SAMPLE_ROWS] for end in pair)
        if is_above_text or (delimiter is not None and (is_apart or is_unlike)):
            return True
    is_count = len(first) == 2 and int(first[1]) == len(body)
    return is_count and all(
        end.isdecimal() and len(end) < 19 and int(end) <= int(first[0])
        for row in body
        for end in row[:2]
    )


def _aligned(names: list[str], body: Sheet) -> list[str]:
    """Return `names` with an empty one first, if R or pandas printed the rows' numbers there."""
    sample = body.rows[:SAMPLE_ROWS]
    if names[0] == "#" and all(len(row) < len(names) for row in sample):
        return names[1:]
    rows = [row for row in sample if len(row) == len(names) + 1]
    if not names[0] or 2 * len(rows) <= len(sample) or not counts_rows(rows):
        return names
    # In "from,to" above "1,2,5" it may be the last name that is missing.
    has_text = any(not is_number(row[1]) for row in rows)
    is_plain = has_text or body.has_quoted_first_column or (body.delimiter != "," and names[2:])
    return ["", *names] if is_plain else names


def _names_in_comment(sheet: Sheet, options: ReadOptions) -> list[str]:
    """Return the names in a comment above the table, if its columns are not in the usual order."""
    names = sheet.caption
    ends = find_ends(names) if len(names) == len(sheet.rows[0]) and not options.columns else None
    return names if ends and (sorted(ends) != [0, 1] or len(names) > 3) else []


def _doubt(table: Sheet, role: str) -> Doubt:
    cause = f"{table.shown(0)} may {role}, or be an edge; say {option('header', True, False)}"
    return Doubt(cause, line=table.lines[0])
