"""What can be said of a graph at once."""

from __future__ import annotations

from typing import Any

import numpy as np

from lapbtw import _core
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem


def describe(graph: Graph) -> dict[str, Any]:
    """Return the figures of ``lapbtw info``."""
    shape = _core.Graph(graph.n, graph.edges, np.ones(graph.m, dtype=np.int64))
    problem = Problem.of(graph)
    triangles = shape.triangle_count()
    bounds = {"degree": problem.core.degree_bound(), "edge-count": problem.core.edge_count_bound()}
    return {
        "n": graph.n,
        "m": graph.m,
        "weighted": graph.weighted,
        "components": shape.component_count(),
        "triangles": triangles,
        "dimension": graph.m * (graph.n - 2) - triangles,
        "bounds": {name: problem.units.to_cost(bound) for name, bound in bounds.items()},
    }
