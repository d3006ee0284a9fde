"""Vertex labels: checking them, and finding their indices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, quote
from lapbtw.problem.limits import check_size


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
    if ends.min() >= 0 and ends.max() <= 4 * ends.size:
        is_used = np.bincount(ends.ravel()) > 0
        return tuple(np.flatnonzero(is_used).tolist()), (np.cumsum(is_used) - 1)[ends]
    labels, indices = np.unique(ends.ravel(), return_inverse=True)
    return tuple(labels.tolist()), indices.reshape(ends.shape)


def indices_of(
    labels: Sequence[Hashable], order: Iterable[Hashable], blame: Blame
) -> NDArray[np.intp]:
    """Return the index of each label in `order`, having checked that it names each one once."""
    unplaced = {label: index for index, label in enumerate(labels)}
    indices = []
    for position, label in enumerate(order):
        try:
            indices.append(unplaced.pop(label))
        except (KeyError, TypeError) as error:
            raise blame(position, _refusal(plain(label), labels, error)) from None
    if unplaced:
        missing = counted(len(unplaced), "vertex", "vertices")
        raise InputError(f"the order misses {missing}, first {quote(next(iter(unplaced)))}")
    return np.array(indices, dtype=np.intp)


def _refusal(label: object, labels: Sequence[Hashable], error: Exception) -> str:
    if isinstance(error, KeyError) and label in labels:
        return f"vertex {quote(label)} is repeated"
    cause = f"{quote(label)} is not a vertex"
    if isinstance(labels, range) and labels:
        cause += f"; they are numbered {labels[0]} to {labels[-1]}"
    return cause
