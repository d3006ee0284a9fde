"""The figures of a graph that take no solve: its size, its lengths and quick bounds."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw import _core
from lapbtw.display import format_cost
from lapbtw.problem.decimals import sum_runs
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem
from lapbtw.problem.restatement import has_doors, has_negative_weights


def describe(graph: Graph) -> dict[str, Any]:
    """Return the figures of ``lapbtw info``."""
    shape = _core.Graph(graph.n, graph.edges, np.ones(graph.m, dtype=np.int64))
    triangles = shape.triangle_count()
    return {
        "n": graph.n,
        "m": graph.m,
        "weighted": graph.weighted,
        "total_length": _total_length(graph),
        "components": shape.component_count(),
        "triangles": triangles,
        "dimension": graph.m * (graph.n - 2) - triangles,
        "bounds": _quick_bounds(graph),
    }


def _quick_bounds(graph: Graph) -> dict[str, float]:
    """Return the counting bounds. They need positive lengths and no negative weight."""
    if has_doors(graph) or has_negative_weights(graph):
        return {}
    problem = Problem.of(graph)
    bounds = {"degree": problem.core.degree_bound(), "edge-count": problem.core.edge_count_bound()}
    return {name: problem.units.to_bound(bound) for name, bound in bounds.items()}


def length_rows(graph: Graph) -> list[tuple[str, str]]:
    """Return a heading and a line on the graph's lengths, if it has any."""
    if graph.lengths is None or not graph.n:
        return []
    least, most = (format_cost(end.item()) for end in (graph.lengths.min(), graph.lengths.max()))
    each = f"{least} each" if least == most else f"{least} to {most}"
    return [("lengths", f"{each}, {format_cost(_total_length(graph))} in all")]


def _total_length(graph: Graph) -> float:
    if graph.lengths is None or not graph.n:
        return graph.n
    total: float = sum_runs(graph.lengths, np.zeros(1, dtype=np.intp)).item()
    return total
