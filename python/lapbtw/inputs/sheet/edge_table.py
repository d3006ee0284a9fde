"""A table with an edge a row."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.edge_layout import Layout, find_layout
from lapbtw.inputs.sheet.footer import without_footer
from lapbtw.inputs.sheet.header import known_header
from lapbtw.inputs.sheet.reading import Reading
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.cells import labels_of, numbers, unguarded
from lapbtw.problem.graph import Graph


def find(sheet: Sheet, options: ReadOptions) -> Reading:
    """Return the reading as edges, which the usual names of the ends confirm."""
    return Reading(partial(_graph, sheet, options), known_header(sheet, options) is not None)


def _graph(sheet: Sheet, options: ReadOptions) -> Graph:
    layout = find_layout(sheet, options)
    body, skipped = without_footer(sheet.after(layout.start), layout)
    notes = [*sheet.notes, *layout.notes, *skipped]
    names, ends = _ends(body, layout)
    labels, ends = _labelled(body, names, ends)
    odd = [name for name in names if not name.lstrip("-").isdecimal()]
    if 0 < 2 * len(odd) <= len(names) and isinstance(labels[0], str):
        notes.append(f"most labels are whole numbers, but not {quote(odd[0])}")
    if tags := [name for name in odd if name[0] == "#" and name[1:] in names]:
        notes.append(f"{quote(tags[0])} is a vertex; a comment needs a space after its #")

    weights = None
    if options.keeps_weights(layout.weight is not None, notes) and layout.weight is not None:
        cells = ["".join(row[layout.weight : layout.weight + 1]) for row in body.rows]
        weights = numbers(cells, sheet.delimiter, options.decimal, body.blame)
    return options.edge_graph(labels, ends, weights, body.blame, notes)


def _ends(body: Sheet, layout: Layout) -> tuple[dict[str, int], NDArray[np.int64]]:
    """Return the index of each name, and the indices of each edge's ends."""
    index: dict[str, int] = {}
    ends: list[int] = []
    last = max(layout.source, layout.target)
    for at, row in enumerate(body.rows):
        if len(row) > layout.width:
            hint = {
                ",": "; quote cells that have a comma",
                None: "; quote labels that have a space, or say --format adjlist",
            }.get(body.delimiter, "")
            raise body.blame(at, f"expected {layout.width} cells, found {len(row)}{hint}")
        if len(row) <= last or not ((u := row[layout.source]) and (v := row[layout.target])):
            raise body.blame(at, f"an end of the edge is missing in {body.shown(at)}")
        if row == layout.names:
            raise body.blame(at, "the header is repeated")
        ends += index.setdefault(u, len(index)), index.setdefault(v, len(index))
    if body.rows and all(row[layout.source].endswith(":") for row in body.rows):
        raise body.blame(0, "this looks like adjacency lists; say --format adjlist")
    return index, np.array(ends, dtype=np.int64).reshape(-1, 2)


def _labelled(
    body: Sheet, names: dict[str, int], ends: NDArray[np.int64]
) -> tuple[tuple[Hashable, ...], NDArray[np.int64]]:
    """Return the labels and the ends. Integers are sorted; others keep the order of the file."""
    labels = labels_of(map(unguarded, names) if body.delimiter else names)
    if labels and isinstance(labels[0], int):
        distinct, indices = np.unique(np.array(labels), return_inverse=True)
        return tuple(distinct.tolist()), indices[ends]
    if len(set(labels)) < len(labels):
        raise body.blame(0, "a label appears both with and without a leading apostrophe")
    return labels, ends
