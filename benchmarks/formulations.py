"""Compare the size, root bound and time of all formulations on a few small graphs."""

from __future__ import annotations

import argparse
import math
from typing import Any
from unittest import mock

from run import print_header, print_row

import lapbtw
from lapbtw.inputs.generators import generate
from lapbtw.scip.lp_model import LpModel
from lapbtw.solver.settings import FORMULATIONS

GRAPHS = [("biclique", 3, 3), ("grid", 3, 3), ("hypercube", 3)]
WAYS = {"betweenness": {"method": "betweenness", "relaxation": "simplex"}} | {
    name: {"method": name} for name in FORMULATIONS
}


def root(graph: lapbtw.Graph, options: dict[str, Any]) -> tuple[int, int, int]:
    """Return the variables, the constraints and the root's own bound, without those by counting."""
    seen = []

    def look(program: LpModel, bound: float) -> None:
        scip, is_betweenness = program.scip, "relaxation" in options
        variables = graph.m * (graph.n - 2) if is_betweenness else len(program.variables)
        offset = int(graph.weights.sum()) if is_betweenness else 0
        seen.append(
            (variables, scip.getNConss(transformed=False) - 1, offset + math.ceil(bound - 1e-6))
        )

    # Strong branching would lift the root's bound beyond what its LP gives.
    parameters = {"limits/nodes": 1, "branching/mostinf/priority": 10**6}
    with mock.patch.object(LpModel, "_take_bound", look):
        lapbtw.solve(graph, scip_parameters=parameters, **options)
    return seen[-1]


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10)
    time_limit = parser.parse_args().time_limit
    print_header(
        "graph",
        "optimum",
        "formulation",
        "variables",
        "constraints",
        "root bound",
        "nodes",
        "seconds",
    )
    for family, *sizes in GRAPHS:
        graph = generate(family, *sizes)
        for name, options in WAYS.items():
            figures = root(graph, options)
            result = lapbtw.solve(graph, time_limit=time_limit, **options)
            seconds = (
                f"{result.seconds:.2f}" if result.gap == 0 else f"open at {result.lower_bound}"
            )
            print_row(
                " ".join(map(str, [family, *sizes])),
                lapbtw.solve(graph).cost,
                name,
                *figures,
                result.nodes,
                seconds,
            )


if __name__ == "__main__":
    main()
