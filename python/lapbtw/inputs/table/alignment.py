"""Which vertex each row and each column of a matrix stands for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import simplified
from lapbtw.inputs.table.labels import checked_labels
from lapbtw.inputs.table.table import Table


class Alignment(NamedTuple):
    """The vertices, and the index of the vertex of each row and of each column."""

    labels: Sequence[Hashable]
    rows: NDArray[np.int64]
    columns: NDArray[np.int64]
    notes: Sequence[str] = ()

    @staticmethod
    def in_order(n: int, labels: Sequence[Hashable] | None) -> Alignment:
        """Let the first row and column be the first vertex, and so on."""
        if labels is not None and len(labels) != n:
            raise InputError(f"the matrix has {n:,} rows, but there are {len(labels):,} labels")
        return Alignment(range(n) if labels is None else labels, np.arange(n), np.arange(n))


def key_of(name: str) -> str:
    """Return a label as it compares. R turns ``1`` into ``X1``, and ``bay 1`` into ``bay.1``."""
    plain = re.sub(r"^X(?=\d)|(?<=\d)\.0+$", "", name)
    return plain if is_number(plain) else simplified(plain) or plain


def label_keys(table: Table) -> tuple[list[str], list[str]]:
    """Return the labels of the rows and of the columns in the form in which they are matched.

    That is their `key_of`, if it keeps them apart. A frame's labels were chosen by a program, so
    they compare as their text, unless only the keys make the rows the same as the columns.
    """
    texts = _texts(table.row_labels), _texts(table.names)
    rows, columns = (list(map(key_of, side)) for side in texts)
    is_distinct = len(set(rows)) == len(rows) and len(set(columns)) == len(columns)
    is_square = set(rows) == set(columns) and not (table.is_pivot or is_default(table.row_labels))
    return (rows, columns) if is_distinct and (table.is_text or is_square) else texts


def matched(known: Sequence[str], keys: Sequence[str]) -> list[int]:
    """Return the index of each of `keys` among the `known` ones. Others get the next indices."""
    index = defaultdict(count(len(known)).__next__, {key: at for at, key in enumerate(known)})
    return [index[key] for key in keys]


def is_default(labels: Sequence[Any]) -> bool:
    """Tell whether `labels` are the integers 0, 1, 2 and so on, as on a frame that has none."""
    return all(isinstance(label, int) and label == at for at, label in enumerate(labels))


def has_vertex_labels(table: Table) -> bool:
    """Tell whether a frame's labels show that its rows and columns both stand for vertices."""
    if table.is_pivot or is_default(table.row_labels):
        return table.is_pivot
    return not set(_texts(table.names)).isdisjoint(_texts(table.row_labels))


def align_frame(table: Table, labels: Sequence[Hashable] | None) -> Alignment:
    """Return the vertices of a frame, which the caller's `labels` select or rename."""
    rows, columns = table.row_labels, table.names
    is_square, is_labelled = len(rows) == len(columns), has_vertex_labels(table)
    if labels is not None and _selects(table, labels):
        is_moved = _texts(labels[: len(rows)]) != _texts(rows)
        return _by_name(
            table, labels, ["rows and columns are matched to the labels by name"] * is_moved
        )
    # With the caller's labels, rows and columns that are not spelt alike are taken in order.
    keys = label_keys(table) if labels is None else (_texts(rows), _texts(columns))
    if is_square and len(set(keys[0]) & set(keys[1])) == len(rows):
        named = Alignment.in_order(len(rows), checked_labels(rows) if labels is None else labels)
        return named._replace(columns=np.array(matched(*keys), dtype=np.int64))
    if is_square and labels is not None:
        note = "rows and columns have different labels, and are taken in order"
        return Alignment.in_order(len(rows), labels)._replace(notes=[note] * is_labelled)
    if is_square and not is_labelled and is_default(rows) != is_default(columns):
        return Alignment.in_order(len(rows), checked_labels(columns if is_default(rows) else rows))
    if labels is not None or not is_labelled or (is_square and not table.is_pivot):
        raise InputError("the DataFrame's rows and columns must have the same labels")
    known = set(_texts(rows))
    labels = checked_labels([*rows, *(name for name in columns if str(name) not in known)])
    return _by_name(table, labels, ["rows and columns have different labels; each is a vertex"])


def _selects(table: Table, labels: Sequence[Hashable]) -> bool:
    """Tell whether the caller's `labels` include the frame's own, and do not just renumber."""
    is_renumbering = isinstance(labels, range) and len(labels) == table.height == table.width
    if not has_vertex_labels(table) or (is_renumbering and not table.is_pivot):
        return False
    return set(_texts(labels)) >= set(_texts([*table.row_labels, *table.names]))


def _by_name(table: Table, labels: Sequence[Hashable], notes: list[str]) -> Alignment:
    rows, columns = (
        np.array(matched(_texts(labels), _texts(checked_labels(axis))), dtype=np.int64)
        for axis in (table.row_labels, table.names)
    )
    return Alignment(labels, rows, columns, notes)


def _texts(labels: Sequence[Hashable]) -> list[str]:
    # A table that was read from a file has text for column names even if they are numbers.
    return list(map(str, labels))
