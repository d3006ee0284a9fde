"""Routes from Python objects: sequences of stops, texts, or a data frame of routings."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, quote
from lapbtw.inputs.objects.foreign import is_dataframe, is_frame, is_series
from lapbtw.inputs.objects.frames import edge_table
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import is_blank, is_real, labels_of
from lapbtw.inputs.table.labels import plain
from lapbtw.inputs.table.route_table import graph_of_route_table, graph_of_routes
from lapbtw.inputs.table.route_text import split_routes
from lapbtw.inputs.table.table import Table
from lapbtw.problem.graph import Graph


def graph_from_routes(routes: Any, volumes: Any) -> Graph:
    """Return the graph of the arguments of `Graph.from_routes`, or raise `InputError`."""
    if is_frame(routes):
        if volumes is not None:
            raise InputError("a data frame has its volumes in a column; head that 'volume'")
        return graph_of_route_table(_text_table(routes), ReadOptions(decimal="."))
    products, listed = _keyed(routes, "routes")

    def blame(at: int, cause: str) -> InputError:
        return InputError(f"route {quote(products[at] if products else at)}: {cause}")

    notes: list[str] = []
    stops = _stops(listed, blame, notes)
    if volumes is None:
        return graph_of_routes(stops, None, blame, notes)
    return graph_of_routes(stops, _volumes(volumes, products, len(stops), blame), blame, notes)


def _text_table(frame: Any) -> Table:
    """Return a frame's cells as a file would have them, with its index if that has a name."""
    if is_dataframe(frame) and any(
        name not in (None, *frame.columns) for name in frame.index.names
    ):
        frame = frame.reset_index(allow_duplicates=True)
    table = edge_table(frame)
    rows = [[cell.strip() for cell in row] for row in table.texts()]
    columns = [[row[at] for row in rows] for at in range(table.width)]
    return _Texts(columns, list(map(str, table.names)))


class _Texts(Table):
    """A frame's cells as text. They have no lines, so errors name their rows."""

    @property
    def is_text(self) -> bool:
        return True


def _keyed(items: Any, name: str) -> tuple[list[Any] | None, list[Any]]:
    """Return the keys of a mapping or Series, or else None, and the values."""
    if isinstance(items, Mapping) or is_series(items):
        pairs = list(items.items())
        return [key for key, _ in pairs], [value for _, value in pairs]
    if not _is_sequence(items):
        raise InputError(f"{name} are a sequence, a mapping or a Series, not {quote(items)}")
    return None, list(items)


def _is_sequence(value: object) -> bool:
    is_refused = isinstance(value, str | bytes | Set | Mapping) or is_frame(value)
    return isinstance(value, Iterable) and not is_refused and getattr(value, "ndim", 1) > 0


def _stops(routes: list[Any], blame: Blame, notes: list[str]) -> list[list[Hashable]]:
    """Return the labels along each route."""
    if routes and all(isinstance(route, str) for route in routes):
        texts = split_routes(routes, blame, notes)
        names = list(dict.fromkeys(stop for route in texts for stop in route))
        label_of = dict(zip(names, labels_of(names), strict=True))
        return [[label_of[stop] for stop in route] for route in texts]
    return [_checked(route, at, blame) for at, route in enumerate(routes)]


def _checked(route: Any, at: int, blame: Blame) -> list[Hashable]:
    if not _is_sequence(route):
        cause = "routes are all sequences of stops, or all texts such as 'A > B'"
        raise blame(at, f"{cause}; found {quote(route)}")
    stops = list(map(plain, route))
    # In a rectangular array, blanks fill up the short routes.
    while stops and is_blank(stops[-1]):
        stops.pop()
    for stop in stops:
        try:
            hash(stop)
        except TypeError:
            raise blame(at, f"the label {quote(stop)} is not hashable") from None
        if is_blank(stop):
            raise blame(at, "a stop is missing")
    return stops


def _volumes(volumes: Any, products: list[Any] | None, count: int, blame: Blame) -> NDArray[Any]:
    """Return a volume for each route: by product if both have keys, and else by place."""
    keys, values = _keyed(volumes, "volumes")
    if products is None and isinstance(volumes, Mapping):
        raise InputError("the volumes are a mapping, so the routes must be one too")
    if products is not None and keys is not None and keys != products:
        volume_of = dict(zip(keys, values, strict=True))
        if len(volume_of) < len(keys):
            raise InputError("the volumes name a product twice")
        if unrouted := volume_of.keys() - set(products):
            raise InputError(f"{quote(min(unrouted, key=keys.index))} has a volume, but no route")
        values = [volume_of.get(product) for product in products]
    if len(values) != count:
        raise InputError(f"got {counted(len(values), 'volume')} for {counted(count, 'route')}")
    return np.array([_volume(value, at, blame) for at, value in enumerate(values)], dtype=object)


def _volume(value: Any, at: int, blame: Blame) -> float:
    if is_blank(value) or not is_real(value):
        fault = "missing" if is_blank(value) else f"{quote(value)}, not a number"
        raise blame(at, f"the volume is {fault}")
    try:
        rounded = float(value)
    except (OverflowError, ValueError):
        raise blame(at, "the volume does not fit a float") from None
    if rounded < 0:
        raise blame(at, f"the volume {value} is negative")
    # Integers stay as they are: a float would lose the last digits of a long one.
    return int(value) if isinstance(value, int | np.integer) else rounded
