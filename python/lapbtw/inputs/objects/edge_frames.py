"""Edges from tables with named columns: data frames, grouped Series and records."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.matrix_notes import WARNING
from lapbtw.inputs.objects.edge_list import Edges, is_number
from lapbtw.inputs.objects.foreign import is_dataframe
from lapbtw.inputs.table.columns import IGNORED, WEIGHT, find_ends, find_paired_ends, simplified

_IDENTIFIER = re.compile(r"Unnamed: \d+|.*[\W_](?i:id)|.*[a-z]I[dD]")
"""What pandas calls an index that was saved, and names such as ``trip_id``."""

_NUMERAL = re.compile(r"\W*\d[\d,. ]*\W*")


class Columns(NamedTuple):
    """A table by columns. A blank cell is None or NaN."""

    names: list[Any]
    cells: list[list[Any]]

    def is_numeric(self, at: int) -> bool:
        """Tell whether a column has numbers, and nothing else but blanks."""
        filled = [cell for cell in self.cells[at] if not _is_blank(cell)]
        return bool(filled) and all(map(is_number, filled))

    def has_numbers(self, at: int) -> bool:
        """Tell whether any cell of a column is a number, or text that is written like one."""
        return any(
            _NUMERAL.fullmatch(cell) if isinstance(cell, str) else is_number(cell)
            for cell in self.cells[at]
            if not _is_blank(cell)
        )

    def is_weight(self, at: int) -> bool:
        """Tell whether a column has numbers under a name for weights."""
        return simplified(self.names[at]) in WEIGHT and self.is_numeric(at)

    def is_identifier(self, at: int) -> bool:
        """Tell whether a column's name says that its numbers are no weights."""
        name = self.names[at]
        return simplified(name) in IGNORED or bool(_IDENTIFIER.fullmatch(str(name)))

    def are_twins(self, first: int, second: int) -> bool:
        """Tell whether two columns are named alike, as `x` and `y` or `caller` and `callee` are."""
        ours, theirs = simplified(self.names[first]), simplified(self.names[second])
        if find_paired_ends([ours, theirs]):
            return True
        return len(ours) == len(theirs) and sum(map(str.__ne__, ours, theirs)) == 1


def eager(frame: Any) -> Any:
    """Return a table of Polars or Arrow as a Narwhals DataFrame."""
    import narwhals

    table = narwhals.from_native(frame)
    return table.collect() if isinstance(table, narwhals.LazyFrame) else table


def frame_columns(frame: Any) -> Columns:
    """Return a frame's columns, with its index if that holds ends of the edges."""
    if not is_dataframe(frame):
        columns = eager(frame).to_dict(as_series=False)
        return Columns(list(columns), list(columns.values()))
    body = _pandas_columns(frame)
    if find_ends(body.names):
        return body
    levels = range(frame.index.nlevels)
    index = Columns(
        list(frame.index.names), [frame.index.get_level_values(at).tolist() for at in levels]
    )
    if find_ends(names := index.names + body.names):
        return Columns(names, index.cells + body.cells)
    has_own_ends = len(body.names) > 1 and (
        None in index.names or body.are_twins(0, 1) or not body.is_numeric(0)
    )
    if len(index.names) == 2 and not has_own_ends:
        return Columns(["source", "target", *body.names], index.cells + body.cells)
    return body


def series_edges(series: Any) -> Edges:
    """Return the edges of a pandas Series of numbers that has pairs for its index."""
    filled = series.dropna()
    if series.index.nlevels > 2:
        edges = column_edges(frame_columns(filled.to_frame("weight")))
    elif all(isinstance(pair, tuple | frozenset) and len(pair) == 2 for pair in filled.index):
        edges = Edges([(*pair, weight) for pair, weight in filled.items()])
    else:
        raise InputError("a Series of weights needs pairs (u, v) for its index, as groupby gives")
    blanks = len(series) - len(filled)
    return edges.noting(f"{counted(blanks, 'blank value')} read as no edge") if blanks else edges


