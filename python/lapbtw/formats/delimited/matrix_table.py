"""A table that is a square matrix, with or without labels. An empty cell is 0."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from lapbtw.errors import InputError
from lapbtw.formats.builder import typed
from lapbtw.formats.delimited.cells import is_number, numbers, unguarded
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.options import ReadOptions
from lapbtw.problem.assemble import assemble_entries
from lapbtw.problem.columns import find_ends
from lapbtw.problem.graph import Graph
from lapbtw.problem.matrix_notes import reading_note


def parse_if_matrix(sheet: Sheet, options: ReadOptions) -> Graph | None:
    """Return the graph, or None if the table does not have a matrix's shape."""
    title = next((at for at, row in enumerate(sheet.rows) if len(row) > 1 or is_number(row[0])), 0)
    sheet = sheet.after(title)
    first, count = sheet.rows[0], len(sheet.rows)
    if len(first) < count - 1 or find_ends(first):
        return None
    notes = [f"the title above line {sheet.lines[0]} is skipped"] if title else []
    is_certain = options.format == "matrix"

    body = sheet.after(1)
    row_names, names = [row[0] for row in body.rows], first[len(first) - len(body.rows) :]
    is_distinct = len(set(names)) == len(names) > 0 and options.header is not False
    has_corner = len(first) == count and (options.header or not is_number(first[0]))
    is_labelled = (
        (has_corner or len(first) == count - 1) and is_distinct and set(row_names) == set(names)
    )
    # A short edge list can have this shape by chance, but not with numbers in every other cell.
    if is_labelled and (
        is_certain or not first[0] or (len(names) > 2 and _holds_numbers(body, names))
    ):
        # The rows may come in another order than the columns.
        rows = [names.index(name) for name in row_names]
        return _graph(body, typed(map(unguarded, names)), rows, 1, options, notes)

    labels: Sequence[Hashable]
    if len(first) == count and all(map(is_number, filter(None, first))):
        body, labels = sheet, range(1, count + 1)
    elif len(first) == count > 3 and not first[0]:
        raise sheet.blame(0, "the matrix's rows and columns do not have the same labels")
    elif (
        names == first
        and is_distinct
        and _is_heading(first)
        and all(map(is_number, filter(None, row_names)))
    ):
        labels = typed(map(unguarded, names))
    else:
        return None
    # Without labels on its rows, a matrix is told from a list of edges by its width.
    if is_certain or len(first) > 5 or (len(first) > 3 and _is_hollow(body)):
        return _graph(body, labels, range(len(labels)), 0, options, notes)
    if len(first) > 3 or _is_hollow(body):
        cause = "this may be a matrix or a list of edges"
        raise sheet.blame(0, f"{cause}; say --format matrix, or --format edges with --columns")
    return None


def _is_heading(row: list[str]) -> bool:
    """Tell whether a row is text, or numbers its columns as pandas does."""
    return not all(map(is_number, row)) or row == [str(at) for at in range(len(row))]


def _holds_numbers(body: Sheet, names: list[str]) -> bool:
    cells = (
        (name, row[0], cell)
        for row in body.rows
        for name, cell in zip(names, row[1:], strict=False)
    )
    return all(name == own or not cell or is_number(cell) for name, own, cell in cells)


def _is_hollow(sheet: Sheet) -> bool:
    return all(row[at : at + 1] == ["0"] for at, row in enumerate(sheet.rows))


def _graph(
    body: Sheet,
    labels: Sequence[Hashable],
    rows: Sequence[int],
    skip: int,
    options: ReadOptions,
    notes: list[str],
) -> Graph:
    places, cells, origins = [], [], []
    for at, (row, entries) in enumerate(zip(rows, body.rows, strict=True)):
        # Without a delimiter, nothing shows which cells a short row lacks.
        if len(entries) - skip > len(labels) or (
            body.delimiter is None and len(entries) - skip < len(labels)
        ):
            raise body.blame(at, f"expected {len(labels)} values, found {len(entries) - skip}")
        for column, cell in enumerate(entries[skip:]):
            if cell not in ("", "0") and (column != row or is_number(cell)):
                places.append((row, column))
                cells.append(cell)
                origins.append(at)

    def blame(index: int, cause: str) -> InputError:
        return body.blame(origins[index], cause)

    values = numbers(cells, body.delimiter, options.decimal, blame)
    if (missing := np.isnan(values.astype(np.float64))).any():
        raise blame(int(missing.argmax()), "the value is missing (NaN); write 0 for no edge")
    kept = np.flatnonzero(values)
    origins = [origins[index] for index in kept]
    notes = [*body.notes, *notes, reading_note(dense=True, weighted=bool(options.weights))]
    ends = np.array(places, dtype=np.int64).reshape(-1, 2)[kept]
    return Graph(
        *assemble_entries(labels, ends, values[kept] if options.weights else None, blame, notes)
    )
