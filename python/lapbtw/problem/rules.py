"""Placement rules, in vertex indices and with places from 0."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote

PinsLike: TypeAlias = Mapping[Any, Any] | Iterable[Any]
"""The place of some labels: a mapping, a Series, or pairs.

The places are `Any`, since mypy takes those of ``{u: 1, v: "last"}`` for objects.
"""

ListsLike: TypeAlias = Iterable[Iterable[Hashable]]
"""Pairs or groups of labels."""

Kind: TypeAlias = Literal["pin", "before", "together"]

MAX_SHOWN_MEMBERS = 8
"""The most vertices of a group that a message names. More would swamp it."""


class Rule(NamedTuple):
    """One rule of any kind."""

    kind: Kind
    vertices: tuple[int, ...]
    place: int = 0
    """The place of a pinned vertex, from 0. Other kinds of rule leave it 0."""

    def worded(self, labels: Sequence[Hashable]) -> str:
        """Return the rule as a message shows it, with labels and with places from 1."""
        names = [quote(labels[vertex]) for vertex in self.vertices[:MAX_SHOWN_MEMBERS]]
        if self.kind == "pin":
            return f"pin {names[0]} at place {self.place + 1}"
        if self.kind == "before":
            return f"{names[0]} before {names[1]}"
        hidden = len(self.vertices) - len(names)
        return f"{', '.join(names)}{f' and {hidden:,} more' if hidden else ''} together"

    def holds(self, places: Sequence[int]) -> bool:
        """Tell whether an order obeys the rule, given the place of each vertex."""
        taken = list(map(places.__getitem__, self.vertices))
        if self.kind == "pin":
            return taken[0] == self.place
        if self.kind == "before":
            return taken[0] < taken[1]
        return max(taken) - min(taken) < len(taken)


@dataclass(frozen=True)
class Rules:
    """What an order must obey. The rules may clash; with none, the object is false."""

    pins: tuple[tuple[int, int], ...] = ()
    """The pins, each a vertex and its place."""
    before: tuple[tuple[int, int], ...] = ()
    """Pairs of vertices, of which the first must be somewhere left of the second."""
    groups: tuple[tuple[int, ...], ...] = ()
    """Groups of vertices, each of which must be consecutive, in any order."""

    @staticmethod
    def of(rules: Iterable[Rule]) -> Rules:
        """Return the canonical form: all sorted, with no repeats and no groups of less than two."""
        pins: set[tuple[int, int]] = set()
        before: set[tuple[int, int]] = set()
        groups: set[tuple[int, ...]] = set()
        for kind, vertices, place in rules:
            if kind == "pin":
                pins.add((vertices[0], place))
            elif kind == "before":
                before.add((vertices[0], vertices[1]))
            elif len(members := set(vertices)) > 1:
                groups.add(tuple(sorted(members)))
        return Rules(tuple(sorted(pins)), tuple(sorted(before)), tuple(sorted(groups)))

    def __len__(self) -> int:
        return len(self.pins) + len(self.before) + len(self.groups)

    def __iter__(self) -> Iterator[Rule]:
        yield from (Rule("pin", (vertex,), place) for vertex, place in self.pins)
        yield from (Rule("before", pair) for pair in self.before)
        yield from (Rule("together", group) for group in self.groups)

    def counts(self) -> list[str]:
        """Return how many rules there are of each kind that occurs, such as ``2 pins``."""
        kinds = (
            (self.pins, "pin", "pins"),
            (self.before, "before", "before"),
            (self.groups, "group", "groups"),
        )
        return [counted(len(each), singular, plural) for each, singular, plural in kinds if each]

    def broken_by(self, permutation: NDArray[np.integer]) -> Rule | None:
        """Return the first rule that the order of these vertex indices breaks, if it breaks any."""
        places = np.argsort(permutation).tolist() if self else []
        return next((rule for rule in self if not rule.holds(places)), None)

    def require(
        self, permutation: NDArray[np.integer], labels: Sequence[Hashable], name: str
    ) -> None:
        """Raise `InputError` if the order, which the message calls `name`, breaks a rule."""
        if (broken := self.broken_by(permutation)) is not None:
            raise InputError(f"{name} breaks a rule: {broken.worded(labels)}")


def place_index(place: Any, n: int, label: object) -> int:
    """Return the index of the place that `label` is pinned to: from 1, "first" or "last"."""
    if isinstance(place, str):
        if (word := place.casefold()) in ("first", "last"):
            return 0 if word == "first" else n - 1
    elif _is_whole(place) and 1 <= place <= n:
        return int(place) - 1
    raise InputError(
        f"cannot pin {quote(label)} at {quote(place)}: "
        f"a place is a whole number from 1 to {n}, 'first' or 'last'"
    )


def _is_whole(value: object) -> bool:
    if isinstance(value, float):
        return value.is_integer()
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)
