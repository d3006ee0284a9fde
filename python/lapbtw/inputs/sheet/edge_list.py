"""Cutting a table with an edge a row out of a sheet: below its header, above its footer."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.errors import option
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.footer import without_footer
from lapbtw.inputs.sheet.header import Header
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.edge_table import EdgeColumns
from lapbtw.inputs.table.ends import SAMPLE_ROWS
from lapbtw.inputs.table.stray_rows import without_closing_rows
from lapbtw.inputs.table.table import Table


def first_rows(
    sheet: Sheet, header: Header, options: ReadOptions, count: int | None = SAMPLE_ROWS
) -> Table:
    """Return enough of the table to tell what its columns mean, or all if `count` is None."""
    names, body = header.names, sheet.part(header.start)
    width = len(names or body.rows[0])
    if names or options.columns:
        # A cell under an empty heading has not slipped there, if its row is no longer than that.
        written = sheet.widths[sheet.lines[header.top]]
        rows = zip(body.rows, body.lines, strict=True)
        lengths = (len(row) for row, line in rows if not names or sheet.widths[line] == written)
        width = max(width, max(lengths, default=0))
    table = body.part(0, count).table(width, names)
    return replace(table, heading_line=sheet.lines[header.top])


def edge_rows(sheet: Sheet, header: Header, columns: EdgeColumns) -> Table:
    """Return the `columns` that are used, down to the footer. Refuse a row that does not fit."""
    body, skipped = without_footer(sheet.part(header.start), columns)
    source, target, _, width, _ = columns
    last = max(source, target)
    for at, row in enumerate(body.rows):
        if len(row) > width:
            adjacency = option("format", "adjlist")
            hint = {
                ",": "; quote cells that have a comma",
                None: f"; quote labels that have a space, or say {adjacency}",
            }.get(body.delimiter, "")
            raise body.blame(at, f"expected {width} cells, found {len(row)}{hint}")
        if len(row) <= last or not (row[source] and row[target]):
            raise body.blame(at, f"an end of the edge is missing in {body.shown(at)}")
        if row == header.names:
            raise body.blame(at, "the header is repeated")
    cells = [[row[at] if at < len(row) else "" for row in body.rows] for at in columns.used]
    notes = [*sheet.notes, *header.notes, *columns.notes, *skipped]
    table = Table(cells, lines=body.lines, delimiter=sheet.delimiter, notes=notes)
    return without_closing_rows(table)
