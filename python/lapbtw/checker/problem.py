"""The problem that a certificate is for: carried whole, or up to version 3 named by digests."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .container import Integers, integers, require
from .rules import Rules

NOTHING = np.zeros(0, dtype=np.int64)


class Problem(NamedTuple):
    """A simple graph with its true weights and lengths, as int64 or doubles, and its rules."""

    labels: Sequence[Any]
    """A name for each vertex. Names serve only to word messages."""
    edges: Integers
    """The ends u < v of each edge, sorted."""
    weights: NDArray[Any]
    lengths: NDArray[Any] | None = None
    """The length of each vertex, or None if they are all 1."""
    rules: Rules = Rules()
    """The placement rules. Each kind is sorted, and so is each group."""

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def all_lengths(self) -> NDArray[Any]:
        """The length of each vertex, also if they are all 1."""
        return np.ones(self.n, dtype=np.int64) if self.lengths is None else self.lengths


def carried_problem(entry: Any) -> Problem:
    """Return the problem in a certificate. It is no larger than the arrays that state it."""
    n = len(entry["degrees"])
    degrees = integers(entry["degrees"], "degrees", max(n, 1))
    gaps = integers(entry["gaps"], "gaps between neighbours", n, int(degrees.sum()))
    require(gaps.all(), "an edge is a loop or is repeated")
    edges = np.empty((len(gaps), 2), dtype=np.int64)
    tails, heads = edges.T
    tails[:] = np.repeat(np.arange(n), degrees)
    np.cumsum(gaps, out=heads)
    firsts = np.cumsum(degrees) - degrees
    walked = np.zeros(n, dtype=np.int64)
    walked[firsts > 0] = heads[firsts[firsts > 0] - 1]
    heads += np.repeat(np.arange(n) - walked, degrees)
    require(heads.max(initial=-1) < n, "an edge leads to no vertex")

    lengths = None
    if "weights" in entry:
        weights = _numbers(entry["weights"], "weights", len(gaps))
    else:
        weights = np.ones(len(gaps), dtype=np.int64)
    if "lengths" in entry:
        lengths = _numbers(entry["lengths"], "lengths", n)
        require(lengths.min(initial=0) >= 0, "one of the lengths is negative")

    labels = entry["labels"]
    if type(labels) is int:
        require(abs(labels) < 2**63, "the first label is out of range")
        labels = range(labels, labels + n)
    require(isinstance(labels, list | range) and len(labels) == n, "the labels do not match")
    return Problem(labels, edges, weights, lengths, _rules(entry, n))


def _numbers(value: Any, name: str, length: int) -> NDArray[Any]:
    require(isinstance(value, np.ndarray), f"the {name} are not an array")
    require(len(value) == length, f"the {name} are too many or too few")
    require(np.isfinite(value).all(), f"one of the {name} is out of range")
    return np.asarray(value, dtype=np.float64 if value.dtype.kind == "f" else np.int64)


def _rules(entry: Any, n: int) -> Rules:
    def pairs(key: str, name: str) -> tuple[tuple[int, int], ...]:
        listed = integers(entry.get(key, NOTHING), name, n).reshape(-1, 2)
        return tuple((one, other) for one, other in listed.tolist())

    pins, before = pairs("pins", "pins"), pairs("before", "vertices that come before others")
    sizes = integers(entry.get("group_sizes", NOTHING), "sizes of groups", n + 1)
    require((sizes >= 2).all(), "a group has less than two vertices")
    listed = entry.get("group_members", NOTHING)
    members = integers(listed, "members of groups", n, int(sizes.sum()))
    starts = np.concatenate([[0], np.cumsum(sizes)])
    is_sorted = np.isin(np.flatnonzero(np.diff(members) <= 0) + 1, starts).all()
    groups = tuple(tuple(members[a:b].tolist()) for a, b in pairwise(starts.tolist()))
    is_sorted &= all(a < b for rules in (pins, before, groups) for a, b in pairwise(rules))
    require(is_sorted, "the rules are not sorted, or one is repeated")
    return Rules(pins, before, groups)


def fingerprint(problem: Problem) -> dict[str, Any]:
    """Return the sizes and digests by which checkpoints and certificates 1 to 3 name a problem."""
    arrays = {"edges": problem.edges.astype("<u4"), "weights": problem.weights.astype("<f8")}
    if (problem.all_lengths != 1).any():
        arrays["lengths"] = problem.all_lengths.astype("<f8")
    if any(problem.rules):
        text = json.dumps(problem.rules, separators=(",", ":"))
        arrays["rules"] = np.frombuffer(text.encode(), "u1")
    digests = {key: hashlib.sha256(array.tobytes()).hexdigest() for key, array in arrays.items()}
    return {"n": problem.n, "m": len(problem.edges)} | digests


def require_digests(given: Problem, stated: Any) -> None:
    """Refuse another problem. This only words the refusal: proofs are checked on `given` itself."""
    actual = fingerprint(given)
    is_same_graph = all(stated[key] == actual[key] for key in ("n", "m", "edges"))
    require(is_same_graph, "it is for another graph")
    for key in ("weights", "lengths", "rules"):
        require(stated.get(key) == actual.get(key), f"it is for other {key}")
