"""Solve dense problems under some time limits, beside a plain descent and R's ARSA.

The folder's ``reference.tsv`` names each ``.srflp`` file, the folder beside it that holds the file,
and its ``best_known`` cost. Vertices are shuffled, and every certificate is checked. Costs are
per cent above the best known. A gap is given in per cent of the cost, and in brackets in per cent
of what a random order loses against the bound, since the part that every order pays flatters the
first.
"""

from __future__ import annotations

import argparse
import shutil
import time
from pathlib import Path

import numpy as np
from arsa import arsa
from instances import listed_layouts
from numpy.typing import NDArray
from run import print_header, print_row

import lapbtw

Array = NDArray[np.float64]


def shuffled(path: Path, seed: int) -> tuple[Array, Array]:
    """Return the weights and the lengths in a file, with the vertices in a random order."""
    graph = lapbtw.read(path)
    weights, (u, v) = np.zeros((graph.n, graph.n)), graph.edges.T
    weights[u, v] = weights[v, u] = graph.weights
    order = np.random.default_rng(seed).permutation(graph.n)
    lengths = np.ones(graph.n) if graph.lengths is None else graph.lengths.astype(float)
    return weights[np.ix_(order, order)], lengths[order]


def cost(weights: Array, lengths: Array, order: NDArray[np.intp]) -> float:
    """Return the cost of `order`."""
    centres = np.empty(len(order))
    centres[order] = np.cumsum(lengths[order]) - lengths[order] / 2
    return float((weights * np.abs(centres[:, None] - centres)).sum() / 2)


def random_cost(weights: Array, lengths: Array) -> float:
    """Return the mean cost of all orders. Any third vertex lies between two in a third of them."""
    both = lengths[:, None] + lengths
    return float((weights * (both / 2 + (lengths.sum() - both) / 3)).sum() / 2)


def descent(weights: Array, lengths: Array) -> NDArray[np.intp]:
    """Move each vertex in turn to its best place, from the order given, until none gains."""
    order, has_moved = np.arange(len(lengths)), True
    # Each vertex's weight to the right of it, less that to the left.
    leaning = np.triu(weights).sum(axis=1) - np.tril(weights).sum(axis=1)
    while has_moved:
        has_moved = False
        for v in range(len(order)):
            place = int(np.flatnonzero(order == v)[0])
            others, own = np.delete(order, place), weights[v]
            # Take v to the left end, and then price each step to the right.
            leaning[others[:place]] -= 2 * own[others[:place]]
            to_right = own.sum() - 2 * np.cumsum(own[others]) + own[others]
            steps = lengths[v] * (leaning[others] + own[others]) - lengths[others] * to_right
            changes = np.append(0, np.cumsum(steps))
            best = int(changes.argmin()) if changes.min() < changes[place] else place
            leaning[others[:best]] += 2 * own[others[:best]]
            leaning[v] = own.sum() - 2 * own[others[:best]].sum()
            order, has_moved = np.insert(others, best, v), has_moved or best != place
    return order


def measure(weights: Array, lengths: Array, best: float, options: argparse.Namespace) -> list[str]:
    """Return the cells of one instance."""

    def above(value: float) -> str:
        return f"{100 * (value / best - 1):+.3f}"

    cells = [above(cost(weights, lengths, descent(weights, lengths))), ""]
    if len(lengths) <= options.arsa_limit and not np.ptp(lengths) and shutil.which("Rscript"):
        order, seconds = arsa(weights.max() - weights, seed=1)
        cells[1] = f"{above(cost(weights, lengths, order))} in {seconds:.0f} s"
    graph, checks = lapbtw.Graph.from_matrix(weights, weights=True), []
    for limit in options.limits:
        result = lapbtw.solve(
            graph, lengths=lengths, time_limit=limit, seed=options.seed, certificate=True
        )
        started = time.perf_counter()
        if lapbtw.verify(certificate=result.certificate).lower_bound != result.lower_bound:
            raise SystemExit("a certificate proves something else")
        checks.append(f"{time.perf_counter() - started:.1f}")
        gap = result.cost - result.lower_bound
        share = gap / (random_cost(weights, lengths) - result.lower_bound)
        cells += [above(result.cost), f"{100 * result.gap:.3f} ({100 * share:.2f})"]
    return [*cells, checks[-1]]


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", help="the names of the instances to solve")
    parser.add_argument("--limits", nargs="*", type=float, default=[3, 10, 60], help="seconds")
    parser.add_argument("--arsa-limit", type=int, default=450, help="the most vertices for R")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    layouts = listed_layouts(options.folder, options.only)
    timed = (f"{what}, {limit:g} s" for limit in options.limits for what in ("Cost", "Gap"))
    print_header("Instance", "n", "Descent", "ARSA", *timed, "Check, s")
    for path, best in layouts:
        weights, lengths = shuffled(path, options.seed)
        print_row(path.stem, len(lengths), *measure(weights, lengths, best, options))


if __name__ == "__main__":
    main()
