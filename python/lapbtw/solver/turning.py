"""Chooses between each component's order and its mirror image, so that re-solves look alike."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.decimals import blocks
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules


def turned(
    problem: Problem, order: NDArray[np.intp], ranks: NDArray[np.intp] | None = None
) -> NDArray[np.intp]:
    """Return `order` with each stretch mirrored along which `ranks` fall, if the rules allow that.

    A stretch is a shortest run of places that no edge leaves, so its mirror image costs the same.
    `ranks` has a number for each vertex, by default its index. They fall if their covariance with
    the places is negative, or if it is 0 and the last is below the first.
    """
    if len(order) < 2:
        return order
    along, places = order if ranks is None else ranks[order], np.arange(len(order))
    if _is_connected(problem) and not problem.rules:
        trend = ((2.0 * places - places[-1]) * along).sum() or along[-1] - along[0]
        return order[::-1].copy() if trend < 0 else order
    place_of = np.empty_like(order)
    place_of[order] = places
    lasts = _stretch_ends(problem, place_of)
    firsts = np.concatenate([[0], lasts[:-1] + 1])
    stretch = np.repeat(np.arange(len(lasts)), lasts - firsts + 1)
    mirrored = (firsts + lasts)[stretch] - places
    trends = np.add.reduceat((places - mirrored) * along.astype(np.float64), firsts)
    falls = np.where(trends == 0, along[lasts] < along[firsts], trends < 0)
    falls[_held(problem.rules, place_of, stretch, mirrored)] = False
    return order[np.where(falls[stretch], mirrored, places)]


def is_one_stretch(problem: Problem, order: NDArray[np.intp]) -> bool:
    """Tell whether an edge passes between any two neighbours in `order`."""
    return _is_connected(problem) or len(_stretch_ends(problem, np.argsort(order))) == 1


def _is_connected(problem: Problem) -> bool:
    """Tell quickly whether the graph is connected. False may also mean that this is unknown."""
    return problem.restated is None and problem.core.component_count() == 1


def _stretch_ends(problem: Problem, place_of: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return the last place of each stretch, given the place of each vertex."""
    graph, n = problem.graph, len(place_of)
    if _is_connected(problem):
        return np.array([n - 1])
    opened = np.zeros(n, dtype=np.intp)
    for block in blocks(graph.m):
        tails, heads = place_of[graph.edges[block][graph.weights[block] != 0]].T
        np.add.at(opened, np.minimum(tails, heads), 1)
        np.add.at(opened, np.maximum(tails, heads), -1)
    return np.flatnonzero(np.cumsum(opened) == 0)


def _held(
    rules: Rules, place_of: NDArray[np.intp], stretch: NDArray[np.intp], mirrored: NDArray[np.intp]
) -> list[int]:
    """Return the stretches whose mirror image would break a rule.

    `stretch` and `mirrored` give for each place its stretch, and its image within that.
    """
    held = [stretch[place] for _, place in rules.pins if mirrored[place] != place]
    left, right = stretch[place_of[np.array(rules.before, dtype=np.intp).reshape(-1, 2)]].T
    held += left[left == right].tolist()
    for group in rules.groups:
        taken = place_of[list(group)]
        first, last = taken.min(), taken.max()
        if stretch[first] != stretch[last]:
            # A stretch at an end of the group may turn only if it lies wholly inside.
            held += [
                stretch[end] for end in (first, last) if not _covers(stretch, first, last, end)
            ]
    return held


def _covers(stretch: NDArray[np.intp], first: int, last: int, place: int) -> bool:
    """Tell whether the places from `first` to `last` include the whole stretch of `place`."""
    beside = [at for at in (first - 1, last + 1) if 0 <= at < len(stretch)]
    return stretch[place] not in stretch[beside]
