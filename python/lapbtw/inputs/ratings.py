"""The closeness letters of a relationship chart, as signed weights."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, counted, option, quote
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.sorted_pairs import SortedPairs
from lapbtw.problem.limits import check_size

WEIGHTS = {"A": 4, "E": 3, "I": 2, "O": 1, "U": 0, "X": -1}

_RATING = re.compile(r"\s*([AEIOUX])(?:[\s/,:(-]*\d[\d\s,;/)]*)?\s*", re.IGNORECASE | re.ASCII)
"""A letter, and perhaps the numbers of its reasons, as in ``A 1,2`` or ``X/5``."""


def is_rating(cell: object) -> bool:
    """Tell whether `cell` is a closeness letter."""
    return isinstance(cell, str) and _RATING.fullmatch(cell) is not None


def are_letters(cells: Sequence[Any] | NDArray[Any]) -> bool:
    """Tell whether a column has bare closeness letters of several kinds, and nothing else."""
    is_letter = (isinstance(cell, str) and (not cell or cell in WEIGHTS) for cell in cells)
    return all(is_letter) and len(set(cells) - {""}) > 1


def ratings_remedy() -> str:
    """Return the advice for letters that were found in place of weights."""
    return f"{option('values', 'ratings')} reads the closeness letters A, E, I, O, U and X"


def assemble_ratings(
    labels: Sequence[Hashable],
    ends: NDArray[np.int64],
    cells: Sequence[Any],
    blame: Blame,
    notes: Sequence[str] = (),
) -> GraphFields:
    """Make a graph from pairs of vertex indices and their ratings. A repeated pair counts once."""
    check_size(len(labels), len(ends))
    edges, rows, opens_edge, _ = SortedPairs.of(ends, len(labels))
    weights = np.array([_weight(cells[at], at, blame) for at in rows.tolist()], dtype=np.int64)
    if (unlike := np.flatnonzero(~opens_edge[1:] & (weights[1:] != weights[:-1]))).size:
        first, second = sorted(rows[unlike[0] : unlike[0] + 2].tolist())
        pair = " and ".join(quote(labels[end]) for end in ends[second])
        raise blame(
            second, f"{pair} are rated both {quote(cells[first])} and {quote(cells[second])}"
        )
    notes = [*notes, "the ratings A, E, I, O, U and X weigh 4, 3, 2, 1, 0 and -1"]
    if loops := len(ends) - len(rows):
        notes.append(f"{counted(loops, 'loop')} dropped")
    weights = weights[opens_edge]
    return GraphFields(labels, edges[weights != 0], weights[weights != 0], True, tuple(notes))


def _weight(cell: object, index: int, blame: Blame) -> int:
    if not isinstance(cell, str) or (found := _RATING.fullmatch(cell)) is None:
        fault = (
            "missing" if cell is None or cell == "" else f"{quote(cell)}, not A, E, I, O, U or X"
        )
        raise blame(index, f"the rating is {fault}")
    return WEIGHTS[found[1].upper()]
