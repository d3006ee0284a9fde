"""The whole claim: this order has this cost, and no order costs less than this bound."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .container import CertificateError, Integers, integer, integers, require, unpack
from .counting import degree_bound, edge_count_bound
from .flows import flow_bound
from .part import Part
from .profile import profile_bound
from .rules import Rules
from .subsets import subsets_bound
from .theorems import THEOREMS, theorem_bound
from .tree import tree_bound

METHODS = {
    "degree": degree_bound,
    "edge-count": edge_count_bound,
    "subsets": subsets_bound,
    "spectral": profile_bound,
    "cut-profile": profile_bound,
    "distance": flow_bound,
    "betweenness": tree_bound,
    "semidefinite": tree_bound,
    **dict.fromkeys(THEOREMS, theorem_bound),
}


def fingerprint(
    n: int,
    edges: NDArray[Any],
    weights: NDArray[Any],
    lengths: NDArray[Any] | None = None,
    rules: Sequence[Any] = (),
) -> dict[str, Any]:
    """Name a graph. This only words the refusal: proofs are checked on the graph itself."""
    arrays = {"edges": edges.astype("<u4"), "weights": weights.astype("<f8")}
    if lengths is not None and (lengths != 1).any():
        arrays["lengths"] = lengths.astype("<f8")
    if any(rules):
        arrays["rules"] = np.frombuffer(json.dumps(rules, separators=(",", ":")).encode(), "u1")
    digests = {key: hashlib.sha256(array.tobytes()).hexdigest() for key, array in arrays.items()}
    return {"n": n, "m": len(edges)} | digests


def check(
    n: int,
    edges: NDArray[Any],
    weights: NDArray[Any],
    data: bytes,
    lengths: NDArray[Any] | None = None,
    rules: Sequence[Any] = (),
) -> tuple[Integers, Fraction, Fraction]:
    """Return the order, its cost and the lower bound, or raise `CertificateError`.

    The graph is simple: `edges` lists each pair once, and `weights` are not negative. `lengths`
    are positive, and all 1 if left out. `rules` are the fields of `Rules`, each sorted.
    """
    try:
        return _check(n, edges.astype(np.int64), weights, lengths, Rules(*rules), unpack(data))
    except CertificateError:
        raise
    except MemoryError:
        raise CertificateError("checking it needs more memory than there is") from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise CertificateError(f"the file is malformed ({type(error).__name__})") from None


def _check(
    n: int,
    edges: Integers,
    weights: NDArray[Any],
    lengths: NDArray[Any] | None,
    rules: Rules,
    content: Any,
) -> tuple[Integers, Fraction, Fraction]:
    stated, actual = content["graph"], fingerprint(n, edges, weights, lengths, rules)
    require(
        all(stated[key] == actual[key] for key in ("n", "m", "edges")), "it is for another graph"
    )
    for key in ("weights", "lengths", "rules"):
        require(stated.get(key) == actual.get(key), f"it is for other {key}")
    order = integers(content["order"], "vertices of the order", n, n)
    require(len(np.unique(order)) == n, "the order repeats a vertex")
    require(rules.allows(order), "the order breaks a rule")

    # The proofs are for integers that, times their unit, are at most the true numbers.
    ones = np.ones(n, dtype=np.int64)
    lengths = ones if lengths is None else lengths
    costs, unit = _scaled("weight", weights, content["weights"], content["unit"])
    sizes, size_unit = _scaled(
        "length", lengths, content.get("lengths", ones), content.get("length_unit", [1, 1])
    )
    require(sizes.all(), "an integer length is zero")
    require(
        max(1, sum(costs.tolist())) * sum(sizes.tolist()) < 2**62,
        "the integer weights are too large",
    )
    whole = Part(n, edges, costs, sizes, rules)
    claimed, proved = (
        (value + Fraction(whole.halves, 2)) * unit * size_unit
        for value in (integer(content["bound"], "the bound"), _bound(whole, content["parts"]))
    )
    require(claimed <= proved, f"it claims a bound of {claimed} and proves only {proved}")
    return order, _cost(edges, weights, lengths, order), claimed


def _scaled(name: str, true: NDArray[Any], listed: Any, ratio: Any) -> tuple[Integers, Fraction]:
    numerator, denominator = (integer(part, "the unit") for part in ratio)
    require(numerator and denominator, "the unit is out of range")
    unit = Fraction(numerator, denominator)
    values = integers(listed, f"integer {name}s", length=len(true))
    for value, members in _by_value(true):
        is_below = int(values[members].max()) * unit <= _exact(value)
        require(is_below, f"an integer {name} exceeds the true one")
    return values, unit


def _exact(number: float) -> Fraction:
    """Take a float for its shortest decimal, which is how it was written."""
    return Fraction(repr(number))


def _cost(
    edges: Integers, weights: NDArray[Any], lengths: NDArray[Any], order: Integers
) -> Fraction:
    distinct, which = np.unique(lengths[order], return_inverse=True)
    exact = [_exact(length) for length in distinct.tolist()]
    scale = math.lcm(*(length.denominator for length in exact))
    sizes = np.array([int(length * scale) for length in exact], dtype=object)[which]
    twice_centres = (2 * np.cumsum(sizes) - sizes)[np.argsort(order)]
    distances = np.abs(twice_centres[edges[:, 0]] - twice_centres[edges[:, 1]])
    terms = (_exact(weight) * distances[members].sum() for weight, members in _by_value(weights))
    return sum(terms, Fraction(0)) / (2 * scale)


def _bound(whole: Part, entries: Any) -> int:
    """Add up the bounds of disjoint subgraphs. The ends of each edge outside them may touch."""
    n, edges, costs = whole.n, whole.edges, whole.costs
    owner, local = np.full(n, -1), np.zeros(n, dtype=np.int64)
    for index, entry in enumerate(entries):
        vertices = integers(entry["vertices"], "vertices of a part", n)
        require(len(set(vertices.tolist())) == len(vertices), "a part repeats a vertex")
        require((owner[vertices] == -1).all(), "two parts share a vertex")
        owner[vertices], local[vertices] = index, np.arange(len(vertices))
    first, second = owner[edges].T
    total = 0
    for index, members in _by_value(np.where((first == second) & (costs > 0), first, -1)):
        if index == -1:
            total += Part(n, edges[members], costs[members], whole.lengths).base_cost
            continue
        entry = entries[index]
        require(entry["method"] in METHODS, "a part has an unknown method")
        lengths = whole.lengths[entry["vertices"]]
        part = Part(len(lengths), local[edges[members]], costs[members], lengths)
        # A bound that ignores the rules is valid too.
        if np.array_equal(entry["vertices"], np.arange(n)):
            part = replace(part, rules=whole.rules)
        total += METHODS[entry["method"]](part, entry)
    return total


def _by_value(values: NDArray[Any]) -> Iterator[tuple[Any, NDArray[np.intp]]]:
    """Yield each distinct value with the indices at which it stands."""
    ranking = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[ranking], return_index=True)
    yield from zip(distinct.tolist(), np.split(ranking, starts[1:]), strict=False)
