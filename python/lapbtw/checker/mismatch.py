"""Names the first difference between a given problem and the one that a certificate carries.

This only words a refusal: proofs are checked on the given problem itself. Problems are compared
by the indices of their vertices, so other labels make no difference.
"""

from __future__ import annotations

import json
import reprlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .container import CertificateError
from .problem import Problem

CERTIFICATE = "the certificate"


def require_same(given: Problem, carried: Problem, source: str) -> None:
    """Refuse the certificate if the two differ. `source` names the origin of `given`."""
    if _differences_exist(given, carried):
        raise CertificateError(next(_differences(given, carried, source)))


def _differences_exist(one: Problem, other: Problem) -> bool:
    return not (
        np.array_equal(one.edges, other.edges)
        and np.array_equal(one.weights, other.weights)
        and np.array_equal(one.all_lengths, other.all_lengths)
        and one.rules == other.rules
    )


def _differences(given: Problem, carried: Problem, source: str) -> Iterator[str]:
    """Yield the differences, the most telling first."""
    given_keys, carried_keys = (list(map(_key, each.labels)) for each in (given, carried))
    is_same_graph = given.n == carried.n and np.array_equal(given.edges, carried.edges)
    is_renumbered = given_keys != carried_keys and sorted(given_keys) == sorted(carried_keys)
    if is_renumbered:
        # Differences are named by labels, so number the given vertices as the certificate does.
        index = {key: at for at, key in enumerate(carried_keys)}
        if len(index) == given.n:
            given = _renumbered(given, [index[key] for key in given_keys])
            is_same_graph = np.array_equal(given.edges, carried.edges)
    sides = (given, source, carried, CERTIFICATE), (carried, CERTIFICATE, given, source)

    # If no label is shared, the vertices were renamed, and their names tell nothing.
    is_renamed = given.n == carried.n and set(given_keys).isdisjoint(carried_keys)
    for one, has, other, lacks in () if is_same_graph or is_renamed else sides:
        known = set(map(_key, other.labels))
        for v in (v for v, label in enumerate(one.labels) if _key(label) not in known):
            yield f"it is for another graph: {has} has a vertex {_name(one, v)} that {lacks} lacks"
    if given.n != carried.n:
        yield f"it is for another graph: {source} has {given.n} vertices, not {carried.n}"
    for one, has, other, lacks in () if is_same_graph else sides:
        ours, theirs = (each.edges @ [one.n, 1] for each in (one, other))
        for u, v in one.edges[~np.isin(ours, theirs)][:1]:
            edge = f"an edge between {_name(one, u)} and {_name(one, v)}"
            yield f"it is for another graph: {has} has {edge} that {lacks} lacks"
    for at in np.flatnonzero(given.weights != carried.weights)[:1]:
        ends = " and ".join(_name(given, end) for end in given.edges[at])
        values = f"{given.weights[at]} in {source} and {carried.weights[at]} in {CERTIFICATE}"
        yield f"it is for other weights: the edge between {ends} weighs {values}"
    for at in np.flatnonzero(given.all_lengths != carried.all_lengths)[:1]:
        values = f"{given.all_lengths[at]} as given and {carried.all_lengths[at]} in {CERTIFICATE}"
        yield f"it is for other lengths: that of {_name(given, at)} is {values}"
    for rule in _further_rules(given, carried):
        yield f"it is for other rules: {CERTIFICATE} lacks the rule {rule}"
    for rule in _further_rules(carried, given):
        yield f"it is for other rules: {CERTIFICATE} has the rule {rule}, which was not given"
    at = next(at for at, key in enumerate(given_keys) if key != carried_keys[at])
    yield (
        f"it is for another numbering of the same problem: vertex number {at + 1} is "
        f"{_name(carried, at)} in {CERTIFICATE}, but not in {source}; nothing else differs, so "
        f"what {CERTIFICATE} proves when it is checked alone holds for {source} too"
    )


def _renumbered(problem: Problem, index: Sequence[int]) -> Problem:
    """Return `problem` with each vertex v at ``index[v]``."""
    old = np.argsort(index)
    edges = np.sort(np.asarray(index)[problem.edges], axis=1)
    ranking = np.lexsort(edges.T[::-1])
    rules = problem.rules._replace(
        pins=[(index[v], place) for v, place in problem.rules.pins],
        before=[(index[u], index[v]) for u, v in problem.rules.before],
        groups=[tuple(sorted(index[v] for v in group)) for group in problem.rules.groups],
    )
    labels = [problem.labels[v] for v in old.tolist()]
    return Problem(
        labels, edges[ranking], problem.weights[ranking], problem.all_lengths[old], rules
    )


def _further_rules(one: Problem, other: Problem) -> Iterator[str]:
    """Word the rules of `one` that `other` lacks."""
    pins, before, groups = (
        sorted({*map(tuple, ours)} - {*map(tuple, theirs)})
        for ours, theirs in zip(one.rules, other.rules, strict=True)
    )
    yield from (f"pin {_name(one, v)} at place {place + 1}" for v, place in pins)
    yield from (f"{_name(one, u)} before {_name(one, v)}" for u, v in before)
    yield from (f"{reprlib.repr([one.labels[v] for v in group])} together" for group in groups)


def _key(label: Any) -> str:
    return json.dumps(label)


def _name(problem: Problem, vertex: Any) -> str:
    return reprlib.repr(problem.labels[int(vertex)])
