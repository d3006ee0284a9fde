"""Time solves of small, sparse, weighted random graphs on one thread, as a service meets them.

The graphs are seeded, so two releases can be compared by running this with each. Times are CPU
time, and leave out imports, which a service pays for once.
"""

from __future__ import annotations

import argparse
import math
import random
import statistics
import time
from itertools import combinations

from run import print_header, print_row

import lapbtw


def random_graph(seed: int) -> lapbtw.Graph:
    """Return a connected graph of 17 to 40 vertices, with 2n edges of weights 1 to 9."""
    rng = random.Random(seed)
    n = rng.randint(17, 40)
    tree = {(rng.randrange(v), v) for v in range(1, n)}
    others = rng.sample([pair for pair in combinations(range(n), 2) if pair not in tree], n + 1)
    return lapbtw.Graph.from_edges([(u, v, rng.randint(1, 9)) for u, v in sorted(tree) + others])


def timed(graph: lapbtw.Graph, method: str) -> tuple[float, lapbtw.Result]:
    """Solve `graph`, and return the milliseconds of CPU time with the result."""
    started = time.process_time()
    result = lapbtw.solve(graph, method=method, threads=1)
    return 1000 * (time.process_time() - started), result


def main() -> None:
    """Print a row for each method."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=["auto"], help="(default: auto)")
    parser.add_argument("--graphs", type=int, default=300, help="how many (default: 300)")
    options = parser.parse_args()
    graphs = [random_graph(seed) for seed in range(options.graphs)]

    print_header("method", "mean (ms)", "median (ms)", "slowest 2% (ms)", "proved", "total cost")
    for method in options.methods:
        timed(graphs[0], method)
        times, results = zip(*(timed(graph, method) for graph in graphs), strict=True)
        slowest = sorted(times)[-math.ceil(len(times) / 50) :]
        figures = statistics.mean(times), statistics.median(times), statistics.mean(slowest)
        proved = sum(result.status == "optimal" for result in results)
        cost = sum(result.cost for result in results)
        print_row(method, *(f"{figure:.1f}" for figure in figures), proved, cost)


if __name__ == "__main__":
    main()
