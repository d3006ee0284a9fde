"""The whole claim: this order has this cost, and no order costs less than this bound."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .container import CertificateError, Integers, integer, integers, require, unpack
from .counting import degree_bound, edge_count_bound
from .flows import flow_bound
from .part import Part
from .subsets import subsets_bound
from .tree import tree_bound

METHODS = {
    "degree": degree_bound,
    "edge-count": edge_count_bound,
    "subsets": subsets_bound,
    "distance": flow_bound,
    "betweenness": tree_bound,
}


def fingerprint(n: int, edges: NDArray[Any], weights: NDArray[Any]) -> dict[str, Any]:
    """Name a graph. This only words the refusal: proofs are checked on the graph itself."""
    digests = [
        hashlib.sha256(a.astype(kind).tobytes()).hexdigest()
        for a, kind in ((edges, "<u4"), (weights, "<f8"))
    ]
    return {"n": n, "m": len(edges), "edges": digests[0], "weights": digests[1]}


def check(
    n: int, edges: NDArray[Any], weights: NDArray[Any], data: bytes
) -> tuple[Integers, Fraction, Fraction]:
    """Return the order, its cost and the lower bound, or raise `CertificateError`.

    The graph is simple: `edges` lists each pair once, and `weights` are not negative.
    """
    try:
        return _check(n, edges.astype(np.int64), weights, unpack(data))
    except CertificateError:
        raise
    except MemoryError:
        raise CertificateError("checking it needs more memory than there is") from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise CertificateError(f"the file is malformed ({type(error).__name__})") from None


def _check(
    n: int, edges: Integers, weights: NDArray[Any], content: Any
) -> tuple[Integers, Fraction, Fraction]:
    stated, actual = content["graph"], fingerprint(n, edges, weights)
    require(
        all(stated[key] == actual[key] for key in ("n", "m", "edges")), "it is for another graph"
    )
    require(stated["weights"] == actual["weights"], "it is for other weights")

    order = integers(content["order"], "vertices of the order", n, n)
    require(len(np.unique(order)) == n, "the order repeats a vertex")
    position = np.argsort(order)
    lengths = np.abs(position[edges[:, 0]] - position[edges[:, 1]])

    # The proofs are for integer weights that, times the unit, are at most the true ones.
    numerator, denominator = (integer(part, "the unit") for part in content["unit"])
    require(numerator and denominator, "the unit is out of range")
    unit = Fraction(numerator, denominator)
    costs = integers(content["weights"], "integer weights", length=len(edges))
    require(sum(costs.tolist()) * n < 2**62, "the integer weights are too large")
    cost = Fraction(0)
    for weight, members in _by_value(weights):
        # A float stands for its shortest decimal, which is how it was written.
        exact = Fraction(repr(weight))
        require(int(costs[members].max()) * unit <= exact, "an integer weight exceeds the true one")
        cost += exact * int(lengths[members].sum())

    claimed, proved = (
        integer(content["bound"], "the bound"),
        _bound(n, edges, costs, content["parts"]),
    )
    require(
        claimed <= proved, f"it claims a bound of {claimed * unit} and proves only {proved * unit}"
    )
    return order, cost, claimed * unit


def _bound(n: int, edges: Integers, costs: Integers, entries: Any) -> int:
    """Add up the bounds of disjoint subgraphs. Each edge outside them has length 1 at least."""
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
            total += int(costs[members].sum())
            continue
        entry = entries[index]
        require(entry["method"] in METHODS, "a part has an unknown method")
        part = Part(len(entry["vertices"]), local[edges[members]], costs[members])
        total += METHODS[entry["method"]](part, entry)
    return total


def _by_value(values: NDArray[Any]) -> Iterator[tuple[Any, NDArray[np.intp]]]:
    """Yield each distinct value with the indices at which it stands."""
    ranking = np.argsort(values, kind="stable")
    distinct, starts = np.unique(values[ranking], return_index=True)
    yield from zip(distinct.tolist(), np.split(ranking, starts[1:]), strict=False)
