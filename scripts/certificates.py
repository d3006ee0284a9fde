"""Write a certificate of each engine and bound, or verify those that another platform wrote.

Usage: ``python scripts/certificates.py write|verify FOLDER``. scripts/check-platforms runs it.
"""

import argparse
import json
import os
import platform
from pathlib import Path
from typing import Any

import numpy as np

import lapbtw

EXAMPLES = Path(__file__).parent.parent / "examples"


def similarities(n: int) -> lapbtw.Graph:
    """Return a complete graph of `n` random points, in which near ones have heavy edges."""
    points = np.random.default_rng(0).integers(100, size=(n, 3))
    weights = 300 - np.abs(points[:, None] - points).sum(axis=2)
    np.fill_diagonal(weights, 0)
    return lapbtw.Graph.from_matrix(weights, weights=True)


def halves(members: list[int]) -> list[list[int]]:
    """Return the groups of a balanced dendrogram of `members`."""
    if len(members) < 2:
        return []
    middle = len(members) // 2
    return [members, *halves(members[:middle]), *halves(members[middle:])]


def solve(bound_method: str, graph: Any, status: str, **options: Any) -> lapbtw.Result:
    """Solve with a certificate, and fail unless `bound_method` reaches `status`."""
    result = lapbtw.solve(graph, certificate=True, threads=2, time_limit=300, **options)
    if (result.bound_method, result.status) != (bound_method, status):
        raise SystemExit(f"{bound_method}: ended {result.status} by {result.bound_method}")
    return result


def write(folder: Path) -> None:
    """Save each certificate in `folder`, beside the cost and the bound that its solve reported."""
    mesh, tree = EXAMPLES / "mesh6x6.lap", halves(list(range(32)))
    results = {
        "betweenness": solve("betweenness", mesh, "optimal", method="betweenness"),
        "semidefinite": solve("semidefinite", similarities(18), "optimal", method="semidefinite"),
        "grouped": solve("grouped", similarities(40), "gap_limit", method="grouped", gap=0.005),
        "distance": solve("distance", mesh, "gap_limit", method="distance", gap=0.3),
        "dendrogram": solve("dendrogram", similarities(32), "optimal", together=tree),
    }
    # Without a share for the recursion, a dendrogram's bound comes from its relaxation.
    os.environ["LAPBTW_PARAMS"] = "auto.recursion_share=0"
    results["dendrogram-relaxation"] = solve(
        "dendrogram", similarities(32), "gap_limit", together=tree, gap=0.005
    )
    folder.mkdir(parents=True, exist_ok=True)
    for name, result in results.items():
        (folder / f"{name}.proof").write_bytes(result.certificate)
    claims = {name: [result.cost, result.lower_bound] for name, result in results.items()}
    (folder / "claims.json").write_text(json.dumps(claims))


def verify(folder: Path) -> None:
    """Fail unless each certificate in `folder` proves what its solve reported."""
    for name, claim in json.loads((folder / "claims.json").read_text()).items():
        verified = lapbtw.verify(certificate=folder / f"{name}.proof")
        proved = [verified.cost, verified.lower_bound]
        if proved != claim:
            raise SystemExit(f"{name}: the cost and the bound are {proved}, not {claim}")
        print(f"{platform.machine()} verifies {folder.name}/{name}: cost and bound {proved}")


if __name__ == "__main__":
    actions = {"write": write, "verify": verify}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=actions)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    actions[arguments.action](arguments.folder)
