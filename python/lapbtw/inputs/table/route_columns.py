"""What the columns of a table of routings mean.

A route stands in one cell, or across several columns, or down the rows with an operation in each.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import IGNORED, find_column, simplified
from lapbtw.inputs.table.route_text import ARROW, count_stops
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note

_ROUTE = "routes?|routings?|paths?|traces?|stack|journey|arbeitsfolge"
_SEQUENCE = "sequence|seq|process|operations|ops|steps|stops|machines|stations|flow"
_STOP = (
    "machine|work ?cent(re|er)|wc|(work)?station|department|dept|resource|cell|stop|page|url"
    "|function|activity|location|vertex|node|maschine|arbeitsplatz"
)
_STEP = "step|seq|sequence|op|oper|operation|stage|position|vorgang"
_PRODUCT = "product|part|item|job|sku|article|material|family|session|case|user|teil|artikel"
_VOLUME = (
    "volumes?|vol|quantity|qty|demand|units|pieces|pcs|trips|loads|pallets|batches|count|frequency"
    "|amount|calls|visits|weight|flow|menge"
)
_MEASURE = "time|hours?|min(utes)?|sec(onds)?|cost|rate|price|desc(ription)?"
"""Words that make a heading one of something else, as in ``Machine time``."""

_NUMBERED = re.compile(r"(\D*?)\d+(?:st|nd|rd|th)?(\D*)")
STEP_NUMBER = re.compile(r"[^\W\d]*[ .-]?(\d{1,15}(?:[.,]\d{1,9})?)")
"""The number of an operation, such as ``20``, ``0020`` or ``Op 20``."""


class RouteColumns(NamedTuple):
    """The indices of the columns that make the routes."""

    stops: Sequence[int]
    """One column of whole routes, one for each stop, or the machines of the operations."""
    volume: int | None = None
    product: int | None = None
    """Given only if a row is an operation. The rows of one product make a route."""
    step: int | None = None


def is_heading(cell: str) -> bool:
    """Tell whether `cell` is a usual heading in a table of routings."""
    words = "|".join((_ROUTE, _SEQUENCE, _STOP, _STEP, _PRODUCT, _VOLUME))
    return _says(cell, words) and not ARROW.search(cell)


def heads_routes(cell: str) -> bool:
    """Tell whether `cell` is a usual heading of whole routes."""
    return _says(cell, f"{_ROUTE}|{_SEQUENCE}")


def route_columns(table: Table, options: ReadOptions, notes: list[str]) -> RouteColumns:
    """Say what the columns mean, or raise an error that names what settles it."""
    if options.columns is not None:
        return _as_named(table, options.columns)
    columns = headed_columns(table) or _by_content(table, notes)
    if options.weights is not False:
        columns = columns._replace(volume=_volume(table, columns, notes))
    used = {*columns.stops, *columns[1:], *_headed(table, _PRODUCT)[:1]}
    if ignored := [at for at in range(table.width) if at not in used and table.name(at)]:
        notes.append(f"columns ignored: {table.listed(ignored)}")
    return columns


def headed_columns(table: Table) -> RouteColumns | None:
    """Return the columns of the stops if the headings tell them. The volume is left open."""
    if series := _series(table):
        return RouteColumns(series)
    operations = _operations(table)
    if operations and operations.step is not None:
        return operations
    for words in (_ROUTE, _SEQUENCE):
        found = _headed(table, words)
        spread = [at for at in found if _unheaded_after(table, at)]
        texts = [at for at in found if not table.is_numeric(at)]
        # A column such as "Routing no." may stand beside the routes.
        if found := spread or [at for at in texts if _has_routes(table, at)] or texts:
            is_name = operations and not (spread or _has_routes(table, found[0]))
            return operations if is_name else _from(table, _only(table, found, "routes"))
    return operations


def _says(heading: object, words: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_\d]+", " ", str(heading)).lower()
    return re.search(rf"\b({words})\b", spaced) is not None


def _headed(table: Table, words: str) -> list[int]:
    names = enumerate(table.names)
    return [at for at, name in names if _says(name, words) and not _says(name, _MEASURE)]


def _only(table: Table, found: Sequence[int], role: str) -> int:
    if len(found) > 1:
        cause = f"cannot tell which of the columns {table.listed(found)} has the {role}"
        raise _unsettled(table, cause)
    return found[0]


def _unsettled(table: Table, cause: str) -> InputError:
    forms = "ROUTE[,VOLUME] or PRODUCT,STEP,MACHINE[,VOLUME]"
    return table.blame_heading(f"{cause}; name the columns with {option('columns')}, as {forms}")


def _has_routes(table: Table, column: int) -> bool:
    """Tell whether half the cells of a column have several stops."""
    cells = list(filter(None, table.columns[column]))
    return 0 < len(cells) <= 2 * sum(count_stops(cell) > 1 for cell in cells)


def _series(table: Table) -> list[int]:
    """Return the columns with numbered headings, such as ``Op 1`` and ``Op 2``, by number."""
    by_stem = defaultdict(list)
    for at, name in enumerate(map(str, table.names)):
        if (found := _NUMBERED.fullmatch(name)) and not _says(name, _MEASURE):
            by_stem[simplified(found[1] + found[2])].append((int(re.sub(r"\D", "", name)), at))
    for words in (_STOP, f"{_STEP}|{_ROUTE}|process", "^$"):
        for stem, members in by_stem.items():
            columns = [at for _, at in sorted(members)]
            # Bare numbers may head years of demand, or machines above the numbers of their steps.
            is_figures = not stem and all(map(table.is_numeric, columns))
            if len(columns) > 1 and not is_figures and re.fullmatch(words, stem):
                return columns
    return []


def _operations(table: Table) -> RouteColumns | None:
    """Return the columns of a table with an operation a row, if the headings show one."""
    stops = _headed(table, _STOP)
    steps = [at for at in _headed(table, _STEP) if at not in stops and _has_steps(table, at)]
    stops = stops or [at for at in _headed(table, f"{_STEP}|process") if at not in steps]
    products = _headed(table, _PRODUCT) or _headed(table, f"{_ROUTE}|order|id")
    products = [at for at in products if at not in (*stops, *steps, *_headed(table, _VOLUME))]
    if not (stops and products):
        return None
    cells = table.columns[products[0]]
    if all(cells) and len(set(cells)) == len(cells):
        return None
    # Of a number and a name, the first may stand for both if they go together.
    if len(set(zip(*(table.columns[at] for at in products), strict=True))) > len(set(cells)):
        _only(table, products, "products")
    step = _only(table, steps, "numbers of the steps") if steps else None
    return RouteColumns([_only(table, stops, "machines")], None, products[0], step)


def _has_steps(table: Table, column: int) -> bool:
    cells = list(filter(None, table.columns[column]))
    return len(cells) < 2 * sum(bool(STEP_NUMBER.fullmatch(cell)) for cell in cells)


def _unheaded_after(table: Table, column: int) -> list[int]:
    """Return the columns right of `column` that have cells and share its heading."""
    end = column + 1
    while end < table.width and re.fullmatch(r"|Unnamed: \d+", str(table.name(end))):
        end += 1
    return [at for at in range(column + 1, end) if any(table.columns[at])]


def _from(table: Table, first: int) -> RouteColumns:
    """Return the routes that begin in the column `first`, and may run on to its right."""
    further = _unheaded_after(table, first) if table.names else []
    if further and _has_routes(table, first):
        filled = [row for row, cell in enumerate(table.columns[further[0]]) if cell]
        if 2 * len(filled) <= table.height or any(map(ARROW.search, table.columns[first])):
            cell = quote(table.columns[further[0]][filled[0]])
            raise table.blame(filled[0], f"{cell} follows the route; give its column a heading")
    return RouteColumns([first, *further])


def _by_content(table: Table, notes: list[str]) -> RouteColumns:
    """Find the stops where no heading tells them."""
    everything = range(table.width)
    texts = [at for at in everything if not table.is_numeric(at)]
    if table.width == 1:
        return RouteColumns([0])
    if not table.names and (start := _first_stop(table, texts)) is not None:
        roles = ["a product", "a volume", "the stops"][2 - start :]
        notes.append(Note.warning(f"there is no header, so a row is read as {', '.join(roles)}"))
        return RouteColumns(everything[start:])
    if written := [at for at in texts if _has_routes(table, at)]:
        # A product such as P-100 has a dash too, but fewer than a route has.
        best = max(reversed(written), key=lambda at: sum(map(count_stops, table.columns[at])))
        if len(written) > 1:
            notes.append(Note.warning(f"the routes are read from column {table.listed([best])}"))
        if table.names or table.width <= 3:
            return _from(table, best)
    raise _unsettled(table, "cannot tell where the routes are")


def _first_stop(table: Table, texts: list[int]) -> int | None:
    """Return the column in which routes begin that run to the end of rows without a header."""
    first, *others = map(list, table.columns)
    if any(ARROW.search(cell) for column in table.columns for cell in column):
        return None
    is_distinct = len(set(first)) == len(first)
    is_apart = set(first).isdisjoint(cell for column in others for cell in column)
    if table.width > 3 and table.is_numeric(1) and 0 in texts and is_apart:
        is_whole = _has_routes(table, 2) and not _has_routes(table, 3)
        return 2 if is_distinct and not is_whole else None
    if table.width > 2 and texts == list(range(1, table.width)):
        return None if any(_has_routes(table, at) for at in texts) else 1
    is_text = not any(map(is_number, (cell for column in table.columns for cell in column)))
    is_whole = any(_has_routes(table, at) for at in texts)
    return 0 if is_text and not is_whole and not (is_distinct and is_apart) else None


def _volume(table: Table, columns: RouteColumns, notes: list[str]) -> int | None:
    """Return the column of volumes, if there is one."""
    free = [at for at in range(table.width) if at not in (*columns.stops, *columns[2:])]
    if found := [at for at in _headed(table, _VOLUME) if at in free]:
        return _only(table, found, "volumes")
    numeric = [
        at
        for at in free
        if 2 * sum(map(is_number, table.columns[at])) > sum(map(bool, table.columns[at]))
        and not _says(table.name(at), f"{_PRODUCT}|{_MEASURE}|no|nr|id")
        and not (table.names and simplified(table.name(at)) in IGNORED)
    ]
    if not numeric:
        notes.append("no column has volumes, so each route counts once")
        return None
    volume = _only(table, numeric, "volumes")
    if table.names:
        cause = f"the volumes are read from the column {table.listed([volume])}"
        notes.append(Note.warning(f"{cause}; if that is right, head it 'volume'"))
    return volume


def _as_named(table: Table, names: Sequence[str | int]) -> RouteColumns:
    found = [find_column(table.names, table.width, name) for name in names]
    volume = found.pop() if len(found) in (2, 4) else None
    if len(found) == 3:
        return RouteColumns(found[2:], volume, found[0], found[1])
    if found[0] in (series := _series(table)):
        return RouteColumns(series, volume)
    if table.names or _has_routes(table, found[0]):
        return RouteColumns([at for at in _from(table, found[0]).stops if at != volume], volume)
    return RouteColumns([at for at in range(found[0], table.width) if at != volume], volume)
