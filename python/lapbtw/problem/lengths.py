"""The lengths of vertices: checking them, and where they put each vertex on the line."""

from __future__ import annotations

import math
import numbers
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, quote
from lapbtw.problem.decimals import INT64_END, as_scaled_integers, narrowed, total_size, widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note, NoteKind

LengthsLike: TypeAlias = Mapping[Any, Any] | Collection[Any] | str
"""A mapping or Series by label, a sequence in index order, or the name of a node attribute."""


def checked_lengths(lengths: Collection[Any], blame: Blame) -> NDArray[Any]:
    """Return `lengths` as int64 or float64, having checked that all are finite and not negative.

    Whether a vertex may have length 0 depends on the rules: see `require_pinned_doors`.
    """
    values = _reals(lengths, blame)
    floats = values.astype(np.float64)
    if (bad := np.flatnonzero(~(np.isfinite(floats) & (floats >= 0)))).size:
        at, value = int(bad[0]), float(floats[bad[0]])
        if math.isnan(value):
            raise blame(at, "the length is missing (NaN)")
        fault = "infinite" if math.isinf(value) else f"{value:.12g}, and must be positive"
        raise blame(at, f"the length is {fault}")
    return narrowed(values)


def _reals(values: Collection[Any], blame: Blame) -> NDArray[Any]:
    """Return `values` as an array, having checked that they are real numbers."""
    if type(values) is np.ndarray and values.dtype.kind in "iuf":
        return values
    reals = []
    for index, value in enumerate(values):
        if isinstance(value, bool | np.timedelta64) or not isinstance(
            value, numbers.Real | Decimal
        ):
            shown = quote(value.item() if isinstance(value, np.number | np.str_) else value)
            fault = "missing" if value is None else f"{shown}, not a number"
            raise blame(index, f"the length is {fault}")
        reals.append(_real(value))
    # As objects, long integers keep their digits.
    return np.array(reals, dtype=object)


def _real(value: Any) -> float:
    try:
        rounded = float(value)
    except OverflowError:
        return math.inf
    except ValueError:
        return math.nan
    is_integer = not isinstance(value, float) and abs(rounded) <= INT64_END and value == int(value)
    return int(value) if is_integer else rounded


def with_lengths(graph: Graph, lengths: NDArray[Any]) -> Graph:
    """Return `graph` with checked `lengths`, one for each index, in place of any that it has."""
    line, weight = (total_size(each) for each in (lengths, graph.weights))
    if not math.isfinite(2 * line * weight):
        raise InputError("the lengths are so large that a cost could overflow; scale them down")
    notes = [note for note in graph.notes if Note.of(note).kind is not NoteKind.EQUAL_LENGTHS]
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
