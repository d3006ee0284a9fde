"""The bound at a leaf, from rows and their multipliers.

If every order of the leaf satisfies the rows A x >= b, then for any y >= 0, since 0 <= x <= 1,

    cost  =  base + c x  >=  base + b y - sum over variables of max(0, (A'y - c)).

The mean of an order's images under the symmetries satisfies the rows too, at the same cost. It is
constant on each orbit of variables, so an orbit may count as one variable.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .container import Integers, integer, integers, require
from .families import derive
from .part import Part
from .symmetry import Symmetries


def dual_bound(part: Part, label: Integers, symmetries: Symmetries, node: Any) -> int:
    """Return the bound that the dual values y = multipliers / 2**places prove, rounded up."""
    places = integer(node["places"], "the number of places", 62)
    require(
        int(part.costs.sum()) * int(part.lengths.sum()) << places < 2**63,
        "the multipliers have too many places",
    )
    groups = [_lift(part, label, group) for group in node["rows"]]
    gain = sum(group[0] for group in groups)

    # No sum can exceed the sum of all sizes. If that is near 64 bits, Python's integers take over.
    mass = sum(np.abs(a * y.astype(float)).sum() for _, _, a, y in groups)
    kind = np.int64 if mass < 2**62 else object
    orbit = symmetries.variable_orbits()
    load = np.zeros(len(orbit), dtype=kind)
    for _, variables, a, y in groups:
        np.add.at(load, orbit[variables], a.astype(kind) * y.astype(kind))
    capacity = np.zeros(len(orbit), dtype=np.int64)
    np.add.at(capacity, orbit, np.outer(part.lengths, part.costs << places).ravel())

    overloaded = load > capacity
    overload = int((load[overloaded] - capacity[overloaded].astype(kind)).sum())
    return part.base_cost - ((overload - gain) >> places)


def _lift(part: Part, label: Integers, group: Any) -> tuple[int, Integers, Integers, Integers]:
    """Derive a group's rows. Returns b y, and the variable, coefficient and y of each entry.

    Each term "j between i and k" of an inequality is replaced by something at least as large.
    That is 1, or the sum along a walk from i to k that avoids j: if j lies between i and k, it
    lies between the ends of some step. A step is an edge, or else its ends are on one side of j.
    """
    y = integers(group["multipliers"], "multipliers")
    size = integer(group["size"], "the size of a row", part.n + 1)
    require(len(y) and size >= 3, "a group of rows is empty")
    vertices = integers(group["vertices"], "vertices of rows", part.n, len(y) * size).reshape(
        -1, size
    )
    require(np.diff(np.sort(vertices)).all(), "a row repeats a vertex")
    steps = integers(group["steps"], "step counts", part.n)
    terms, rhs = derive(group, size, len(steps) // len(y))
    require(len(steps) == len(y) * len(terms), "the paths do not match the terms")

    starts, middles, ends = (vertices[:, terms[:, role]].ravel() for role in range(3))
    coefficients = np.tile(terms[:, 3], len(y))
    require((steps[coefficients < 0] == 1).all(), "a term with a negative coefficient is replaced")
    rhs_of_rows = rhs - (coefficients * (steps == 0)).reshape(len(y), -1).sum(axis=1)
    gain = int(rhs_of_rows.astype(object) @ y.astype(object))

    inner = integers(
        group["inner"], "inner vertices of paths", part.n, int(np.maximum(steps - 1, 0).sum())
    )
    term = np.repeat(np.arange(len(steps)), steps)
    tails, heads, middles = starts[term], ends[term], middles[term]
    goes_on = np.flatnonzero(term[1:] == term[:-1])
    heads[goes_on] = tails[goes_on + 1] = inner
    require(
        ((tails != middles) & (heads != middles)).all(), "a path runs through its middle vertex"
    )
    counts = label[middles, tails] != label[middles, heads]
    term, edge = term[counts], part.edge_between[tails[counts], heads[counts]]
    require((edge >= 0).all(), "a path is broken: a step is not an edge")
    return gain, middles[counts] * part.m + edge, coefficients[term], y[term // len(terms)]
