"""Graphs from rows of two ends and perhaps a weight."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, quote
from lapbtw.inputs.assemble import GraphFields, assemble_edges
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.ratings import assemble_ratings, is_rating, ratings_remedy
from lapbtw.inputs.table.cells import is_blank, is_real
from lapbtw.inputs.table.edge_table import edge_columns
from lapbtw.inputs.table.edge_totals import without_total_rows
from lapbtw.inputs.table.labels import checked_labels, plain, renumbered
from lapbtw.inputs.table.stray_rows import without_closing_rows
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.decimals import narrowed
from lapbtw.problem.limits import check_size

EDGE_SHAPES = "(u, v) or (u, v, weight)"


class Edges(NamedTuple):
    """Unchecked rows, notes on how they were found, and all the vertices if those are known."""

    rows: Sequence[Any] | NDArray[Any]
    notes: Sequence[str] = ()
    labels: Iterable[Hashable] | None = None
    table: Table | None = None
    """The table from whose columns the rows were taken, if there is one."""

    def noting(self, note: str) -> Edges:
        """Return the same edges with one more note."""
        return self._replace(notes=[*self.notes, note])


def table_edges(table: Table) -> Edges:
    """Return an edge for each row of a table of Python objects, but for blank rows and totals."""
    if not table.height:
        return Edges([])
    columns = edge_columns(table, ReadOptions())
    whole, table = table, table.noting(*columns.notes)
    if (is_blank_row := table.blanks(0)).any():
        is_blank_row = np.all([table.blanks(at) for at in range(table.width)], axis=0)
    if len(blank := np.flatnonzero(is_blank_row)):
        table = table.without_rows(blank, f"{counted(len(blank), 'blank row')} dropped")
    table = without_total_rows(table, columns)
    used = (table.columns[at] for at in columns.used)
    cells = [column.tolist() if isinstance(column, np.ndarray) else column for column in used]
    table = without_closing_rows(Table(cells, notes=table.notes))
    return Edges(list(zip(*table.columns, strict=True)), table.notes, table=whole)


def graph_from_rows(edges: Edges, weighing: Weighing) -> GraphFields:
    """Check the rows, and make their graph."""
    listed, notes, labels, _ = edges
    check_size(0, len(listed))
    if isinstance(listed, np.ndarray) and labels is None and _has_integer_ends(listed):
        labels, ends = renumbered(narrowed(listed[:, :2]))
        weights, blame = listed[:, 2] if listed.shape[1] == 3 else None, _blame(listed)
    else:
        listed = listed.tolist() if isinstance(listed, np.ndarray) else listed
        rows = [_row(edge, index) for index, edge in enumerate(listed)]
        names, blame = [name for row in rows for name in row[:2]], _blame(rows)
        labels = labels_of(names, blame) if labels is None else checked_labels(labels)
        ends = _ends(names, labels, blame)
        if weighing.values == "ratings":
            ratings = [row[2] if len(row) == 3 else None for row in rows]
            return assemble_ratings(labels, ends, ratings, blame, notes)
        weights = _weights(rows, blame)
    if weighing.values and weights is None and len(ends):
        notes = [*notes, f"the edges have no values to read as {weighing.values}"]
    return assemble_edges(labels, ends, weights, blame, notes, weighing)


def _blame(rows: Sequence[Any] | NDArray[Any]) -> Blame:
    def blame(index: int, cause: str) -> InputError:
        row = tuple(rows[index].tolist()) if isinstance(rows, np.ndarray) else rows[index]
        return InputError(f"edge {index}, {quote(row)}: {cause}")

    return blame


def _has_integer_ends(edges: NDArray[Any]) -> bool:
    if edges.dtype.kind not in "iuf" or not np.isfinite(edges[:, :2]).all():
        return False
    return narrowed(edges[:, :2]).dtype.kind == "i"


def _row(edge: Any, index: int) -> Sequence[Any]:
    # The usual case comes first: the tests against abstract classes below are slow.
    if isinstance(edge, (tuple, list)) and len(edge) in (2, 3):
        return edge
    if isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping):
        row = tuple(edge)
        # A set has no third place for a weight.
        if len(row) == 2 or (len(row) == 3 and not isinstance(edge, Set)):
            return row
    raise InputError(f"edge {index}, {quote(edge)}: expected {EDGE_SHAPES}")


def labels_of(names: list[Any], blame: Blame) -> Sequence[Hashable]:
    """Return the distinct `names`, two an edge: sorted if all are integers, else as they come."""
    seen: dict[Hashable, None] = {}
    try:
        for name in names:
            seen[name] = None
    except TypeError:
        index = next(index for index, other in enumerate(names) if other is name)
        raise blame(index // 2, f"the label {quote(name)} is not hashable") from None
    for name in seen:
        if is_blank(name):
            raise blame(names.index(name) // 2, "a vertex is missing")
    labels = [plain(name) for name in seen]
    return tuple(sorted(labels) if all(isinstance(label, int) for label in labels) else labels)


def _ends(names: list[Any], labels: Sequence[Hashable], blame: Blame) -> NDArray[np.int64]:
    index_of = {label: index for index, label in enumerate(labels)}
    ends = []
    try:
        for name in names:
            ends.append(index_of[name])
    except (KeyError, TypeError):
        raise blame(len(ends) // 2, f"{quote(name)} is not among the labels") from None
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def _weights(rows: list[Sequence[Any]], blame: Blame) -> NDArray[Any] | None:
    if all(len(row) == 2 for row in rows):
        return None
    weights = []
    for index, row in enumerate(rows):
        weight = row[2] if len(row) == 3 else None
        if weight is None:
            raise blame(index, "the weight is missing; give one for every edge or for none")
        if not is_real(weight):
            remedy = f"; {ratings_remedy()}" if is_rating(weight) else ""
            raise blame(index, f"the weight is not a real number{remedy}")
        try:
            rounded = float(weight)
        except (OverflowError, ValueError):
            raise blame(index, "the weight does not fit a float") from None
        # Integers stay as they are: a float would lose the last digits of a long one.
        weights.append(int(weight) if isinstance(weight, (int, np.integer)) else rounded)
    return np.array(weights, dtype=object)
