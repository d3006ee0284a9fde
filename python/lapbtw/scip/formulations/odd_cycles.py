"""Cycles that a fractional cut crosses an odd number of times."""

from __future__ import annotations

import heapq
from collections import defaultdict

from lapbtw.scip.formulations.formulation import VIOLATION

Walk = list[tuple[int, bool]]
"""Edges by their index, each with whether it is marked."""


def violated_odd_cycle(edges: list[list[int]], x: list[float]) -> Walk | None:
    """Return a cycle with an odd number of marks, shorter than 1 if a marked edge has 1 - x."""
    arcs = defaultdict(list)
    for at, (u, v) in enumerate(edges):
        arcs[u].append((v, at))
        arcs[v].append((u, at))
    for source in arcs:
        # Dijkstra's algorithm in two copies of the graph, between which marked edges cross.
        heap: list[tuple[float, int, int, bool, Walk]] = [(0, 0, source, False, [])]
        done = set()
        while heap:
            length, steps, v, is_odd, walk = heapq.heappop(heap)
            if v == source and is_odd:
                if len(dict(walk)) == len(walk):
                    return walk
                break
            if (v, is_odd) not in done:
                done.add((v, is_odd))
                for u, at in arcs[v]:
                    for marked, step in ((False, x[at]), (True, 1 - x[at])):
                        if (total := length + max(step, 0)) < 1 - VIOLATION:
                            heapq.heappush(
                                heap, (total, steps + 1, u, is_odd != marked, [*walk, (at, marked)])
                            )
    return None
