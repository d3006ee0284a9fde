"""The cells of a matrix in a file: numbers, marks and blanks."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted
from lapbtw.inputs.assemble import blame_among
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import is_number, numbers
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.inputs.table.table import Table
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note, NoteKind, has_kind

_ONE_DIRECTION = Note.warning(
    "only the larger direction of a pair counts; "
    "if the two add up, as flows do, write From/To in the corner or above the table"
)

_BLANK = re.compile(r"|[$€£]? *[-\u2010-\u2015\u2212]+ *€?|[.·]|false|falsch|faux|no|n", re.I)
_MISSING = re.compile(r"nan|na|n/a|<na>|null|none", re.IGNORECASE)
_MARK = re.compile(r"[x*•●■✓✔√\u00d7✗]|true|wahr|vrai|yes|y", re.IGNORECASE)
_ZERO = re.compile(r"[$€£-]? *0([.,]0*)?(e[+-]?0+)? *[€%]?", re.IGNORECASE)

ROW_AXIS = re.compile(r"from|source|src|origin|row labels", re.IGNORECASE)
"""What pivot tables write above the labels of their rows."""

_FROM_TO = re.compile(
    r"\b(from\W*(rows?\W*)?to|to\W*from|origin\W*dest\w*|von\W*nach)\b|^(from|von)\W*$", re.I
)


@lru_cache(maxsize=4096)
def is_value(cell: str) -> bool:
    """Tell whether `cell` may stand in a matrix."""
    return is_number(cell) or is_crossed_out(cell)


def is_hollow(cell: str) -> bool:
    """Tell whether `cell` says that there is no edge."""
    return any(pattern.fullmatch(cell) for pattern in (_BLANK, _ZERO, _MISSING))


def is_crossed_out(cell: str) -> bool:
    """Tell whether `cell` is what people write on a diagonal: nothing, or a mark."""
    return is_hollow(cell) or bool(_MARK.fullmatch(cell))


def says_from_to(cell: str) -> bool:
    """Tell whether a corner or a title is that of a from-to chart."""
    return bool(_FROM_TO.search(cell.replace("_", " ")))


def is_chart(table: Table) -> bool:
    """Tell whether the corner, a title or a word beside the labels says From and To."""
    return any(map(says_from_to, [table.corner, *table.titles]))


def is_symmetric(table: Table) -> bool:
    """Tell whether the rows are the columns, cell for cell."""
    return np.array_equal(table.cells, table.cells.T)


def has_hollow_diagonal(table: Table) -> bool:
    """Tell whether the diagonal says that no vertex is joined to itself."""
    return all(map(is_crossed_out, table.cells.diagonal()))


def may_be_shifted(table: Table) -> bool:
    """Tell whether this is a triangle with values on its diagonal, which may belong next to it."""
    upper = any(any(row[at + 1 :]) for at, row in enumerate(table.cells))
    lower = any(any(row[:at]) for at, row in enumerate(table.cells))
    is_uniform = len(set(table.cells.diagonal())) == 1
    return not ((upper and lower) or has_hollow_diagonal(table) or is_uniform)


def amount(cell: str, delimiter: str | None) -> float:
    """Return what a cell adds to a total. A mark adds 1. Raise `InputError` for a bad number."""
    if is_hollow(cell) or not is_number(cell):
        return float(bool(_MARK.fullmatch(cell)))
    is_comma = delimiter == ";" or re.search(r",(\d\d?|\d{4,})\D*$", cell)
    mark = "," if is_comma and not re.search(r"\.(\d\d?|\d{4,})\D*$", cell) else "."
    return float(numbers([cell], None, mark, lambda _, cause: InputError(cause))[0])


def graph_of_grid(
    table: Table, labels: Sequence[Hashable], rows: Sequence[int], options: ReadOptions
) -> Graph:
    """Return the graph. Each row is of the vertex in `rows`; the columns are the first ones."""
    at, columns, cells = _entries(table, keeps_zeros=options.values == "distances")
    places = np.column_stack([np.array(rows, dtype=np.int64)[at], columns])
    is_diagonal = places[:, 0] == places[:, 1]
    is_missing = _where(cells, _MISSING.fullmatch)
    kept = np.flatnonzero(~is_missing & (~is_diagonal | _where(cells, is_number)))
    blame = blame_among(at[kept], table.blame)

    cells = _without_marks([cells[index] for index in kept.tolist()])
    values = numbers(cells, table.delimiter, options.decimal, blame, "the value")
    if missing := int((is_missing & ~is_diagonal).sum()):
        table = table.noting(f"{counted(missing, 'missing value')} (NaN) taken as blank")
    adds_up = is_chart(table)
    graph = matrix_graph(
        labels, places[kept], values, blame, options, table.notes, dense=True, is_chart=adds_up
    )
    return graph if adds_up else with_direction_warning(graph)


def with_direction_warning(graph: Graph) -> Graph:
    """Return the graph of a matrix, with a warning if that lost the smaller of two directions."""
    if has_kind(graph.notes, NoteKind.LARGER_DIRECTION):
        return replace(graph, notes=(*graph.notes, _ONE_DIRECTION))
    return graph


def _entries(
    table: Table, *, keeps_zeros: bool
) -> tuple[NDArray[np.intp], NDArray[np.intp], list[str]]:
    """Return the row, the column and the text of each cell that is not blank."""
    rows, columns = np.nonzero(table.cells != ("" if keeps_zeros else "0"))
    cells = table.cells[rows, columns].tolist()
    is_filled = ~_where(cells, _BLANK.fullmatch)
    return rows[is_filled], columns[is_filled], list(compress(cells, is_filled.tobytes()))


def _where(cells: list[str], test: Callable[[str], object]) -> NDArray[np.bool_]:
    """Return which cells pass a test, trying each text once."""
    passed = set(filter(test, set(cells)))
    return np.frombuffer(bytes(map(passed.__contains__, cells)), dtype=np.bool_)


def _without_marks(cells: list[str]) -> list[str]:
    """Return marks as ones, unless they are mixed with numbers. Beside a tick, a cross is 0."""
    distinct = set(cells)
    if not all(cell == "1" or is_crossed_out(cell) for cell in distinct):
        return cells
    crosses = set("xX\u00d7✗") if distinct & set("✓✔√") else set()
    digits = {cell: "0" if is_hollow(cell) or cell in crosses else "1" for cell in distinct}
    return [digits[cell] for cell in cells]
