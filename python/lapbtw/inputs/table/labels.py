"""Vertex labels: checking them, and finding their indices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.errors import Blame, InputError, counted, quote
from lapbtw.problem.limits import check_size

MAX_COMPARED_LABELS = 20_000
"""Looking for a similar label among more would delay an error message by seconds."""


def plain(label: Any) -> Any:
    """Return a NumPy number or string as its Python equal, which prints and serialises better."""
    return label.item() if isinstance(label, (np.number, np.str_)) else label


def checked_labels(labels: Iterable[Hashable]) -> Sequence[Hashable]:
    """Return `labels` as an immutable sequence, having checked that they are distinct."""
    if isinstance(labels, range):
        check_size(len(labels), 0)
        return labels
    try:
        labels = tuple(map(plain, labels))
        counts = Counter(labels)
    except TypeError:
        raise InputError("labels must be an iterable of hashable values") from None
    if len(counts) < len(labels):
        raise InputError(f"the label {quote(counts.most_common(1)[0][0])} is repeated")
    return labels


def renumbered(ends: NDArray[np.int64]) -> tuple[tuple[int, ...], NDArray[np.int64]]:
    """Return the distinct integers in `ends`, ascending, and `ends` as indices into those."""
    low, high = int(ends.min()), int(ends.max())
    if low < 0 or high > 4 * ends.size:
        labels, indices = _core.rank(np.require(ends, np.int64, ("C", "ALIGNED")).ravel())
        check_size(len(labels), 0)
        return tuple(labels.tolist()), indices.reshape(ends.shape)
    is_used = np.zeros(high + 1, dtype=np.bool_)
    is_used[ends.ravel()] = True
    labels = np.flatnonzero(is_used)
    check_size(len(labels), 0)
    has_gaps = len(labels) <= high - low
    return tuple(labels.tolist()), (np.cumsum(is_used) - 1).take(ends) if has_gaps else ends - low


def indices_of(
    labels: Sequence[Hashable],
    order: Iterable[Hashable],
    blame: Blame,
    lack: str = "the order misses",
) -> NDArray[np.intp]:
    """Return the index of each label in `order`, having checked that it names each one once.

    `lack` begins the error that counts the labels left out.
    """
    unplaced = {label: index for index, label in enumerate(labels)}
    indices = []
    for position, label in enumerate(order):
        try:
            indices.append(unplaced.pop(label))
        except (KeyError, TypeError) as error:
            raise blame(position, _refusal(plain(label), labels, error)) from None
    if unplaced:
        missing = counted(len(unplaced), "vertex", "vertices")
        raise InputError(f"{lack} {missing}, first {quote(next(iter(unplaced)))}")
    return np.array(indices, dtype=np.intp)


def _refusal(label: object, labels: Sequence[Hashable], error: Exception) -> str:
    if isinstance(error, KeyError) and label in labels:
        return f"vertex {quote(label)} is repeated"
    return not_a_vertex(label, labels)


def not_a_vertex(label: object, labels: Sequence[Hashable]) -> str:
    """Return the cause for an unknown `label`, with the nearest of `labels` if one is near."""
    cause = f"{quote(label)} is not a vertex"
    if isinstance(labels, range) and labels:
        return f"{cause}; they are numbered {labels[0]} to {labels[-1]}"
    nearest = _nearest(label, labels)
    return f"{cause}; did you mean {quote(nearest[0])}?" if nearest else cause


def _nearest(label: object, labels: Sequence[Hashable]) -> list[Hashable]:
    from difflib import get_close_matches

    def folded(name: object) -> str:
        return " ".join(str(name).casefold().split())[:100]

    wanted, label_of = folded(label), {folded(known): known for known in labels}
    if wanted in label_of:
        return [label_of[wanted]]
    # Numbers that are spelled alike have nothing to do with each other.
    if wanted.isdecimal() or len(labels) > MAX_COMPARED_LABELS:
        return []
    return [label_of[name] for name in get_close_matches(wanted, label_of, n=1)]
