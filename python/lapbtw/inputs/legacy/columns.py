"""The names of columns that release 05abfc8 knew. Today's may grow; these do not."""

from __future__ import annotations

import re
from collections.abc import Sequence

_ENDS = (
    "source/target source/destination source/dest from/to src/dst src/dest src/tgt "
    "origin/destination sender/recipient sender/receiver parent/child node1/node2 nodea/nodeb "
    "vertex1/vertex2 id1/id2 fromnode/tonode fromnodeid/tonodeid sourceid/targetid"
)


def find_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Return the indices of the source and target columns, if they have usual names."""
    simple = list(map(_simplified, names))
    for source, target in (pair.split("/") for pair in _ENDS.split()):
        if simple.count(source) == simple.count(target) == 1:
            return simple.index(source), simple.index(target)
    return None


def find_column(names: Sequence[str], width: int, wanted: str | int) -> int | None:
    """Return the index of the only column with this name, or with this number from 1."""
    for normalise in (str, _simplified):
        found = [at for at, name in enumerate(names) if normalise(name) == normalise(wanted)]
        if len(found) == 1:
            return found[0]
    is_number = str(wanted).isdecimal() and 1 <= int(wanted) <= width
    return int(wanted) - 1 if is_number else None


def _simplified(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name)).lower()
