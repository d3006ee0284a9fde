"""Where an edge table begins, and which of its columns mean what."""

from __future__ import annotations

from dataclasses import dataclass

from lapbtw.errors import InputError, quote
from lapbtw.formats.delimited.cells import is_number
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.options import ReadOptions
from lapbtw.problem.columns import IGNORED, WEIGHT, find_column, find_ends, simplified

MAX_TITLE_ROWS = 10
"""Rows above the header."""


@dataclass(frozen=True)
class Columns:
    """The indices of the first row of edges and of the columns, and how wide a row may be."""

    first_row: int
    source: int
    target: int
    weight: int | None
    width: int


def find_columns(sheet: Sheet, options: ReadOptions) -> Columns:
    """Work the layout out, or raise an error that names the option which settles it."""
    top = _title_rows(sheet, options)
    if top:
        sheet.notes.append(f"the title above line {sheet.lines[top]} is skipped")
    sheet = sheet.after(top)
    has_header = _has_header(sheet, options)
    names = sheet.rows[0] if has_header else []
    body = sheet.rows[has_header:]
    width = len(sheet.rows[0]) if has_header or options.columns is None else max(map(len, body))

    if options.columns is not None:
        found = [find_column(names, width, wanted) for wanted in options.columns]
        return Columns(top + has_header, found[0], found[1], found[2] if found[2:] else None, width)
    ends = find_ends(names)
    if width < 2 or (ends is None and not _begins_with_ends(names, body, width)):
        cause = f"cannot tell the ends of an edge in {quote(' '.join(sheet.rows[0]))}"
        raise sheet.blame(0, f"{cause}; name them with --columns, or the format with --format")
    source, target = ends or (0, 1)
    others = [column for column in range(width) if column not in (source, target)]
    if not has_header:
        return Columns(top, source, target, others[0] if others else None, width)
    return Columns(top + 1, source, target, _weight_column(sheet, others, options), width)


def _begins_with_ends(names: list[str], body: list[list[str]], width: int) -> bool:
    """Tell whether nothing speaks against the first two columns."""
    if width > 3 or any(simplified(name) in (WEIGHT[0], *IGNORED) for name in names[:2]):
        return False
    return width == 2 or not body or any(is_number(cell) for row in body[:100] for cell in row[2:])


def _title_rows(sheet: Sheet, options: ReadOptions) -> int:
    """Count the rows above a known header, or above the first that can be an edge."""
    wanted = {
        simplified(name)
        for name in options.columns or ()
        if isinstance(name, str) and not name.isdigit()
    }
    for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
        is_header = find_ends(row) is not None or (wanted and wanted <= set(map(simplified, row)))
        if is_header and options.header is not False:
            is_data_above = any(len(above) == len(row) for above in sheet.rows[:at])
            return 0 if is_data_above and sheet.delimiter and not options.header else at
    # Without such a header, a title must be plain to see: text above numbers.
    for at, row in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
        if len(row) > 1 and all(map(is_number, row[:2])):
            is_title = [
                len(above) != len(row) and not is_number(above[0]) for above in sheet.rows[:at]
            ]
            return is_title.index(False) if False in is_title else at
    is_lone = [len(row) == 1 and " " in row[0] for row in sheet.rows[:MAX_TITLE_ROWS]]
    return is_lone.index(False) if False in is_lone and options.header is not False else 0


def _has_header(sheet: Sheet, options: ReadOptions) -> bool:
    if options.header is not None:
        return options.header
    first, *body = sheet.rows
    if find_ends(first) or any(not str(name).isdigit() for name in options.columns or ()):
        return True
    ends = [int(column) - 1 for column in (options.columns or (1, 2))[:2]]
    if _may_be_numeric_header(first, body):
        raise _header_doubt(sheet, "name the columns or count vertices and edges")
    if not body or any(map(is_number, first)) or not all(0 <= end < len(first) for end in ends):
        return False
    labels = {row[end] for row in body for end in ends if end < len(row)}
    if any(first[end] in labels for end in ends):
        return False
    # Text atop a column of numbers names it.
    sample = [row for row in body[:1000] if len(row) == len(first)]
    if sample and any(all(map(is_number, column)) for column in zip(*sample, strict=True)):
        return True
    raise _header_doubt(sheet, "name the columns")


def _may_be_numeric_header(first: list[str], body: list[list[str]]) -> bool:
    """Tell whether `first` is pandas's 0, 1, 2 above text, or the counts n and m."""
    ends = [cell for row in body for cell in row[:2]]
    if not body or not all(cell.isdecimal() and len(cell) < 19 for cell in first):
        return False
    if not any(map(is_number, ends)):
        return first == [str(at) for at in range(len(first))]
    is_count = len(first) == 2 and int(first[1]) == len(body)
    return is_count and all(
        end.isdecimal() and len(end) < 19 and int(end) <= int(first[0]) for end in ends
    )


def _header_doubt(sheet: Sheet, role: str) -> InputError:
    cause = f"{quote(' '.join(sheet.rows[0]))} may {role}, or be an edge"
    return sheet.blame(0, f"{cause}; say --header or --no-header")


def _weight_column(sheet: Sheet, others: list[int], options: ReadOptions) -> int | None:
    names, *body = sheet.rows
    for known in WEIGHT:
        if found := [column for column in others if simplified(names[column]) == known]:
            if len(found) > 1:
                raise sheet.blame(
                    0, f"two columns are called {quote(known)}; choose with --columns"
                )
            _note_ignored(sheet, [column for column in others if column != found[0]])
            return found[0]
    numeric = [
        column
        for column in others
        if simplified(names[column]) not in IGNORED
        and any(is_number(cell) for row in body[:100] for cell in row[column : column + 1])
    ]
    if options.weights and len(numeric) == 1:
        return numeric[0]
    if numeric and options.weights is not False:
        cause = f"the column {quote(names[numeric[0]])} may hold weights"
        raise sheet.blame(0, f"{cause}; say --weights, --no-weights or --columns")
    _note_ignored(sheet, others)
    return None


def _note_ignored(sheet: Sheet, columns: list[int]) -> None:
    if columns:
        names = (quote(sheet.rows[0][column]) for column in columns)
        sheet.notes.append(f"columns ignored: {', '.join(names)}")
