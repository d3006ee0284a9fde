"""Rules from Python objects: the arguments `pin`, `before` and `together`, which hold labels."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, TypedDict

from lapbtw.errors import InputError, quote
from lapbtw.inputs.objects.foreign import is_dataframe, is_series
from lapbtw.inputs.table.labels import not_a_vertex, plain
from lapbtw.problem.rules import Kind, ListsLike, PinsLike, Rule, Rules, place_index

_SHAPES = {
    "pin": "pin is a mapping from vertex to place, such as {u: 1, v: 'last'}",
    "before": "before is a list of pairs, such as [(u, v)]",
    "together": "together is a list of groups, such as [[u, v, w]]",
}


class RuleArguments(TypedDict):
    """The keywords of `solve` that hold rules, as plain lists."""

    pin: list[tuple[Any, ...]]
    before: list[tuple[Any, ...]]
    together: list[tuple[Any, ...]]


def as_rules(
    labels: Sequence[Hashable],
    pin: PinsLike | None,
    before: ListsLike | None,
    together: ListsLike | None,
) -> Rules:
    """Return the rules that the arguments state for these `labels`, or raise `InputError`."""
    given = listed(pin, before, together)
    if not any(given.values()):
        return Rules()
    index_of = {label: index for index, label in enumerate(labels)}

    def index(label: Any, kind: Kind) -> int:
        try:
            return index_of[label]
        except (KeyError, TypeError):
            raise InputError(f"in {kind}, {not_a_vertex(plain(label), labels)}") from None

    def indices(members: tuple[Any, ...], kind: Kind) -> tuple[int, ...]:
        try:
            return tuple(map(index_of.__getitem__, members))
        except (KeyError, TypeError):
            # The slower way names the label at fault.
            return tuple(index(label, kind) for label in members)

    rules = [
        Rule("pin", (index(label, "pin"),), place_index(plain(place), len(labels), plain(label)))
        for label, place in given["pin"]
    ]
    rules += [Rule("before", indices(pair, "before")) for pair in given["before"]]
    rules += [Rule("together", indices(group, "together")) for group in given["together"]]
    return Rules.of(rules)


def as_arguments(rules: Rules, labels: Sequence[Hashable]) -> RuleArguments:
    """Undo `as_rules`."""
    return RuleArguments(
        pin=[(labels[vertex], place + 1) for vertex, place in rules.pins],
        before=[(labels[left], labels[right]) for left, right in rules.before],
        together=[tuple(labels[vertex] for vertex in group) for group in rules.groups],
    )


def listed(pin: Any, before: Any, together: Any) -> RuleArguments:
    """Return the arguments as lists, having checked their shape, which needs no graph."""
    if isinstance(pin, Mapping) or is_series(pin):
        pin = list(pin.items())
    return RuleArguments(
        pin=_rows(pin, "pin"), before=_rows(before, "before"), together=_rows(together, "together")
    )


def _rows(value: Any, kind: Kind) -> list[tuple[Any, ...]]:
    if value is None:
        return []
    if not _is_listing(value):
        raise InputError(f"{_SHAPES[kind]}, not {quote(value)}")
    rows = []
    for item in value:
        row = tuple(item) if _is_listing(item) else None
        # A set does not say which of its two members comes first.
        if row is None or (kind != "together" and (len(row) != 2 or isinstance(item, Set))):
            raise InputError(f"{_SHAPES[kind]}, but it holds {quote(plain(item))}")
        rows.append(row)
    return rows


def _is_listing(value: object) -> bool:
    # Text would be read as its letters, a mapping as its keys and a DataFrame as its headings.
    is_refused = isinstance(value, str | bytes | Mapping) or is_dataframe(value)
    return isinstance(value, Iterable) and not is_refused and getattr(value, "ndim", 1) > 0
