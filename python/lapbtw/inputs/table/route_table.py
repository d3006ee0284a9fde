"""A table of routings as a graph: each move from a stop to the next adds the route's volume."""

from __future__ import annotations

import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, option, quote
from lapbtw.inputs.assemble import assemble_edges, blame_among
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import is_total, labels_of, numbers, unguarded
from lapbtw.inputs.table.route_columns import STEP_NUMBER, RouteColumns, route_columns
from lapbtw.inputs.table.route_text import split_routes
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.weighing import AS_GIVEN, Weighing
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note

_NO_STOP = ("", "-", "\u2013", "\u2014")
"""What fills the cells that a short route leaves over."""


def graph_of_routes(
    routes: Sequence[Sequence[Hashable]],
    volumes: NDArray[Any] | None,
    blame: Blame,
    notes: Sequence[str],
    weighing: Weighing = AS_GIVEN,
) -> Graph:
    """Return the graph of `routes`, whose stops are labels. `blame` takes the index of a route."""
    stops: list[Any] = list(dict.fromkeys(stop for route in routes for stop in route))
    labels = tuple(sorted(stops) if all(isinstance(stop, int) for stop in stops) else stops)
    index_of = {label: index for index, label in enumerate(labels)}
    moves = [
        (at, index_of[source], index_of[target])
        for at, route in enumerate(routes)
        for source, target in pairwise(route)
        if source != target
    ]
    array = np.array(moves, dtype=np.int64).reshape(-1, 3)
    owners, ends = array[:, 0], np.ascontiguousarray(array[:, 1:])
    weights = np.ones(len(moves), dtype=np.int64) if volumes is None else volumes[owners]
    fields = assemble_edges(labels, ends, weights, blame_among(owners, blame), (), weighing)
    # Moves between the same two stops are meant to add up, so that gets no note.
    summary = f"{counted(len(routes), 'route')} with {counted(len(moves), 'move')}"
    return Graph(*fields._replace(notes=(*notes, summary)))


def graph_of_route_table(table: Table, options: ReadOptions) -> Graph:
    """Return the graph of a table of routings, whose cells are text."""
    if options.values in ("distances", "ratings"):
        raise InputError(
            f"routes have volumes, so {option('values', options.values)} is not for them"
        )
    if not table.height:
        raise table.blame_heading("there are no routes below the header")
    notes: list[str] = []
    columns = route_columns(table, options, notes)
    if options.weights is False:
        columns = columns._replace(volume=None)
    table = _without_totals(table, columns)
    if columns.product is None:
        groups, routes = [[row] for row in range(table.height)], _in_rows(table, columns, notes)
    else:
        groups = _operations(table, columns, notes)
        routes = [[table.columns[columns.stops[0]][row] for row in rows] for rows in groups]
    texts = list(dict.fromkeys(stop for route in routes for stop in route))
    label_of = dict(zip(texts, labels_of(map(unguarded, texts)), strict=True))
    return graph_of_routes(
        [[label_of[stop] for stop in route] for route in routes],
        None if columns.volume is None else _volumes(table, columns.volume, groups, options),
        lambda at, cause: table.blame(groups[at][0], cause),
        [*table.notes, *notes],
        options.weighing,
    )


def _without_totals(table: Table, columns: RouteColumns) -> Table:
    """Drop the rows of sums. Any other row without a stop is an error."""
    totals = []
    for at, row in enumerate(zip(*table.columns, strict=True)):
        stops = [row[column] for column in columns.stops if row[column] not in _NO_STOP]
        is_named = any(is_total(word) for cell in row[:2] for word in cell.split()[-1:])
        if is_named and (not stops or (at == table.height - 1 and all(map(is_total, stops)))):
            totals.append(at)
        elif not stops:
            missing = "route" if columns.product is None else "machine"
            raise table.blame(at, f"the {missing} is missing in {quote(' '.join(row).strip())}")
    note = f"{counted(len(totals), 'row')} of totals skipped"
    return table.without_rows(totals, note) if totals else table


def _in_rows(table: Table, columns: RouteColumns, notes: list[str]) -> list[list[str]]:
    """Return the route of each row."""
    cells = [list(table.columns[at]) for at in columns.stops]
    if len(cells) == 1:
        return split_routes(cells[0], table.blame, notes)
    return [[cell for cell in row if cell not in _NO_STOP] for row in zip(*cells, strict=True)]


def _operations(table: Table, columns: RouteColumns, notes: list[str]) -> list[list[int]]:
    """Return the rows of each product, in the order of its steps."""
    assert columns.product is not None
    rows_of, product = defaultdict(list), ""
    for row, cell in enumerate(table.columns[columns.product]):
        # A report names a product on its first row only.
        if not (product := cell or product):
            raise table.blame(row, "the product is missing")
        rows_of[product].append(row)
    notes += _look_alikes(rows_of)
    if columns.step is None:
        cause = "no column numbers the steps, so a product's rows are taken from top to bottom"
        notes.append(Note.warning(cause))
        return list(rows_of.values())
    steps = [_step(table, row, cell) for row, cell in enumerate(table.columns[columns.step])]
    for product, rows in rows_of.items():
        rows.sort(key=steps.__getitem__)
        for earlier, row in pairwise(rows):
            if steps[earlier] == steps[row]:
                cause = f"{quote(product)} has the step {steps[row]} twice"
                raise table.blame(row, f"{cause}; give each of its routes a name of its own")
    return list(rows_of.values())


def _look_alikes(products: Iterable[str]) -> list[str]:
    """Warn of a product that is spelt in two ways, since that cuts its route in two."""
    seen: dict[str, str] = {}
    for product in products:
        plain = "".join(unicodedata.normalize("NFKC", product).casefold().split()).rstrip(".")
        if (other := seen.setdefault(plain, product)) != product:
            return [Note.warning(f"{other!a} and {product!a} look alike, but are two products")]
    return []


def _step(table: Table, row: int, cell: str) -> Decimal:
    if not (found := STEP_NUMBER.fullmatch(cell)):
        raise table.blame(row, f"expected the number of a step, found {quote(cell)}")
    return Decimal(found[1].replace(",", "."))


def _volumes(
    table: Table, column: int, groups: list[list[int]], options: ReadOptions
) -> NDArray[Any]:
    """Return the volume of each group of rows. Those of its rows that state one must agree."""
    cells = table.columns[column]
    stating = [[row for row in rows if cells[row]] or rows[:1] for rows in groups]
    rows = np.array([row for group in stating for row in group], dtype=np.intp)
    blame = blame_among(rows, table.blame)
    values = numbers(
        [cells[r] for r in rows], table.delimiter, options.decimal, blame, "the volume"
    )
    sizes = np.array(list(map(len, stating)), dtype=np.intp)
    firsts = np.cumsum(sizes) - sizes
    first_of = np.repeat(firsts, sizes)
    is_unlike = (values != values[first_of]) & (first_of != np.arange(len(rows)))
    for at in np.flatnonzero(is_unlike)[:1].tolist():
        cause = f"the volume is {cells[rows[at]]}, but {cells[rows[first_of[at]]]} at another step"
        raise blame(at, f"{cause}; a route has one volume")
    return np.asarray(values[firsts])
