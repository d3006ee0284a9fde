"""Order the leaves of dendrograms, beside SciPy's ``optimal_leaf_ordering``.

The instances are ``.srflp`` files of similarities with equal lengths, whose trees come from the
distances max s - s, and random points in a cube, whose similarities are 0 to 1,000. Each linkage
has two cells. Ours gives the seconds to solve with a certificate, the gap in per cent if there is
one, and in brackets the seconds to check. SciPy's gives its seconds, and its cost in per cent above
ours. Neither counts the time for the linkage itself.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from dense import Array, cost, shuffled
from instances import instance_files
from run import print_header, print_row
from scipy.cluster.hierarchy import leaves_list, linkage, optimal_leaf_ordering
from scipy.spatial.distance import pdist, squareform

import lapbtw

LINKAGES = ["average", "complete", "ward", "single"]


def instances(paths: list[Path], options: argparse.Namespace) -> Iterator[tuple[str, Array, Array]]:
    """Yield the name, the similarities and the condensed distances of each instance."""
    for path in paths:
        weights, lengths = shuffled(path, options.seed)
        if np.ptp(lengths):
            raise SystemExit(f"{path.stem} has unequal lengths, which SciPy does not take")
        yield path.stem, weights, weights.max() - squareform(weights)
    for n in options.random:
        yield "random", *random_points(n, options)


def random_points(n: int, options: argparse.Namespace) -> tuple[Array, Array]:
    """Return the similarities and the condensed distances of `n` points in a cube."""
    distances = pdist(np.random.default_rng(options.seed).random((n, options.dimensions)))
    return squareform(np.rint(1000 * (1 - distances / distances.max()))), distances


def clusters(tree: Array) -> list[list[int]]:
    """Return the leaves under each inner node of a linkage matrix."""
    members = [[leaf] for leaf in range(len(tree) + 1)]
    for left, right in tree[:, :2].astype(int):
        members.append(members[left] + members[right])
    return members[len(tree) + 1 :]


def measure(
    weights: Array, distances: Array, method: str, options: argparse.Namespace
) -> tuple[str, str]:
    """Return our cell and SciPy's for one linkage."""
    graph, tree = lapbtw.Graph.from_matrix(weights, weights=True), linkage(distances, method)
    groups, started = clusters(tree), time.perf_counter()
    result = lapbtw.solve(
        graph, together=groups, time_limit=options.time_limit, seed=options.seed, certificate=True
    )
    solved = time.perf_counter()
    if lapbtw.verify(certificate=result.certificate).lower_bound != result.lower_bound:
        raise SystemExit("a certificate proves something else")
    checked = time.perf_counter()
    gap = f", gap {100 * result.gap:.2g}%" if result.gap else ""
    ours = f"{solved - started:.2f}{gap} ({checked - solved:.2f})"
    if graph.n > options.scipy_limit:
        return ours, ""
    order = leaves_list(optimal_leaf_ordering(tree, distances))
    seconds = time.perf_counter() - checked
    above = cost(weights, np.ones(graph.n), order) / result.cost - 1
    return ours, f"{seconds:.2f}, {100 * above:+.2f}%"


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=[], help="the names of the files to solve")
    parser.add_argument("--random", nargs="+", type=int, default=[], help="numbers of points")
    parser.add_argument("--dimensions", type=int, default=5, help="of the random points")
    parser.add_argument("--linkages", nargs="+", choices=LINKAGES, default=LINKAGES)
    parser.add_argument("--time-limit", type=float, default=20, help="seconds")
    parser.add_argument("--scipy-limit", type=int, default=2000, help="the most items for SciPy")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if not options.only and not options.random:
        parser.error("name some instances with --only or --random")
    paths = instance_files(options.folder, [".srflp"], options.only) if options.only else []
    # A first solve and check load the modules, which the first cell should not pay for.
    measure(*random_points(30, options), "average", options)
    titles = (title for method in options.linkages for title in (method.title(), "SciPy"))
    print_header("Instance", "n", *titles)
    for name, weights, distances in instances(paths, options):
        pairs = [measure(weights, distances, method, options) for method in options.linkages]
        print_row(name, len(weights), *(cell for pair in pairs for cell in pair))


if __name__ == "__main__":
    main()
