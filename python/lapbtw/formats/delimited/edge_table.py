"""A table with an edge a row."""

from __future__ import annotations

import numpy as np

from lapbtw.errors import quote
from lapbtw.formats.builder import typed
from lapbtw.formats.delimited.cells import numbers, unguarded
from lapbtw.formats.delimited.columns import find_columns
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.options import ReadOptions
from lapbtw.problem.assemble import assemble_edges
from lapbtw.problem.graph import Graph


def parse(sheet: Sheet, options: ReadOptions) -> Graph:
    """Return the graph. Integer labels are sorted; others keep the order of the file."""
    columns = find_columns(sheet, options)
    head, body = sheet.rows[: columns.first_row], sheet.after(columns.first_row)
    index: dict[str, int] = {}
    ends: list[int] = []
    for at, row in enumerate(body.rows):
        if len(row) > columns.width:
            hint = "; quote cells that have a comma" if sheet.delimiter == "," else ""
            raise body.blame(at, f"expected {columns.width} cells, found {len(row)}{hint}")
        if len(row) < columns.width:
            row.extend([""] * (columns.width - len(row)))
        u, v = row[columns.source], row[columns.target]
        if not (u and v):
            raise body.blame(at, f"an end of the edge is missing in {quote(' '.join(row).strip())}")
        if head and row == head[-1]:
            raise body.blame(at, "the header is repeated")
        ends += index.setdefault(u, len(index)), index.setdefault(v, len(index))

    if body.rows and all(row[columns.source].endswith(":") for row in body.rows):
        raise body.blame(0, "this looks like adjacency lists; write an edge a line")
    odd = [name for name in index if not name.lstrip("-").isdecimal()]
    if 0 < 2 * len(odd) <= len(index):
        sheet.notes.append(f"most labels are whole numbers, but not {quote(odd[0])}")

    weights = None
    if (
        options.keeps_weights(columns.weight is not None, sheet.notes)
        and columns.weight is not None
    ):
        cells = [row[columns.weight] for row in body.rows]
        weights = numbers(cells, sheet.delimiter, options.decimal, body.blame)

    labels = typed(map(unguarded, index) if sheet.delimiter else index)
    if len(set(labels)) < len(labels):
        raise body.blame(0, "a label appears both with and without a leading apostrophe")
    vertices = np.array(ends, dtype=np.int64).reshape(-1, 2)
    if labels and isinstance(labels[0], int):
        ranking = np.argsort(np.array(labels))
        labels, vertices = tuple(labels[at] for at in ranking), np.argsort(ranking)[vertices]
    return Graph(*assemble_edges(labels, vertices, weights, body.blame, sheet.notes))
