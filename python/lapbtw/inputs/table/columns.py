"""What the name of a column, or its first cells, say about its role in a table of edges."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TypeVar

from lapbtw.errors import InputError, quote

_Key = TypeVar("_Key")

_ROLES = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("sender", "recipient"),
    ("sender", "receiver"),
    ("parent", "child"),
)

ENDS = (
    *_ROLES,
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("fromnode", "tonode"),
    ("fromnodeid", "tonodeid"),
    ("sourceid", "targetid"),
    ("level0", "level1"),
)

WEIGHT = ("weight", "weights", "edgeweight", "w", "value", "cost", "flow", "count")
"""The first of these that a table has is its weight."""

IGNORED = ("", "id", "index", "edgeid", "key", "label", "unnamed0", "indexlevel0", "rowid")
"""Numbers in these columns are no weights."""


_SIDES = (
    *_ROLES,
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("von", "nach"),
    ("start", "end"),
    ("head", "tail"),
    ("caller", "callee"),
)
"""What sets apart the names of the two ends, at their start or their end."""


def simplified(name: object) -> str:
    """Return a column's name without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", str(name)).lower()


def find_ends(names: Sequence[object]) -> tuple[int, int] | None:
    """Return the indices of the source and target columns, if they have usual names."""
    simple = list(map(simplified, names))
    for source, target in ENDS:
        if simple.count(source) == simple.count(target) == 1:
            return simple.index(source), simple.index(target)
    return None


def find_paired_ends(names: Sequence[object]) -> tuple[int, int] | None:
    """Return the only two columns that are named alike, such as ``Dept A`` and ``Dept B``."""
    simple = list(map(simplified, names))
    index = {name: at for at, name in reversed(list(enumerate(simple)))}
    pairs = {
        (min(at, index[partner]), max(at, index[partner]))
        for at, name in enumerate(simple)
        for first, second in _SIDES
        for partner in (
            second + name.removeprefix(first) if name.startswith(first) else None,
            name.removesuffix(first) + second if name.endswith(first) else None,
        )
        if partner is not None and partner in index and not name.isdecimal()
    }
    if len(pairs) != 1:
        return None
    left, right = pairs.pop()
    is_series = re.sub("1$", "3", simple[left]) in simple[left + 1 :]
    counts_from_zero = simple[left].endswith("1") and simple[left][:-1] + "0" in simple[:left]
    return None if is_series or counts_from_zero else (left, right)


def choose_weight(
    names: Mapping[_Key, object], fallback: Sequence[_Key] = (), usual: Sequence[str] = WEIGHT
) -> list[_Key]:
    """Return the keys of those `names` that are the first `usual` name to occur.

    If none occurs, return the `fallback`, provided that it is a single key.
    """
    for word in usual:
        if found := [key for key, name in names.items() if simplified(name) == word]:
            return found
    return list(fallback) if len(fallback) == 1 else []


def find_column(names: Sequence[object], width: int, wanted: str | int) -> int:
    """Return the index of the column with this name, or with this number from 1."""
    for normalise in (str, simplified):
        found = [at for at, name in enumerate(names) if normalise(name) == normalise(wanted)]
        if len(found) == 1:
            return found[0]
    if str(wanted).isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    choices = ", ".join(map(quote, names)) or f"numbered 1 to {width}"
    raise InputError(f"no single column is {quote(wanted)}; the columns are {choices}")


def is_numbering(row: list[str]) -> bool:
    """Tell whether a row is 0, 1, 2 and so on, as pandas heads columns that have no names."""
    return len(row) > 1 and row == list(map(str, range(len(row))))


def shared_labels(rows: Sequence[Sequence[str]], left: int = 0, right: int = 1) -> int:
    """Count the labels that are in both columns. In the ends of most graphs there are some."""
    full = [row for row in rows if len(row) > max(left, right)]
    return len({row[left] for row in full} & {row[right] for row in full})


def counts_rows(rows: list[list[str]], column: int = 0) -> bool:
    """Tell whether a column holds distinct integers, as the index of a data frame does."""
    cells = (row[column].rstrip(":") for row in rows)
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    return 2 * len(numbers) > len(rows) and len(set(numbers)) == len(numbers)
