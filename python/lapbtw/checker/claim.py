"""The whole claim: this order has this cost, and no order costs less than this bound."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .container import (
    Integers,
    blocks,
    integer,
    integers,
    is_integer_array,
    refusing_faults,
    require,
    unpack,
    version_of,
)
from .counting import degree_bound, edge_count_bound
from .dendrogram import dendrogram_bound
from .flows import flow_bound
from .grouped import grouped_bound
from .mismatch import require_same
from .part import NO_RULES, Part
from .problem import NOTHING, Problem, carried_problem, require_digests
from .profile import profile_bound
from .restatement import restated
from .scaling import scaled, true_cost, twice_distances
from .subsets import subsets_bound
from .theorems import THEOREMS, theorem_bound
from .tiny import MAX_TINY_VERTICES, twice_optima
from .tree import tree_bound
from .versions import upgrade


def _unruled_bound(part: Part, entry: Any) -> int:
    """Return a bound on all orders of the part, whatever its rules, from parts of its own."""
    return _bound(replace(part, rules=NO_RULES), entry["parts"])


METHODS: dict[str, Callable[[Part, Any], int]] = {
    "without-rules": _unruled_bound,
    "degree": degree_bound,
    "edge-count": edge_count_bound,
    "subsets": subsets_bound,
    "spectral": profile_bound,
    "cut-profile": profile_bound,
    "grouped": grouped_bound,
    "dendrogram": dendrogram_bound,
    "distance": flow_bound,
    "betweenness": tree_bound,
    "semidefinite": tree_bound,
    **dict.fromkeys(THEOREMS, theorem_bound),
}


class Proved(NamedTuple):
    """What a certificate proves, and for which problem."""

    problem: Problem
    order: Integers
    cost: Fraction
    bound: Fraction
    is_optimal: bool
    """Whether the bound equals the cost in exact arithmetic."""


def check(data: bytes, given: Problem | None = None, source: str = "the graph") -> Proved:
    """Check a certificate for the `given` problem, or else for the one that it carries.

    Raises `CertificateError`, whose message calls the origin of the given problem `source`.
    """
    with refusing_faults():
        version, content = version_of(data), unpack(data)
        upgrade(version, content)
        if version >= 4:
            carried = carried_problem(content["problem"])
            if given is None:
                return _check(carried, content)
            require_same(given, carried, source)
            del carried
        else:
            require(given, f"version {version} does not carry its problem, so give the graph too")
            assert given is not None
            require_digests(given, content["graph"])
            is_named = any(isinstance(content.get(key), str) for key in ("weights", "lengths"))
            require(not is_named, f"version {version} names no rounding")
            require(given.all_lengths.all(), f"version {version} has no vertex of length 0")
        return _check(given, content)


def _check(problem: Problem, content: Any) -> Proved:
    """Check the proofs on the problem's restatement, if it has doors or negative weights."""
    if (stated := restated(problem, content.get("uniform"))) is None:
        return _check_plain(problem, content)
    proved = _check_plain(stated.image, content)
    bound = proved.bound * stated.unit - stated.offset
    if proved.is_optimal and stated.is_exact:
        return Proved(problem, proved.order, bound, bound, is_optimal=True)
    if "uniform" not in content:
        bound = max(bound, Fraction(0))
    cost, is_exact = true_cost(problem, proved.order)
    return Proved(problem, proved.order, max(cost, bound), bound, is_exact and bound == cost)


def _check_plain(problem: Problem, content: Any) -> Proved:
    """Check the proofs for a problem with positive lengths and no negative weight."""
    n, edges = problem.n, problem.edges
    order = integers(content["order"], "vertices of the order", n, n)
    require(len(np.unique(order)) == n, "the order repeats a vertex")
    require(problem.rules.allows(order), "the order breaks a rule")

    # The proofs are for integers that, times their unit, are at most the true numbers.
    weights = scaled("weight", problem.weights, content["weights"], content["unit"])
    listed = content.get("lengths", np.ones(n, dtype=np.int64))
    lengths = scaled("length", problem.all_lengths, listed, content.get("length_unit", [1, 1]))
    require(lengths.values.all(), "an integer length is zero")
    is_small = max(1, _sum(weights.values)) * _sum(lengths.values) < 2**62
    require(is_small, "the integer weights are too large")
    whole = Part(n, edges, weights.values, lengths.values, problem.rules)

    unit, halves = weights.unit * lengths.unit / 2, whole.halves
    claimed = (2 * integer(content["bound"], "the bound", 2**62) + halves) * unit
    proved = (2 * _bound(whole, content["parts"]) + halves) * unit
    require(claimed <= proved, f"it claims a bound of {claimed} and proves only {proved}")
    least_cost = int(whole.costs @ twice_distances(edges, whole.lengths, order)) * unit
    require(claimed <= least_cost, "its bound exceeds the cost of its own order")
    if weights.is_exact and lengths.is_exact:
        return Proved(problem, order, least_cost, claimed, claimed == least_cost)
    cost, is_exact = true_cost(problem, order)
    return Proved(problem, order, max(cost, least_cost), claimed, is_exact and claimed == cost)


