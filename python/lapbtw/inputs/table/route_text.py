"""Routes that are written in one cell each, such as ``A-B-C`` or ``A > B > C``."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lapbtw.errors import Blame, quote
from lapbtw.inputs.table.cells import is_number
from lapbtw.problem.notes import Note

ARROW = re.compile(r"\s*(?:[-=]*>+|[→⇒➔»])\s*")

_DASH = re.compile(r"\s*[-\u2013\u2014]\s*")
_SPACE = re.compile(r"\s+")
_MARKS = (
    ARROW,
    re.compile(r"\s+[-\u2013\u2014]+\s+"),
    re.compile(r"\s*;\s*"),
    re.compile(r"\s*\|\s*"),
    re.compile(r"\s*,\s*"),
    _DASH,
    re.compile(r"(?<=\w)(?:/| / )(?=\w)"),
)
"""What may separate the stops. A mark may occur within a name if an earlier one separates."""

_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:.]+Z?)?")


def count_stops(cell: str) -> int:
    """Count the stops that a mark separates in `cell`. A date or a number is one stop."""
    mark = _mark_in([cell])
    return 1 if not mark or _DATE.fullmatch(cell) or is_number(cell) else len(mark.split(cell))


def split_routes(cells: Sequence[str], blame: Blame, notes: list[str]) -> list[list[str]]:
    """Return the stops in each cell, and add to `notes` what is in doubt."""
    mark = _mark_in(cells) or _SPACE
    routes = [_stops(cell, mark, row, blame) for row, cell in enumerate(cells)]
    known = {stop for route in routes if len(route) > 1 for stop in route}
    for row, route in enumerate(routes):
        # A table that several people keep may have A-B-C in one row and A > B > C in the next.
        if len(route) == 1 and route[0] not in known:
            stops = _stops(route[0], own := _mark_in(route) or _SPACE, row, blame)
            if known.issuperset(stops) or (own is not _SPACE and known.intersection(stops)):
                routes[row] = stops
    if doubt := _doubt(routes, mark):
        notes.append(Note.warning(f"{doubt}; to be plain, write > between all stops"))
    return routes


def _mark_in(cells: Sequence[str]) -> re.Pattern[str] | None:
    return next((mark for mark in _MARKS if any(map(mark.search, cells))), None)


def _stops(cell: str, mark: re.Pattern[str], row: int, blame: Blame) -> list[str]:
    if _DATE.fullmatch(cell):
        cause = f"the route {quote(cell)} is a date, which a spreadsheet makes of 1-2-3"
        raise blame(row, f"{cause}; write it as 1 > 2 > 3")
    stops = mark.split(cell.strip())
    if not all(stops):
        raise blame(row, f"a stop is missing in the route {quote(cell)}")
    return stops


def _doubt(routes: list[list[str]], mark: re.Pattern[str]) -> str | None:
    """Tell of a stop that may be several, or only a part of one."""
    stops = dict.fromkeys(stop for route in routes for stop in route)
    alone = {route[0] for route in routes if len(route) == 1}
    alone -= {stop for route in routes if len(route) > 1 for stop in route}
    for stop in stops:
        if (own := _mark_in([stop])) and (stop in alone or stops.keys() >= set(own.split(stop))):
            return f"{quote(stop)} is read as one stop"
    numerals = [stop for stop in stops if stop.isdecimal()]
    if mark in (_DASH, _SPACE) and 0 < len(numerals) < len(stops):
        return f"{quote(numerals[0])} is read as a stop, and not as a part of a name"
    return None
