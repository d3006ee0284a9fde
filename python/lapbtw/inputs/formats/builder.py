"""Collects named vertices and edges one by one, for the formats that list them so."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, option, quote
from lapbtw.inputs.assemble import blame_among
from lapbtw.inputs.formats.attributes import Attributes, weight_names, weight_of
from lapbtw.inputs.formats.numbers import weight_array
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.cells import typed
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import MAX_EDGES, check_size


class Builder:
    """A graph in the making. A vertex's index is its place among those added.

    `native` are the format's own names for a weight, and `default` is the weight of an edge
    without one, where the format defines that. An adjacency list may give an edge at `both_ends`.
    A count of `numbered` vertices declares those from 1 to that count, and there are no others.
    """

    def __init__(
        self,
        native: Sequence[str] = ("weight",),
        default: float | None = None,
        *,
        both_ends: bool = False,
        numbered: int = 0,
    ) -> None:
        self._numbered = numbered
        self.index: dict[str, int] = {}
        self.notes: list[str] = []
        self._native, self._default, self._both_ends = native, default, both_ends
        self._ends: list[tuple[str, str]] = []
        self._attributes: list[Attributes] = []
        self._lines: list[int | None] = []

    def declare(self, name: str, line: int | None) -> None:
        """Add a vertex that must be new."""
        if name in self.index:
            raise InputError(f"the vertex {quote(name)} is declared twice", line=line)
        self.mention(name)

    def mention(self, *names: str) -> None:
        """Add the vertices that are not there."""
        for name in names:
            self.index.setdefault(name, len(self.index))

    def connect(self, u: str, v: str, attributes: Attributes, line: int | None) -> None:
        """Add an edge, whose ends may be added later."""
        if len(self._ends) == MAX_EDGES:
            check_size(0, MAX_EDGES + 1, line=line)
        self._ends.append((u, v))
        self._attributes.append(attributes)
        self._lines.append(line)

    def graph(self, options: ReadOptions, names: Sequence[str | None] = ()) -> Graph:
        """Make the graph. `names` replace the vertices' identifiers if each has its own."""
        notes = list(self.notes)
        ends, weights = self._indices(), self._weights(options, notes)
        kept = _each_once(ends, weights, notes) if self._both_ends else np.arange(len(ends))

        distinct = dict.fromkeys(name for name in names if name)
        n = self._numbered or len(self.index)
        if distinct and len(distinct) < n:
            notes.append("not every vertex has a label of its own, so identifiers are used")
        identifiers = range(1, n + 1) if self._numbered else typed(self.index)
        return options.edge_graph(
            typed(distinct) if len(distinct) == n else identifiers,
            ends[kept],
            None if weights is None else weight_array(weights)[kept],
            blame_among(kept, self._blame),
            notes,
        )

    def _indices(self) -> NDArray[np.int64]:
        names = [name for pair in self._ends for name in pair]
        index = _numbers_among(names, self._numbered) if self._numbered else self.index
        ends = np.array([index.get(name, -1) for name in names], dtype=np.int64)
        if (ends < 0).any():
            edge, end = divmod(int(ends.argmin()), 2)
            name = quote(self._ends[edge][end])
            raise self._blame(edge, f"the edge's end {name} is not a declared vertex")
        return ends.reshape(-1, 2)

    def _weights(self, options: ReadOptions, notes: list[str]) -> list[float] | None:
        names = weight_names(self._attributes, self._native, options, notes)
        if not options.keeps_weights(bool(names), notes):
            return None
        weights, remedy = [], f"{option('weights', False)} ignores all"
        for edge, attributes in enumerate(self._attributes):
            try:
                weight = weight_of(attributes, names)
            except InputError as error:
                raise self._blame(edge, f"{error.cause}; {remedy}") from None
            if (weight := self._default if weight is None else weight) is None:
                raise self._blame(edge, f"this edge has no {names[0]}, but others do; {remedy}")
            weights.append(weight)
        return weights

    def _blame(self, edge: int, cause: str) -> InputError:
        if (line := self._lines[edge]) is None:
            u, v = map(quote, self._ends[edge])
            cause = f"from {u} to {v}: {cause}"
        return InputError(cause, line=line)


def _numbers_among(names: list[str], count: int) -> dict[str, int]:
    """Return the index of each of the `names` that is plainly a number from 1 to `count`."""
    plain = filter(re.compile("[1-9][0-9]{0,17}").fullmatch, set(names))
    return {name: int(name) - 1 for name in plain if int(name) <= count}


def _each_once(
    arcs: NDArray[np.int64], weights: list[float] | None, notes: list[str]
) -> NDArray[np.intp]:
    """Return the arcs that do not just repeat an edge at its other end."""
    listed = defaultdict(list)
    for arc, (u, v) in enumerate(arcs.tolist()):
        listed[u, v].append(arc)
    pairs = [
        (there, listed[v, u]) for (u, v), there in listed.items() if u < v and (v, u) in listed
    ]
    if weights and any(
        sorted(weights[arc] for arc in there) != sorted(weights[arc] for arc in back)
        for there, back in pairs
    ):
        notes.append("the two ends of an edge give it different weights, so the lists are directed")
        pairs = []
    if pairs:
        notes.append(f"{counted(len(pairs), 'edge')} listed at both ends: each counts once")
    return np.delete(np.arange(len(arcs)), [arc for pair in pairs for arc in min(pair, key=len)])
