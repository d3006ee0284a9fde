"""Chooses between each component's order and its mirror image, so that re-solves look alike."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.decimals import blocks
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules


class _Stretches(NamedTuple):
    """The places of a row, cut into stretches."""

    firsts: NDArray[np.intp]
    """The first place of each stretch."""
    at: NDArray[np.intp]
    """The stretch of each place."""
    mirrored: NDArray[np.intp]
    """The image of each place when its stretch is mirrored."""


def turned(
    problem: Problem, order: NDArray[np.intp], ranks: NDArray[np.intp] | None = None
) -> NDArray[np.intp]:
    """Return `order` with each stretch mirrored along which `ranks` fall, if the rules allow that.

    A stretch is a shortest run of places that no edge leaves, so its mirror image costs the same.
    `ranks` has a number for each vertex, by default its index. They fall if their covariance with
    the places is negative, or if it is 0 and the last is below the first. Stretches that groups
    tie together may also be mirrored as one.
    """
    if len(order) < 2:
        return order
    places = np.arange(len(order))
    ranks = places if ranks is None else ranks
    if _is_connected(problem) and not problem.rules:
        along = ranks[order]
        trend = ((2.0 * places - places[-1]) * along).sum() or along[-1] - along[0]
        return order[::-1].copy() if trend < 0 else order
    order = _each_turned(problem, order, ranks)
    if _is_connected(problem) or not problem.rules.groups:
        return order
    tied = _stretches(problem, order, problem.rules.groups)
    other = _each_turned(problem, order[_allowed_mirror(problem.rules, order, tied)], ranks)
    return _rising(order, other, ranks, tied)


def lined_up(
    problem: Problem, order: NDArray[np.intp], ranks: NDArray[np.intp]
) -> NDArray[np.intp]:
    """Return `order` with its stretches sorted by their mean rank, unless that breaks a rule."""
    tied = _stretches(problem, order, problem.rules.groups)
    means = np.bincount(tied.at, ranks[order]) / np.bincount(tied.at)
    row = order[np.argsort(means[tied.at], kind="stable")]
    return row if problem.rules.broken_by(row) is None else order


def is_one_stretch(problem: Problem, order: NDArray[np.intp]) -> bool:
    """Tell whether an edge passes between any two neighbours in `order`."""
    return _is_connected(problem) or len(_stretches(problem, order).firsts) == 1


def _each_turned(
    problem: Problem, order: NDArray[np.intp], ranks: NDArray[np.intp]
) -> NDArray[np.intp]:
    """Do as `turned` does, but mirror only single stretches."""
    stretches = _stretches(problem, order)
    return _rising(order, order[_allowed_mirror(problem.rules, order, stretches)], ranks, stretches)


def _rising(
    order: NDArray[np.intp], other: NDArray[np.intp], ranks: NDArray[np.intp], stretches: _Stretches
) -> NDArray[np.intp]:
    """Take each stretch from whichever of two orders has its `ranks` rise more along it."""
    rise = ranks[other] - ranks[order]
    offsets = np.arange(len(order), dtype=np.float64) - stretches.firsts[stretches.at]
    gains = np.add.reduceat(offsets * rise, stretches.firsts)
    is_better = np.where(gains == 0, rise[stretches.firsts] < 0, gains > 0)
    return np.where(is_better[stretches.at], other, order)


def _is_connected(problem: Problem) -> bool:
    """Tell quickly whether the graph is connected. False may also mean that this is unknown."""
    return problem.restated is None and problem.core.component_count() == 1


def _stretches(
    problem: Problem, order: NDArray[np.intp], groups: Iterable[Sequence[int]] = ()
) -> _Stretches:
    """Cut the places of `order` wherever no edge passes, and none of `groups`."""
    n = len(order)
    lasts = np.array([n - 1]) if _is_connected(problem) else _ends(problem.graph, order, groups)
    firsts = np.concatenate([[0], lasts[:-1] + 1])
    at = np.repeat(np.arange(len(lasts)), lasts - firsts + 1)
    return _Stretches(firsts, at, (firsts + lasts)[at] - np.arange(n))


def _ends(
    graph: Graph, order: NDArray[np.intp], groups: Iterable[Sequence[int]]
) -> NDArray[np.intp]:
    """Return the places of `order` beyond which no edge reaches, and none of `groups`."""
    place_of, opened = np.argsort(order), np.zeros(len(order), dtype=np.intp)
    for block in blocks(graph.m):
        tails, heads = place_of[graph.edges[block][graph.weights[block] != 0]].T
        np.add.at(opened, np.minimum(tails, heads), 1)
        np.add.at(opened, np.maximum(tails, heads), -1)
    for group in groups:
        taken = place_of[list(group)]
        opened[taken.min()] += 1
        opened[taken.max()] -= 1
    return np.flatnonzero(np.cumsum(opened) == 0)


def _allowed_mirror(
    rules: Rules, order: NDArray[np.intp], stretches: _Stretches
) -> NDArray[np.intp]:
    """Return the image of each place when all stretches are mirrored that no rule holds."""
    if not rules:
        return stretches.mirrored
    is_held = np.zeros(len(stretches.firsts), dtype=bool)
    is_held[_held(rules, np.argsort(order), stretches.at, stretches.mirrored)] = True
    return np.where(is_held[stretches.at], np.arange(len(order)), stretches.mirrored)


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