def column_edges(table: Columns) -> Edges:
    """Return an edge for each row that is not blank."""
    if not any(table.cells):
        return Edges([])
    ends = find_ends(table.names) or _unnamed_ends(table)
    weight, notes = _weight(table, [at for at in range(len(table.names)) if at not in ends])
    if not find_ends(table.names):
        note = f"the ends are the columns {_listed(table, ends)}"
        if ends[0] == 0 and len(table.names) > 2 and simplified(table.names[0]) in IGNORED:
            notes.insert(0, f"{WARNING}{note}; if others are, name them 'source' and 'target'")
        elif tuple(ends) != (0, 1):
            notes.insert(0, note)
    rows = [row for row in zip(*table.cells, strict=True) if not all(map(_is_blank, row))]
    if blanks := len(table.cells[0]) - len(rows):
        notes.append(f"{counted(blanks, 'blank row')} dropped")
    return Edges([tuple(row[at] for at in (*ends, *weight)) for row in rows], notes)


def _pandas_columns(frame: Any) -> Columns:
    # pandas has several markers for an empty cell; None stands for them all.
    cells = frame.astype(object).where(frame.notna(), None)
    return Columns(list(frame.columns), cells.to_numpy().T.tolist())


def _is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and cell != cell)


def _listed(table: Columns, columns: Sequence[int]) -> str:
    return ", ".join(quote(table.names[at]) for at in columns)


def _unnamed_ends(table: Columns) -> Sequence[int]:
    width = len(table.names)
    if width == 2 or (width == 3 and _is_in_usual_order(table)):
        return 0, 1
    if width == 3 and table.are_twins(1, 2) and not table.are_twins(0, 1):
        return 1, 2
    rest = [at for at in range(width) if not table.is_weight(at)]
    if len(rest) > 2:
        rest = [at for at in rest if simplified(table.names[at]) not in IGNORED]
    if paired := find_paired_ends(table.names):
        return paired
    if len(rest) == 2 or (len(rest) > 2 and table.are_twins(*rest[:2])):
        return rest[:2]
    texts = [at for at in rest if not table.is_numeric(at)]
    if len(texts) == 2 and len(rest) == 3:
        return texts
    raise InputError(
        f"which of the columns {_listed(table, range(width))} are the ends of an edge? Name them "
        "'source' and 'target', or give a matrix to Graph.from_matrix"
    )


def _is_in_usual_order(table: Columns) -> bool:
    """Tell whether nothing speaks against reading three columns as ``(u, v, weight)``."""
    if table.is_weight(2) or not table.is_numeric(2):
        return table.is_numeric(2)
    if table.names[0] in ("Index", "Unnamed: 0"):
        return False
    # After v, a column w is a vertex.
    if table.is_weight(0) or (table.is_weight(1) and not table.are_twins(0, 1)):
        return False
    return table.are_twins(0, 1) or not (table.are_twins(1, 2) and table.is_numeric(0))


def _weight(table: Columns, others: list[int]) -> tuple[list[int], list[str]]:
    """Return the weight's column among `others`, if there is one, and notes on the choice."""
    names = {at: simplified(table.names[at]) for at in others}
    unexplained = [at for at in others if not table.is_identifier(at)]
    numeric = [at for at in unexplained if table.has_numbers(at)]
    named = [at for name in WEIGHT for at in others if names[at] == name]
    chosen = [at for at in named if not all(map(_is_blank, table.cells[at]))][:1]
    notes = []
    if not chosen and len(numeric) == len(unexplained) == 1 and _may_weigh(table, numeric[0]):
        chosen = numeric
        if isinstance(table.names[chosen[0]], str):
            notes.append(f"the weights are the column {_listed(table, chosen)}")
    if not chosen and numeric:
        cause = f"every edge counts as 1, and the numbers in {_listed(table, numeric)} are ignored"
        notes.append(f"{WARNING}{cause}; name a column 'weight' to use it")
    if unused := [at for at in others if at not in (chosen or numeric)]:
        notes.append(f"{counted(len(unused), 'column')} ignored: {_listed(table, unused)}")
    return chosen, notes


def _may_weigh(table: Columns, at: int) -> bool:
    """Beside named ends, text and truth values describe an edge. Elsewhere they must weigh it."""
    if not find_ends(table.names):
        return True
    return table.is_numeric(at) and not isinstance(table.cells[at][0], bool)