def _sum(values: Integers) -> int:
    """Add up numbers below 2**63 in two halves, so that no sum overflows."""
    parts = (values[at] for at in blocks(len(values)))
    return sum((int((part >> 31).sum()) << 31) + int((part & (2**31 - 1)).sum()) for part in parts)


def _bound(whole: Part, entries: Any) -> int:
    """Add up the bounds of disjoint subgraphs. The ends of each edge outside them may touch."""
    n, edges, costs = whole.n, whole.edges, whole.costs
    lists = [entry["vertices"] for entry in entries]
    require(all(map(is_integer_array, lists)), "the vertices of a part are not an array")
    sizes = np.array(list(map(len, lists)), dtype=np.int64)
    vertices = integers(np.concatenate([NOTHING, *lists]), "vertices of a part", n)
    starts = np.cumsum(sizes) - sizes
    owners = np.repeat(np.arange(len(lists)), sizes)
    owner, local = np.full(n, -1), np.zeros(n, dtype=np.int64)
    owner[vertices], local[vertices] = owners, np.arange(len(vertices)) - starts[owners]
    require((owner[vertices] == owners).all(), "two parts share a vertex")
    require((owner >= 0).sum() == len(vertices), "a part repeats a vertex")
    # A part that is the whole graph as it stands needs no copy of its edges.
    if len(lists) == 1 and np.array_equal(vertices, np.arange(n)) and whole.m and costs.all():
        return METHODS[entries[0]["method"]](whole, entries[0])

    first, second = owner[edges].T
    edge_owner = np.where((first == second) & (costs > 0), first, -1)
    is_loose = edge_owner < 0
    total = Part(n, edges[is_loose], costs[is_loose], whole.lengths).base_cost

    is_ruled = np.array([entry.get("ruled") is True for entry in entries], dtype=bool)
    own_rules = whole.rules.restricted(owner, local, sizes) if is_ruled.any() else {}

    # Tiny parts of one size are solved together. The appended 0 is for the loose edges.
    is_tiny = np.array([entry["method"] == "subsets" for entry in entries], dtype=bool) & ~is_ruled
    tiny_size = np.append(sizes * (is_tiny & (sizes <= MAX_TINY_VERTICES) & (sizes < n)), 0)
    for size, members in _by_value(tiny_size[edge_owner], above=0):
        members = members[np.argsort(edge_owner[members], kind="stable")]
        parts, rows = np.unique(edge_owner[members], return_inverse=True)
        lengths = whole.lengths[vertices[starts[parts, None] + np.arange(size)]]
        twice = twice_optima(lengths, rows, local[edges[members]], costs[members])
        total += (twice - Part(n, edges[members], costs[members], whole.lengths).halves) // 2
        edge_owner[members] = -1

    for index, members in _by_value(edge_owner, above=-1):
        entry = entries[index]
        lengths = whole.lengths[entry["vertices"]]
        part = Part(len(lengths), local[edges[members]], costs[members], lengths)
        # A bound that ignores the rules is valid too.
        if part.n == n and np.array_equal(entry["vertices"], np.arange(n)):
            part = replace(part, rules=whole.rules)
        elif is_ruled[index]:
            part = replace(part, rules=own_rules.get(index, NO_RULES))
        total += METHODS[entry["method"]](part, entry)
    return total


def _by_value(values: Integers, above: int) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Yield each distinct value that is `above` a limit, with the indices at which it stands."""
    kept = np.flatnonzero(values > above)
    ranking = kept[np.argsort(values[kept], kind="stable")]
    starts = np.flatnonzero(np.diff(values[ranking])) + 1
    for members in np.split(ranking, starts) if len(kept) else ():
        yield int(values[members[0]]), members
