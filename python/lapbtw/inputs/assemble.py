"""The last step of every input: check weights, drop loops, merge repeats, sort."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, option
from lapbtw.inputs.matrix_notes import dropped_signs_warning, signs_remedy
from lapbtw.inputs.sorted_pairs import SortedPairs
from lapbtw.inputs.weighing import AS_GIVEN, Weighing, closeness
from lapbtw.problem.decimals import as_scaled_integers, narrowed, sum_runs, total_size, widened
from lapbtw.problem.limits import check_size
from lapbtw.problem.notes import Note, NoteKind

_DIRECTIONS_ADD = "the chart is not symmetric, so the two directions of a pair add up"


class GraphFields(NamedTuple):
    """The checked arguments of `Graph`."""

    labels: Sequence[Hashable]
    edges: NDArray[np.uint32]
    weights: NDArray[Any]
    weighted: bool
    notes: tuple[str, ...]


def assemble_edges(
    labels: Sequence[Hashable],
    ends: NDArray[np.int64],
    weights: NDArray[Any] | None,
    blame: Blame,
    notes: Sequence[str] = (),
    weighing: Weighing = AS_GIVEN,
) -> GraphFields:
    """Make a graph from an ``(m, 2)`` array of vertex indices. Repeated weights add up."""
    check_size(len(labels), len(ends))
    _refuse_ratings(weighing)
    edges, rows, opens_edge, _ = SortedPairs.of(ends, len(labels))
    notes = list(notes)
    if loops := len(ends) - len(rows):
        notes.append(f"{counted(loops, 'loop')} dropped")

    rule = "weights added"
    if weights is not None:
        weights = _sizes(_finite(weights, blame), blame, weighing).take(rows)
        if weighing.values == "distances":
            return assemble_pairs(labels, edges, *_largest(weights, opens_edge), notes, weighing)
    elif weighing.repeats:
        weights, rule = np.ones(len(rows), dtype=np.int64), "each weighs as often as it is listed"
    else:
        rule = "each edge counts once"
    if repeats := len(rows) - len(edges):
        notes.append(f"{counted(repeats, 'repeated edge')} merged: {rule}")
    return _fields(labels, edges, None if weights is None else _sums(weights, opens_edge), notes)


def assemble_entries(
    labels: Sequence[Hashable],
    places: NDArray[np.int64],
    values: NDArray[Any] | None,
    blame: Blame,
    notes: Sequence[str] = (),
    weighing: Weighing = AS_GIVEN,
    adds_directions: bool = False,
) -> GraphFields:
    """Make a graph from the (row, column) `places` of a matrix; its pattern if `values` is None.

    Entries at one place add up, as in SciPy. An edge takes the larger magnitude of its two places,
    so that one triangle of a symmetric matrix gives the same graph as both; or their sum, if
    `adds_directions` and the matrix is not symmetric. The diagonal may hold anything.
    """
    check_size(len(labels), len(places))
    _refuse_ratings(weighing)
    edges, rows, opens_edge, opens_arc = SortedPairs.of(places, len(labels))
    arcs = int(np.count_nonzero(opens_arc))
    diagonal = len(places) - len(rows)
    notes = [*notes, *dropped_diagonal(diagonal)]
    if repeats := len(rows) - arcs:
        rule = "each counts once" if values is None else "values added"
        notes.append(f"{counted(repeats, 'repeated entry', 'repeated entries')} merged: {rule}")
    if values is None:
        return _fields(labels, edges, None, notes)

    if diagonal:
        values = np.where(places[:, 0] != places[:, 1], values, 0)
    values = _finite(values, blame)
    if weighing.values in ("distances", "signed"):
        values = _sizes(values, blame, weighing)
    entries = _sums(values.take(rows), opens_arc)
    opens_edge = opens_edge[opens_arc] if repeats else opens_edge
    is_signed = entries.dtype.kind != "c" and entries.min(initial=0) < 0
    if is_signed and weighing.values == "signed":
        blame = blame_among(rows[opens_arc], blame)
        return _of_signed(labels, edges, entries, opens_edge, blame, notes, adds_directions)
    if is_signed and weighing.values is None:
        notes.append(dropped_signs_warning())
    magnitudes = _magnitudes(entries)
    larger, unequal = _largest(magnitudes, opens_edge)
    is_unsymmetric = len(edges) < arcs and (unequal or 2 * len(edges) > arcs)
    if adds_directions and is_unsymmetric and weighing.values != "distances":
        notes.append(_DIRECTIONS_ADD)
        return _fields(labels, edges, _sums(magnitudes, opens_edge), notes)
    return assemble_pairs(labels, edges, larger, unequal, notes, weighing)


def _of_signed(
    labels: Sequence[Hashable],
    edges: NDArray[np.uint32],
    entries: NDArray[Any],
    opens_edge: NDArray[np.bool_],
    blame: Blame,
    notes: list[str],
    adds_directions: bool,
) -> GraphFields:
    """Merge the one or two `entries` of each edge as `assemble_entries` does, keeping signs."""
    firsts = np.flatnonzero(opens_edge)
    one, other = entries[firsts], entries[np.append(firsts[1:], len(entries)) - 1]
    unequal = int(np.count_nonzero(one != other))
    if adds_directions and len(edges) < len(entries) and (unequal or 2 * len(edges) > len(entries)):
        return _fields(labels, edges, _sums(entries, opens_edge), [*notes, _DIRECTIONS_ADD])
    for at in np.flatnonzero(np.sign(one) * np.sign(other) < 0)[:1]:
        cause = f"a pair weighs {one[at]} in one direction and {other[at]} in the other"
        raise blame(int(firsts[at]) + 1, f"{cause}; add the two up, or keep one")
    larger = np.where(_magnitudes(one) >= _magnitudes(other), one, other)
    return assemble_pairs(labels, edges, larger, unequal, notes, AS_GIVEN)


def assemble_pairs(
    labels: Sequence[Hashable],
    edges: NDArray[np.uint32],
    sizes: NDArray[Any] | None,
    unequal: int,
    notes: Sequence[str],
    weighing: Weighing,
) -> GraphFields:
    """Make a graph from sorted, distinct `edges` and their checked `sizes`, if they have any.

    Of the edges, `unequal` many were given with several sizes, of which theirs is the largest.
    """
    if sizes is not None and weighing.values == "distances":
        return _of_distances(labels, edges, sizes, unequal, list(notes))
    if unequal:
        merged = f"{counted(unequal, 'unsymmetric pair')} merged: larger magnitude kept"
        notes = [*notes, Note(merged, NoteKind.LARGER_DIRECTION)]
    return _fields(labels, edges, sizes, notes)


def dropped_diagonal(count: int) -> list[str]:
    """Return the note on `count` entries of a diagonal, if there are any."""
    return [f"{counted(count, 'diagonal entry', 'diagonal entries')} dropped"] if count else []


def assemble_adjacency(
    labels: Sequence[Hashable],
    arcs: NDArray[np.int64],
    weights: NDArray[Any] | None,
    blame: Blame,
    notes: Sequence[str] = (),
    weighing: Weighing = AS_GIVEN,
) -> GraphFields:
    """Make a graph from adjacency lists, which must give each edge alike at both its ends."""
    u, v = arcs.T
    values = np.zeros(len(arcs)) if weights is None else _finite(weights, blame)
    forward, backward = np.lexsort((values, v, u)), np.lexsort((values, u, v))
    listed = np.column_stack((u, v, values))
    if (
        unlike := np.flatnonzero((listed[forward] != listed[backward][:, [1, 0, 2]]).any(axis=1))
    ).size:
        # Of the two arcs at the first difference, the one that sorts first has no partner.
        ours, theirs = int(forward[unlike[0]]), int(backward[unlike[0]])
        arc = ours if listed[ours].tolist() < listed[theirs, [1, 0, 2]].tolist() else theirs
        raise blame(arc, f"{labels[u[arc]]} lists {labels[v[arc]]}, which does not list it alike")
    kept = np.flatnonzero(u <= v)
    weights = None if weights is None else values[kept]
    return assemble_edges(labels, arcs[kept], weights, blame_among(kept, blame), notes, weighing)


def blame_among(kept: NDArray[np.intp], blame: Blame) -> Blame:
    """Return the blame for the items that are `kept`, from the `blame` for all of them."""
    return lambda index, cause: blame(int(kept[index]), cause)


def numbered_pairs(numbers: NDArray[np.integer], n: int) -> NDArray[np.int64]:
    """Return the pairs u < v of `n` vertices that have these `numbers` v(v - 1)/2 + u."""
    firsts = np.cumsum(np.arange(n)) - np.arange(n)
    v = np.searchsorted(firsts, numbers, side="right") - 1
    return np.column_stack((numbers - firsts[v], v))


def negative_weight(value: object) -> str:
    """Return the cause for refusing a negative weight, with the remedy."""
    return f"the weight {value} is negative; {signs_remedy()}"


def _refuse_ratings(weighing: Weighing) -> None:
    """Raise `InputError` if letters were announced, since this input has numbers or nothing."""
    if weighing.values == "ratings":
        raise InputError(
            f"{option('values', 'ratings')} needs a table of the letters A, E, I, O, U and X; "
            f"for numbers, say {option('values', 'signed')}"
        )


def _finite(values: NDArray[Any], blame: Blame) -> NDArray[Any]:
    """Return `values` as int64, float64 or complex, having checked that all are finite."""
    is_complex = values.dtype.kind == "c"
    floats = values.astype(np.complex128 if is_complex else np.float64, copy=False)
    if not (is_finite := np.isfinite(floats)).all():
        bad = int(is_finite.argmin())
        problem = "missing (NaN)" if np.isnan(floats[bad]) else "infinite"
        raise blame(bad, f"the weight is {problem}")
    return floats if is_complex else narrowed(values, copy=False)


def _magnitudes(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind != "c" and values.min(initial=0) >= 0:
        return values
    sizes: NDArray[Any] = np.abs(widened(values, 1) if values.dtype.kind == "i" else values)
    return sizes


def _sizes(values: NDArray[Any], blame: Blame, weighing: Weighing) -> NDArray[Any]:
    """Return `values`, which may be negative only if `weighing` says what that means."""
    if weighing.values == "signed":
        if values.dtype.kind == "c":
            raise InputError(f"complex values have no sign; say {option('values', 'magnitudes')}")
        return values
    if weighing.values == "magnitudes" or values.dtype.kind == "c":
        return narrowed(_magnitudes(values))
    if (negative := np.flatnonzero(values < 0)).size:
        value = values[negative[0]]
        if weighing.values:
            raise blame(int(negative[0]), f"the distance {value} is negative")
        raise blame(int(negative[0]), negative_weight(value))
    return values


def _of_distances(
    labels: Sequence[Hashable],
    edges: NDArray[np.uint32],
    distances: NDArray[Any],
    unequal: int,
    notes: list[str],
) -> GraphFields:
    """Join the pairs that are nearer than the farthest. A distance given twice is no farther."""
    if unequal:
        notes.append(f"{counted(unequal, 'pair')} with two distances: the larger is kept")
    notes.append(f"a pair at the distance d weighs {distances.max(initial=0)} - d")
    weights = closeness(narrowed(distances, copy=False))
    is_near = weights > 0
    weights = weights[is_near]
    # Taken as one number each, pairs are selected many times faster.
    pairs = np.ascontiguousarray(edges).view(np.uint64)[:, 0][is_near]
    return _fields(labels, pairs.view(np.uint32).reshape(-1, 2), weights, notes)


def _sums(values: NDArray[Any], opens_run: NDArray[np.bool_]) -> NDArray[Any]:
    if opens_run.all():
        return values
    if values.dtype.kind != "f" or as_scaled_integers(values) is not None:
        return sum_runs(values, np.flatnonzero(opens_run))
    # Measurements are added as floats, so the few runs of several can be taken by themselves.
    shared = np.flatnonzero(~(opens_run & np.append(opens_run[1:], True)))
    starts = np.flatnonzero(opens_run[shared])
    sums: NDArray[Any] = values[opens_run]
    with np.errstate(over="ignore", invalid="ignore"):
        sums[shared[starts] - starts + np.arange(len(starts))] = np.add.reduceat(
            values[shared], starts
        )
    return sums


def _largest(values: NDArray[Any], opens_run: NDArray[np.bool_]) -> tuple[NDArray[Any], int]:
    """Return the largest value of each run, and how many runs have unequal values."""
    if opens_run.all():
        return values, 0
    later = np.flatnonzero(~opens_run)
    largest, others = values[opens_run], values.take(later)
    runs = later - np.arange(1, len(later) + 1)
    unequal = runs[others != largest[runs]]
    np.maximum.at(largest, runs, others)
    return largest, int(np.count_nonzero(np.diff(unequal, prepend=-1)))


def _fields(
    labels: Sequence[Hashable],
    edges: NDArray[np.uint32],
    weights: NDArray[Any] | None,
    notes: Sequence[str],
) -> GraphFields:
    if weights is None:
        return GraphFields(labels, edges, np.ones(len(edges), dtype=np.int64), False, tuple(notes))
    if weights.dtype == np.int64:
        return GraphFields(labels, edges, weights, True, tuple(notes))
    if not math.isfinite(total_size(weights) * len(labels)):
        raise InputError("the weights are so large that a cost could overflow; scale them down")
    return GraphFields(labels, edges, narrowed(weights, copy=False), True, tuple(notes))
