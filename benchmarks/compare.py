"""Solve some graphs in several ways, and print a table with a column for each way.

A way is ``TITLE=OPTIONS`` with options for ``lapbtw solve``, or ``cp-sat=SECONDS``, which needs
OR-Tools. Among the options, ``SECTION.NAME=VALUE`` overrides a tuning value, and ``@PYTHON`` runs
another build. A cell holds the seconds to a proof, or else the bound and cost reached.
"""

from __future__ import annotations

import argparse
import re
import shlex
import sys
from pathlib import Path
from typing import Any

from instances import graph_files
from run import print_header, print_row, run_cli

import lapbtw


def cp_sat(path: Path, seconds: float) -> dict[str, Any]:
    """Solve the natural model: distinct positions, and a length for each edge."""
    from ortools.sat.python import cp_model

    graph, model = lapbtw.read(path), cp_model.CpModel()
    position = [model.new_int_var(0, graph.n - 1, "") for _ in range(graph.n)]
    lengths = [model.new_int_var(1, graph.n - 1, "") for _ in range(graph.m)]
    model.add_all_different(position)
    for (u, v), length in zip(graph.edges.tolist(), lengths, strict=True):
        model.add_abs_equality(length, position[u] - position[v])
    model.add(position[0] < position[1])
    model.minimize(cp_model.LinearExpr.weighted_sum(lengths, graph.weights.tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.solve(model)
    cost, bound = round(solver.objective_value), round(solver.best_objective_bound)
    return {"cost": cost, "lower_bound": bound, "seconds": solver.wall_time, "nodes": 0}


def solve(path: Path, way: str) -> dict[str, Any]:
    """Run ``lapbtw solve`` with the options, tuning values and interpreter of `way`."""
    python, params, options = sys.executable, [], []
    for word in shlex.split(way):
        if word.startswith("@"):
            python = word[1:]
        else:
            (params if re.fullmatch(r"\w+\.[\w.]+=.+", word) else options).append(word)
    return run_cli("solve", path, *options, params=",".join(params), python=python)


def cell(result: dict[str, Any]) -> str:
    """Return how a result reads in the table."""
    if result["lower_bound"] < result["cost"]:
        return f"{result['lower_bound']} / {result['cost']}"
    nodes = f", {result['nodes']} nodes" if result["nodes"] > 1 else ""
    return f"{result['seconds']:.3g} s{nodes}"


def main() -> None:
    """Run the comparison."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("ways", nargs="+", metavar="WAY")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="solve just these graphs")
    options = parser.parse_args()

    paths = graph_files(options.folder, options.only)
    ways = dict(way.split("=", 1) for way in options.ways)
    print_header("graph", *ways)
    totals = [0.0] * len(ways)
    for path in paths:
        results = [
            cp_sat(path, float(way)) if title == "cp-sat" else solve(path, way)
            for title, way in ways.items()
        ]
        totals = [total + result["seconds"] for total, result in zip(totals, results, strict=True)]
        print_row(path.stem, *map(cell, results))
    print_row("all", *(f"{total:.1f} s" for total in totals))


if __name__ == "__main__":
    main()
