"""Whether the values of a matrix in a file count, and how."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, option
from lapbtw.inputs.assemble import GraphFields, assemble_entries, blame_among
from lapbtw.inputs.matrix_notes import ignored_values_warning, reading_note
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.square import Square
from lapbtw.problem.graph import Graph

_GLANCE = 1000


def matrix_graph(
    labels: Sequence[Hashable],
    places: NDArray[np.int64],
    values: NDArray[Any] | None,
    blame: Blame,
    options: ReadOptions,
    notes: Sequence[str] = (),
    *,
    dense: bool,
    is_chart: bool = False,
) -> Graph:
    """Return the graph of the `values` at the (row, column) `places`; None if there are none.

    A `dense` matrix gives every cell that is not blank, and its zeros are no edges. Unless the
    options decide, only the pattern is read, except where that cannot be meant: in a from-to
    chart, and in a pattern so full that all orders would cost the same.
    """
    if values is None:
        note = "pattern of the stored entries; the file has no values"
        return Graph(*assemble_entries(labels, places, None, blame, [*notes, note]))
    if dense:
        places, values, blame = _without_zeros(places, values, blame, options)

    def assemble(said: Sequence[str], weighted: bool) -> GraphFields:
        kept = values if weighted else None
        return assemble_entries(labels, places, kept, blame, said, options.weighing, is_chart)

    telling = partial(_telling_values, places, values)
    return _chosen_graph(assemble, telling, options, notes, dense=dense, is_chart=is_chart)


def square_graph(
    labels: Sequence[Hashable], square: Square, options: ReadOptions, notes: Sequence[str] = ()
) -> Graph:
    """Return what `matrix_graph` does for a dense matrix that is no chart."""

    def assemble(said: Sequence[str], weighted: bool) -> GraphFields:
        return square.assemble(labels, said, options.weighing, weighted)

    return _chosen_graph(assemble, square.telling_values, options, notes, dense=True)


def _chosen_graph(
    assemble: Callable[[Sequence[str], bool], GraphFields],
    telling_values: Callable[[], NDArray[Any]],
    options: ReadOptions,
    notes: Sequence[str],
    *,
    dense: bool,
    is_chart: bool = False,
) -> Graph:
    """Return the graph that `assemble` makes from some notes, with the values or without."""

    def read(weighted: bool, *reasons: str) -> Graph:
        said = [*notes, *reasons]
        if options.values != "distances":
            signed = options.values == "signed"
            said.insert(len(notes), reading_note(dense=dense, weighted=weighted, signed=signed))
        return Graph(*assemble(said, weighted))

    if options.weights is not None:
        return read(options.weights)
    proper = telling_values()
    if is_chart and (proper != 1).any():
        return read(True, "the values count, since this is a from-to chart")
    pattern = read(False, *ignored_values_warning(proper))
    if 2 * pattern.m == pattern.n * (pattern.n - 1) and (proper != 1).any() and proper.any():
        reason = "the values count, since every pair has one"
        try:
            remedy = option("values", "distances")
            return read(True, f"{reason}; if they are distances, say {remedy}")
        except InputError:
            # A sparse matrix has its pattern, whether or not its values could be weights.
            if dense:
                raise
    return pattern


def _telling_values(places: NDArray[np.int64], values: NDArray[Any]) -> NDArray[Any]:
    """Return the values off the diagonal; only the first ones, if they already differ in size."""
    first = values[:_GLANCE][places[:_GLANCE, 0] != places[:_GLANCE, 1]]
    proper: NDArray[Any] = (
        first if ignored_values_warning(first) else values[places[:, 0] != places[:, 1]]
    )
    return proper


def _without_zeros(
    places: NDArray[np.int64], values: NDArray[Any], blame: Blame, options: ReadOptions
) -> tuple[NDArray[np.int64], NDArray[Any], Blame]:
    """Drop what is no entry: NaN on the diagonal, and a zero unless it is a distance."""
    is_diagonal, is_missing = places[:, 0] == places[:, 1], values != values
    if (missing := np.flatnonzero(is_missing & ~is_diagonal)).size:
        raise blame(int(missing[0]), "the value is missing (NaN); write 0 for no edge")
    is_distance = ~is_diagonal & (options.values == "distances")
    kept = np.flatnonzero(((values != 0) | is_distance) & ~is_missing)
    return places[kept], values[kept], blame_among(kept, blame)
