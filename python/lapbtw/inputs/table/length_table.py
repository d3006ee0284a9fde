"""Length files: a table with a vertex and its length in each row."""

from __future__ import annotations

import os
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.cells import is_number, is_total, numbers, unguarded
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.source import UNDECODED, Source
from lapbtw.inputs.table.columns import simplified
from lapbtw.inputs.table.labels import indices_of, labels_by_name
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import NO_LENGTH, checked_lengths, with_lengths

_LENGTH_HEADINGS = ("length", "width", "size")


@dataclass(frozen=True)
class LengthTable:
    """A length file. The graph's labels settle its layout, so it is parsed for each graph."""

    source: Source
    decimal: str | None

    @staticmethod
    def open(path: str | os.PathLike[str], options: ReadOptions) -> LengthTable:
        """Read the text. Of the graph's `options`, the code page and decimal mark apply."""
        return LengthTable(Source.open(path, options.encoding), options.decimal)

    def attach(self, graph: Graph) -> Graph:
        """Return `graph` with the table's lengths, which must name each vertex once."""
        label_of = labels_by_name(graph.labels)
        with self.source.named_in_errors():
            sheet = _body(self._sheet(label_of), label_of)
            _check_rows(sheet)
            names = [_name(row, label_of) for row in sheet.rows]
            labels = [label_of.get(name, name) for name in names]
            indices = indices_of(graph.labels, labels, partial(_unknown, sheet), NO_LENGTH)

            def blame(row: int, cause: str) -> InputError:
                return sheet.blame(row, f"vertex {quote(labels[row])}: {cause}")

            cells = ["".join(row[1:]) for row in sheet.rows]
            values = numbers(cells, sheet.delimiter, self.decimal, blame, "the length")
            graph = with_lengths(graph, checked_lengths(values, blame)[np.argsort(indices)])
        notes = (f"in the lengths, {note}" for note in sheet.notes)
        return replace(graph, notes=(*graph.notes, *notes))

    def _sheet(self, known: Container[str]) -> Sheet:
        def vertices_named(sheet: Sheet) -> int:
            return sum(_name(row, known) in known for row in sheet.rows)

        sheet = Sheet.parse(self.source, ReadOptions(), *_LENGTH_HEADINGS)
        if sheet.delimiter != ",":
            return sheet
        # Only the labels tell whether "bay 1,5" gives "bay 1" the length 5, or "bay" 1.5.
        return max(sheet, Sheet.parse(self.source, ReadOptions(delimiter=" ")), key=vertices_named)


def _unknown(sheet: Sheet, row: int, cause: str) -> InputError:
    remedy = "; if it has no edges, add a row to the graph that joins it to itself"
    return sheet.blame(row, cause + remedy * cause.endswith("is not a vertex"))


def _name(row: list[str], known: Container[str]) -> str:
    return row[0] if row[0] in known else unguarded(row[0])


def _body(sheet: Sheet, known: Container[str]) -> Sheet:
    """Return the rows below title and header, each with its vertex first.

    A row that is wrongly skipped cannot go unnoticed, since its vertex then has no length.
    """
    top = 0
    while top < min(len(sheet.rows), MAX_TITLE_ROWS + 1) and _is_heading(sheet, top, known):
        top += 1
    if top == len(sheet.rows) > 1:
        raise sheet.blame(0, f"expected a vertex and its length, found {_shown(sheet.rows[0])}")
    if top > 1:
        sheet.notes.append(f"the title above line {sheet.lines[top - 1]} is skipped")
    header, body = sheet.rows[top - 1] if top else [], sheet.after(top)
    body = _without_total(body, known)
    found = [at for at, name in enumerate(header) if simplified(name).startswith(_LENGTH_HEADINGS)]
    # Without a delimiter, a heading of several words would be taken for as many columns.
    if len(found) == 1 and len(header) > 1 and (sheet.delimiter or len(header) == 2):
        return _two_columns(body, header, found[0], known)
    if len(header) > 2 and any(len(row) == len(header) for row in body.rows):
        cause = f"cannot tell which of {_shown(header)} is the length; keep only two columns"
        raise sheet.blame(top - 1, cause)
    return body


def _without_total(body: Sheet, known: Container[str]) -> Sheet:
    last = body.rows[-1] if body.rows else [""]
    if not is_total(last[0]) or last[0] in known:
        return body
    body.notes.extend(body.skipped(0, len(body.rows) - 1))
    return body.part(0, -1)


def _two_columns(body: Sheet, header: list[str], length: int, known: Container[str]) -> Sheet:
    """Keep the column that names the most vertices, and the column `length`."""
    width = len(header)
    rows = [row + [""] * (width - len(row)) for row in body.rows]
    columns = {at: tuple(row[at] for row in rows) for at in range(width) if at != length}
    named = {at: len({cell for cell in cells if cell in known}) for at, cells in columns.items()}
    vertex, *rivals = (at for at in columns if named[at] == max(named.values()))
    if named[vertex] and any(columns[at] != columns[vertex] for at in rivals):
        cause = f"cannot tell which of {_shown(header)} is the vertex; keep only two columns"
        raise InputError(cause)
    if ignored := [header[at] for at in columns if at != vertex and header[at]]:
        body.notes.append(f"columns ignored: {', '.join(map(quote, ignored))}")
    return replace(body, rows=[[row[vertex], row[length], *row[width:]] for row in rows])


def _is_heading(sheet: Sheet, at: int, known: Container[str]) -> bool:
    row = sheet.rows[at]
    if not row[0]:
        # A pandas Series without a name is saved under the header ",0".
        return row[1:] == ["0"] or not any(map(is_number, row))
    if _name(row, known) in known:
        is_named_again = any(later[0] == row[0] for later in sheet.rows[at + 1 :])
        return is_named_again and len(row) > 1 and not any(map(is_number, row[1:]))
    is_prose = sheet.delimiter is None and len(row) > 2 and not is_number(row[1])
    return is_prose or not any(map(is_number, row))


def _check_rows(sheet: Sheet) -> None:
    is_one_column = all(len(row) == 1 for row in sheet.rows)
    for at, row in enumerate(sheet.rows):
        if len(row) > 2 or not row[0] or is_one_column:
            mark = {",": "a comma", None: "a space"}.get(sheet.delimiter)
            hint = f"; quote cells that have {mark}" if mark and len(row) > 2 else ""
            raise sheet.blame(at, f"expected a vertex and its length, found {_shown(row)}{hint}")
        if UNDECODED.search(row[0]):
            label = quote(row[0].encode(errors="surrogateescape"))[1:]
            cause = f"the label {label} is not UTF-8"
            raise sheet.blame(at, f"{cause}; name the code page with --encoding, such as cp1252")


def _shown(row: list[str]) -> str:
    return ", ".join(map(quote, row[:4])) + ", ..." * (len(row) > 4)
