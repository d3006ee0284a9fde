"""A table with an edge a row: what its columns mean, and the graph of a file's cells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from itertools import chain, count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import option, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import labels_of, numbers, unguarded
from lapbtw.inputs.table.columns import IGNORED, find_column, find_ends, simplified
from lapbtw.inputs.table.ends import Ends, end_columns, is_guess
from lapbtw.inputs.table.table import Column, Table
from lapbtw.inputs.table.weights import weight_column
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note


class EdgeColumns(NamedTuple):
    """The indices of the columns that make an edge, how many columns there are, and notes."""

    source: int
    target: int
    weight: int | None
    width: int
    notes: list[str]

    @property
    def used(self) -> list[int]:
        """The source, the target, and the weight if there is one."""
        return [at for at in self[:3] if at is not None]


def edge_columns(table: Table, options: ReadOptions) -> EdgeColumns:
    """Say what the columns mean, or raise an error that names what settles it."""
    if options.columns is not None:
        u, v, *weight = (find_column(table.names, table.width, name) for name in options.columns)
        return EdgeColumns(u, v, next(iter(weight), None), table.width, [])
    ends = end_columns(table)
    notes = _notes_on_ends(table, ends)
    column = weight_column(table, ends, options, notes)
    return EdgeColumns(ends[0], ends[1], column, table.width, notes)


def _notes_on_ends(table: Table, ends: Ends) -> list[str]:
    note = f"the ends are the columns {table.listed(ends)}"
    remedy = f"with {option('columns')}" if table.is_text else "'source' and 'target'"
    warning = Note.warning(f"{note}; if others are, name them {remedy}")
    if is_guess(table, ends):
        return [warning]
    if table.is_text:
        is_indexed = ends[0] > 0 and not table.names
        return ["the first column numbers the rows, and is ignored"] * is_indexed
    if find_ends(table.names):
        return []
    if ends[0] == 0 and table.width > 2 and simplified(table.name(0)) in IGNORED:
        return [warning]
    return [note] * (tuple(ends) != (0, 1))


def graph_of_texts(table: Table, options: ReadOptions) -> Graph:
    """Return the graph of a file's columns of sources, targets and perhaps weights."""
    sources, targets, *values = table.columns
    if len(sources) and all(source.endswith(":") for source in sources):
        raise table.blame(0, f"this looks like adjacency lists; say {option('format', 'adjlist')}")
    names, indices = _numbered(sources, targets)
    labels, ends = _labelled(table, names, indices)
    notes = list(table.notes)
    odd = [name for name in names if not name.lstrip("-").isdecimal()]
    if 0 < 2 * len(odd) <= len(names) and isinstance(labels[0], str):
        notes.append(f"most labels are whole numbers, but not {quote(odd[0])}")
    if tags := [name for name in odd if name[0] == "#" and name[1:] in names]:
        notes.append(f"{quote(tags[0])} is a vertex; a comment needs a space after its #")

    weights = None
    if options.keeps_weights(bool(values), notes):
        weights = numbers(list(values[0]), table.delimiter, options.decimal, table.blame)
    return options.edge_graph(labels, ends, weights, table.blame, notes)


def labelled_ends(
    table: Table, sources: Column, targets: Column
) -> tuple[tuple[Hashable, ...], NDArray[np.int64]]:
    """Return the labels in two columns of a file's `table`, and each row's two vertices."""
    return _labelled(table, *_numbered(sources, targets))


def _numbered(sources: Column, targets: Column) -> tuple[dict[str, int], NDArray[np.int64]]:
    """Return a number for each name, in the order of first mention, and each row's two numbers."""
    mentions = chain.from_iterable(zip(sources, targets, strict=True))
    names: dict[str, int] = defaultdict(count().__next__)
    indices = np.fromiter(map(names.__getitem__, mentions), np.int64, 2 * len(sources))
    return names, indices.reshape(-1, 2)


def _labelled(
    table: Table, names: dict[str, int], ends: NDArray[np.int64]
) -> tuple[tuple[Hashable, ...], NDArray[np.int64]]:
    """Return the labels and the ends. Integers are sorted; others keep the order of the file."""
    labels = labels_of(map(unguarded, names) if table.delimiter else names)
    if labels and isinstance(labels[0], int):
        distinct, indices = np.unique(np.array(labels), return_inverse=True)
        return tuple(distinct.tolist()), indices[ends]
    if len(set(labels)) < len(labels):
        raise table.blame(0, "a label appears both with and without a leading apostrophe")
    return labels, ends
