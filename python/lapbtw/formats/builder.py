"""Collects named vertices and edges one by one, for the formats that list them so."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.formats.numbers import weight_array
from lapbtw.formats.options import ReadOptions
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import MAX_EDGES, check_size

_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,17}", re.ASCII)


def typed(names: Iterable[str]) -> tuple[Hashable, ...]:
    """Return the names as integers if all are plainly so. With one ``007``, all stay text."""
    names = tuple(names)
    return tuple(map(int, names)) if all(map(_PLAIN_INTEGER.fullmatch, names)) else names


class Builder:
    """A graph in the making. A vertex's index is its place among those added."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self.notes: list[str] = []
        self._ends: list[tuple[str, str]] = []
        self._weights: list[float | None] = []
        self._lines: list[int] = []

    def declare(self, name: str, line: int) -> None:
        """Add a vertex that must be new."""
        if name in self.index:
            raise InputError(f"the vertex {quote(name)} is declared twice", line=line)
        self.mention(name)

    def mention(self, name: str) -> None:
        """Add a vertex unless it is there."""
        self.index.setdefault(name, len(self.index))

    def connect(self, u: str, v: str, weight: float | None, line: int) -> None:
        """Add an edge, whose ends may be added later."""
        if len(self._ends) == MAX_EDGES:
            check_size(0, MAX_EDGES + 1, line=line)
        self._ends.append((u, v))
        self._weights.append(weight)
        self._lines.append(line)

    def graph(
        self, options: ReadOptions, names: Sequence[str | None] = (), default: float | None = None
    ) -> Graph:
        """Make the graph.

        `names` replace the vertices' identifiers if each has its own. `default` is the weight
        of an edge without one, where the format defines that.
        """

        def blame(edge: int, cause: str) -> InputError:
            return InputError(cause, line=self._lines[edge])

        ends = np.array(
            [self.index.get(name, -1) for pair in self._ends for name in pair], dtype=np.int64
        )
        if (ends < 0).any():
            edge, end = divmod(int(ends.argmin()), 2)
            raise blame(
                edge, f"the edge's end {quote(self._ends[edge][end])} is not a declared vertex"
            )

        weights = None
        if options.keeps_weights(any(weight is not None for weight in self._weights), self.notes):
            if default is None and None in self._weights:
                raise blame(
                    self._weights.index(None),
                    "this edge has no weight, but others do; --no-weights ignores all",
                )
            weights = weight_array(
                [default or 0 if weight is None else weight for weight in self._weights]
            )

        distinct = dict.fromkeys(name for name in names if name)
        if distinct and len(distinct) < len(self.index):
            self.notes.append("not every vertex has a label of its own, so identifiers are used")
        labels = typed(distinct if len(distinct) == len(self.index) else self.index)
        return options.edge_graph(labels, ends.reshape(-1, 2), weights, blame, self.notes)
