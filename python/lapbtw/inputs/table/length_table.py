"""Lengths as a table with a vertex and its length in each row, from a file or from Python."""

from __future__ import annotations

from collections.abc import Container, Hashable
from dataclasses import replace

import numpy as np

from lapbtw.errors import InputError, quote, quote_all
from lapbtw.inputs.source import undecoded
from lapbtw.inputs.table.cells import is_total, numbers
from lapbtw.inputs.table.labels import indices_of
from lapbtw.inputs.table.length_column import length_columns
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import checked_lengths, with_lengths
from lapbtw.problem.notes import Note

_FOR_ISOLATED = " (if it has no edges, add a row to the graph that joins it to itself)"


def with_length_table(graph: Graph, table: Table, decimal: str | None = None) -> Graph:
    """Return `graph` with the lengths in `table`, which must name each vertex once.

    A table of Python objects has two columns: the labels, and the lengths.
    """
    table = _without_total(table, graph.labels)
    labels = list(table.columns[0])
    if table.is_text:
        names = VertexNames(graph.labels)
        table = _two_columns(table, names)
        labels = list(map(names.label, table.columns[0]))

    def blame_label(row: int, cause: str) -> InputError:
        if not table.is_text:
            return InputError(f"in the lengths, {cause}")
        may_be_isolated = not isinstance(graph.labels, range) and labels[row] not in graph.labels
        return table.blame(row, cause + _FOR_ISOLATED * may_be_isolated)

    def blame(row: int, cause: str) -> InputError:
        cause = f"vertex {quote(labels[row])}: {cause}"
        return table.blame(row, cause) if table.is_text else InputError(cause)

    indices = indices_of(graph.labels, labels, blame_label, "there is no length for")
    cells = table.columns[1]
    if table.is_text:
        cells = numbers(list(cells), table.delimiter, decimal, blame, "the length")
    graph = with_lengths(graph, checked_lengths(cells, blame)[np.argsort(indices)])
    notes = (Note.of(note).within("the lengths") for note in table.notes)
    return replace(graph, notes=(*graph.notes, *notes))


def _without_total(table: Table, vertices: Container[Hashable]) -> Table:
    last = table.columns[0][-1] if table.height else None
    if not isinstance(last, str) or not is_total(last) or last in vertices:
        return table
    return table.without_rows([table.height - 1], f"the last row, {quote(last)}, is skipped")


def _two_columns(table: Table, names: VertexNames) -> Table:
    """Return a file's vertices and lengths, having checked that no row has a stray cell."""
    header, rows = list(table.names), list(zip(*table.columns, strict=True))
    notes: list[str] = []
    found = length_columns(table, names, notes)
    vertex, length, width = 0, 1, 2
    # Without a delimiter, a heading of several words would be taken for as many columns.
    if len(found) == 1 and len(header) > 1 and (table.delimiter or len(header) == 2):
        vertex, length, width = _vertex_column(table, found[0], names), found[0], len(header)
    elif len(header) > 2 and any(table.columns[len(header) - 1]):
        cause = f"cannot tell which of {quote_all(header)} is the length"
        raise table.blame_heading(f"{cause}; keep only two columns, or head only one as a length")
    _check_rows(table, [(row[vertex], row[length], *row[width:]) for row in rows])
    ignored = [
        name for at, name in enumerate(header[:width]) if name and at not in (vertex, length)
    ]
    notes += [f"columns ignored: {', '.join(map(quote, ignored))}"] if ignored else []
    columns = [table.columns[vertex], table.columns[length]]
    return replace(table, columns=columns, names=(), notes=(*table.notes, *notes))


def _vertex_column(table: Table, length: int, names: VertexNames) -> int:
    """Return the column that names the most vertices. Exact names come before ``1.0`` for 1."""
    texts = set(map(str, names.labels))
    cells = {at: list(table.columns[at]) for at in range(len(table.names)) if at != length}
    named = {
        at: (len(texts.intersection(column)), names.count(list(set(column))))
        for at, column in cells.items()
    }
    vertex, *rivals = (at for at in cells if named[at] == max(named.values()))
    if any(named[vertex]) and any(cells[at] != cells[vertex] for at in rivals):
        cause = f"cannot tell which of {quote_all(table.names)} is the vertex"
        raise InputError(f"{cause}; keep only two columns")
    return vertex


def _check_rows(table: Table, rows: list[tuple[str, ...]]) -> None:
    """Refuse the first of `rows` that is not just a vertex and then its length."""
    has_lengths = any(row[1] for row in rows)
    for at, (vertex, length, *rest) in enumerate(rows):
        if any(rest) or not vertex or not has_lengths:
            found = quote_all([vertex, *filter(None, (length, *rest))])
            mark = {",": "a comma", None: "a space"}.get(table.delimiter)
            hint = f"; quote cells that have {mark}" if mark and any(rest) else ""
            raise table.blame(at, f"expected a vertex and its length, found {found}{hint}")
        if cause := undecoded(vertex):
            raise table.blame(at, cause)
