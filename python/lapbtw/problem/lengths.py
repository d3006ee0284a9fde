"""The lengths of vertices: checking them, and where they put each vertex on the line."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError
from lapbtw.problem.decimals import as_scaled_integers, narrowed, widened
from lapbtw.problem.graph import Graph

EQUAL_LENGTHS_NOTE = "the lengths are all equal, so each counts as 1"
"""How the note on a file's equal lengths begins. It no longer holds once others are given."""

LengthsLike: TypeAlias = Mapping[Any, Any] | Collection[Any] | str
"""A mapping or Series by label, a sequence in index order, or the name of a node attribute."""

NO_LENGTH = "there is no length for"
"""How the error begins that counts the vertices without one."""


def checked_lengths(values: NDArray[Any], blame: Blame) -> NDArray[Any]:
    """Return real `values` as int64 or float64, having checked that all are positive and finite."""
    floats = values.astype(np.float64)
    if (bad := np.flatnonzero(~(np.isfinite(floats) & (floats > 0)))).size:
        at, value = int(bad[0]), float(floats[bad[0]])
        if math.isnan(value):
            raise blame(at, "the length is missing (NaN)")
        fault = "infinite" if math.isinf(value) else f"{value:.12g}, and must be positive"
        raise blame(at, f"the length is {fault}")
    return narrowed(values)


def with_lengths(graph: Graph, lengths: NDArray[Any]) -> Graph:
    """Return `graph` with checked `lengths`, one for each index, in place of any that it has."""
    with np.errstate(over="ignore"):
        line, weight = (float(each.sum(dtype=np.float64)) for each in (lengths, graph.weights))
    if not math.isfinite(2 * line * weight):
        raise InputError("the lengths are so large that a cost could overflow; scale them down")
    notes = [note for note in graph.notes if not note.startswith(EQUAL_LENGTHS_NOTE)]
    if graph.lengths is not None and not np.array_equal(graph.lengths, lengths):
        notes.append("the graph's own lengths are replaced by those given")
    return replace(graph, lengths=lengths, notes=tuple(notes))


def centres(graph: Graph, permutation: NDArray[Any]) -> NDArray[np.float64]:
    """Return the centre of each vertex of `permutation`, on a line that starts at 0."""
    if graph.lengths is None:
        return np.arange(0.5, len(permutation), dtype=np.float64)
    lengths, scale = graph.lengths[permutation], 1
    if (scaled := as_scaled_integers(lengths)) is not None:
        lengths, scale = widened(scaled[0], 2 * len(lengths)), scaled[1]
    return np.asarray((2 * np.cumsum(lengths) - lengths) / (2 * scale), dtype=np.float64)
