"""Length files: finding the table below any title, and its header."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace

from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.cells import are_units, is_number
from lapbtw.inputs.table.length_column import LENGTH_HEADINGS
from lapbtw.inputs.table.length_table import with_length_table
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.graph import Graph


@dataclass(frozen=True)
class LengthFile:
    """A length file. The graph's labels settle its layout, so it is parsed for each graph."""

    source: Source
    decimal: str | None

    @staticmethod
    def open(path: str | os.PathLike[str], options: ReadOptions) -> LengthFile:
        """Read the text. Of the graph's `options`, the code page and decimal mark apply."""
        return LengthFile(Source.open(path, options.encoding), options.decimal)

    def attach(self, graph: Graph) -> Graph:
        """Return `graph` with the file's lengths, which must name each vertex once."""
        names = VertexNames(graph.labels)
        with self.source.named_in_errors():
            return with_length_table(graph, _table(self._sheet(names), names), self.decimal)

    def _sheet(self, names: VertexNames) -> Sheet:
        sheet = Sheet.parse(self.source, ReadOptions(), *LENGTH_HEADINGS)
        if sheet.delimiter != ",":
            return sheet
        # Only the labels tell whether "bay 1,5" gives "bay 1" the length 5, or "bay" 1.5.
        spaced = Sheet.parse(self.source, ReadOptions(delimiter=" "))
        return max(sheet, spaced, key=lambda each: names.count([row[0] for row in each.rows]))


def _table(sheet: Sheet, names: VertexNames) -> Table:
    """Return the rows below title and header.

    A row that is wrongly skipped cannot go unnoticed, since its vertex then has no length.
    """
    top = 0
    while top < min(len(sheet.rows), MAX_TITLE_ROWS + 1) and _is_heading(sheet, top, names):
        top += 1
    if top == len(sheet.rows) > 1:
        raise sheet.blame(0, f"expected a vertex and its length, found {sheet.shown(0)}")
    body = sheet.part(top)
    top -= top > 1 and len(sheet.rows[top - 2]) > 1 and are_units(sheet.rows[top - 1])
    if top > 1:
        sheet.notes.append(f"the title above line {sheet.lines[top - 1]} is skipped")
    header = sheet.rows[top - 1] if top else []
    table = body.table(max(2, len(header), *map(len, body.rows)), header)
    return replace(table, heading_line=sheet.lines[max(0, top - 1)])


def _is_heading(sheet: Sheet, at: int, names: VertexNames) -> bool:
    row = sheet.rows[at]
    if not row[0]:
        # A pandas Series without a name is saved under the header ",0".
        return row[1:] == ["0"] or not any(map(is_number, row))
    if row[0] in names:
        is_named_again = any(later[0] == row[0] for later in sheet.rows[at + 1 :])
        return is_named_again and len(row) > 1 and not any(map(is_number, row[1:]))
    is_prose = sheet.delimiter is None and len(row) > 2 and not is_number(row[1])
    return is_prose or not any(map(is_number, row))
