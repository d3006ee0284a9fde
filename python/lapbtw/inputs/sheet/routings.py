"""Cutting a table of routings out of a sheet, and telling one from a table of edges."""

from __future__ import annotations

import re
from dataclasses import replace

from lapbtw.errors import InputError, option
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.table.cells import are_units, is_caption, is_number
from lapbtw.inputs.table.columns import find_ends, find_paired_ends, simplified
from lapbtw.inputs.table.route_columns import headed_columns, heads_routes, is_heading
from lapbtw.inputs.table.route_text import ARROW, count_stops
from lapbtw.inputs.table.table import Table

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 50, 30
"""The cells at the top left of a sheet that show whether it holds routings."""


def routing_table(sheet: Sheet, options: ReadOptions) -> Table:
    """Return the rows between the header, if there is one, and the remarks below the table."""
    top = _header_row(sheet, options)
    start = _title_rows(sheet) if top is None else top + 1
    names = [] if top is None else sheet.rows[top]
    start += top is not None and any(map(are_units, sheet.rows[start : start + 1]))
    end = _footer_start(sheet, start)
    top = start if top is None else top
    body = replace(sheet.part(start, end), notes=[*sheet.notes, *sheet.skipped(top, end)])
    if names in body.rows:
        raise body.blame(body.rows.index(names), "the header is repeated")
    table = body.table(max(map(len, [names, *body.rows])), names)
    return replace(table, heading_line=sheet.lines[top])


def refuse_routings(sheet: Sheet, options: ReadOptions, fault: InputError | None = None) -> None:
    """Raise `InputError` with advice if a sheet that is read as edges holds routings.

    If the sheet fits no other reading, as `fault` says, weaker signs are enough.
    """
    sample = sheet.part(0, _SAMPLE_ROWS)
    if options.format in ("edges", "matrix") or options.columns is not None:
        return
    first_rows = [row[:_SAMPLE_COLUMNS] for row in sample.rows[:MAX_TITLE_ROWS]]
    is_headed = any(heads_routes(cell) for row in first_rows for cell in row)
    if any(map(find_ends, first_rows)) or not (fault or is_headed):
        return
    try:
        table = routing_table(sample, options)
    except InputError:
        return
    is_matrix = not set(filter(None, table.names)).isdisjoint(table.columns[0])
    if is_matrix or find_paired_ends(table.names):
        return
    advice = f"say {option('format', 'routes')}"
    try:
        columns = headed_columns(table)
        is_likely = columns is not None
    except InputError:
        # The headings are those of routings, but fit in more ways than one.
        columns, is_likely = None, True
    if columns is not None:
        is_written = len(columns.stops) == 1 and _has_long_routes(table, columns.stops[0])
        is_spread = len(columns.stops) > 1 and not table.is_numeric(columns.stops[0])
        if is_written or (fault and (is_spread or columns.step is not None)):
            raise table.blame_heading(f"this looks like routings, and not like edges; {advice}")
    if fault and (is_likely or any(_has_long_routes(table, at) for at in range(table.width))):
        raise InputError(f"{fault.cause}; if these are routings, {advice}", line=fault.line)


def _has_long_routes(table: Table, column: int) -> bool:
    """Tell whether most cells of a column are routes, and not names with a dash or file paths."""
    cells = table.columns[column]
    stops = [1 if "/" in cell and not ARROW.search(cell) else count_stops(cell) for cell in cells]
    is_long = max(stops, default=0) > 2 or any(map(ARROW.search, cells))
    return is_long and 2 * sum(count > 1 for count in stops) > len(cells)


def _header_row(sheet: Sheet, options: ReadOptions) -> int | None:
    """Return the index of the row that names the columns, if one does."""
    if options.header is False:
        return None
    wanted = {simplified(name) for name in options.columns or () if not str(name).isdigit()}
    top = _title_rows(sheet)
    rows = sheet.rows[: MAX_TITLE_ROWS + 1]
    for at, row in enumerate(rows):
        if wanted and wanted <= set(map(simplified, row)):
            return at
    # "Machine 1" may be a stop as well as a heading, but a heading does not come again below.
    for at, row in enumerate(rows[top:], start=top):
        headings = list(filter(is_heading, row))
        has_numbers = any(map(is_number, row))
        is_unique = not any(set(headings) & set(below) for below in rows[at + 1 :] if below != row)
        is_worded = any(not re.search(r"\d", cell) and count_stops(cell) == 1 for cell in headings)
        if len(headings) > 1:
            is_header = is_worded or not has_numbers
        else:
            is_header = is_worded and at == top and not has_numbers
        if is_header and is_unique:
            return at
    first, second = sheet.rows[top], sheet.rows[min(top + 1, len(sheet.rows) - 1)]
    is_above_numbers = not any(map(is_number, first)) and any(map(is_number, second))
    return top if options.header or is_above_numbers else None


def _title_rows(sheet: Sheet) -> int:
    """Count the first rows that are lone cells or captions above a wider table."""
    rows = sheet.rows[: MAX_TITLE_ROWS + 1]
    for at, row in enumerate(rows):
        filled = list(filter(None, row))
        is_narrow = any(len(below) > len(filled) for below in rows[at + 1 :])
        is_title = len(filled) == 1 or is_caption(filled, is_set_apart=True)
        if not (is_narrow and is_title):
            return at
    return 0


def _footer_start(sheet: Sheet, start: int) -> int:
    """Return the first of the closing rows that are captions, sentences or cells set apart."""
    end, is_wide = len(sheet.rows), any(len(row) > 1 for row in sheet.rows[: start + 1])
    for at in reversed(range(start + 1, len(sheet.rows)) if is_wide else ()):
        filled = list(filter(None, sheet.rows[at]))
        is_lone = len(filled) == 1 and not ARROW.search(filled[0])
        is_set_apart = sheet.follows_gap(at)
        is_sentence = len(sheet.rows[at]) == 1 and filled[0].count(" ") > 1
        is_remark = is_lone and (is_set_apart or is_sentence)
        if is_remark or is_caption(filled, is_set_apart=is_set_apart):
            end = at
        elif not is_lone:
            break
    return end
