"""Order the rows of each table in a folder by `lapbtw.seriate` and by three other methods.

The others are ARSA from R's package seriation, a spectral order, and SciPy's optimal leaf order of
an average-linkage tree. Every order is priced here by the same criterion, linear seriation: the
sum over pairs of (largest distance - distance) times the difference of their places. The leaf
order aims at another criterion, so its cost shows how far the two differ.

A table is a CSV file with labels in its first row and column, and numbers in all other cells.
The time of lapbtw covers the rows' distances and the bound; the others start from the distances.
"""

from __future__ import annotations

import argparse
import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from arsa import arsa
from instances import instance_files
from run import print_header, print_row
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.linalg import eigh
from scipy.spatial.distance import pdist, squareform

import lapbtw

# An order of the rows, and the seconds that it took.
Timed = tuple[np.ndarray, float]


def row_distances(values: np.ndarray) -> tuple[np.ndarray, dict[str, str]]:
    """Return the distances between rows, and the options that make `seriate` use the same."""
    if values.shape[0] == values.shape[1] and np.allclose(values, values.T):
        if not values.diagonal().any():
            return values, {"kind": "distances"}
        return squareform(values.max() - squareform(values, checks=False)), {"kind": "similarities"}
    metric = "jaccard" if np.isin(values, (0, 1)).all() else "euclidean"
    return squareform(pdist(values, metric)), {"kind": "features", "metric": metric, "axis": "rows"}


def cost_of(distances: np.ndarray, order: np.ndarray) -> float:
    """Price an order, and check that it is one."""
    if sorted(order) != list(range(len(distances))):
        sys.exit("INVALID: an order does not hold each row once")
    weights = distances.max() - squareform(distances, checks=False)
    return float(weights @ pdist(np.argsort(order)[:, None], "cityblock"))


def spectral_order(distances: np.ndarray) -> np.ndarray:
    """Sort the rows by the Fiedler vector of the criterion's weights."""
    weights = distances.max() - distances
    _, vector = eigh(np.diag(weights.sum(axis=1)) - weights, subset_by_index=(1, 1))
    return np.argsort(vector[:, 0])


def leaf_order(distances: np.ndarray) -> np.ndarray:
    """Return the optimal leaf order of an average-linkage tree."""
    return leaves_list(
        linkage(squareform(distances, checks=False), "average", optimal_ordering=True)
    )


def timed(method: Callable[[np.ndarray], np.ndarray], distances: np.ndarray) -> Timed:
    """Run a method once."""
    start = time.perf_counter()
    return method(distances), time.perf_counter() - start


def compare(path: Path, arsa_limit: int, seed: int) -> None:
    """Print one table's row. The others' costs are in percent above that of lapbtw."""
    values = pd.read_csv(path, index_col=0).to_numpy(float)
    distances, options = row_distances(values)
    start = time.perf_counter()
    rows = lapbtw.seriate(values, seed=seed, **options).rows
    seconds = time.perf_counter() - start
    cost = cost_of(distances, np.asarray(rows.permutation))
    if not np.isclose(cost, float(rows.cost), rtol=1e-6):
        sys.exit(f"INVALID: the order of {path.name} costs {cost}, not {rows.cost}")
    cells = [path.stem, len(values), f"{cost:.8g}", f"{rows.gap:.3%}", f"{seconds:.2f}"]
    for other in (
        arsa(distances, seed) if len(values) <= arsa_limit else None,
        timed(spectral_order, distances),
        timed(leaf_order, distances),
    ):
        if other is None:
            cells += ["-", "-"]
        else:
            cells += [f"{cost_of(distances, other[0]) / cost - 1:+.4%}", f"{other[1]:.2f}"]
    print_row(*cells)


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, help="a folder of CSV tables")
    parser.add_argument(
        "--arsa-limit", type=int, default=300, metavar="ROWS", help="the most rows that ARSA gets"
    )
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    paths = instance_files(arguments.folder, [".csv"])
    if arguments.arsa_limit and not shutil.which("Rscript"):
        parser.error("ARSA needs R and its package seriation; --arsa-limit 0 leaves it out")

    others = ("ARSA", "s", "spectral", "s", "leaf order", "s")
    print_header("table", "rows", "cost", "gap", "s", *others)
    for path in paths:
        compare(path, arguments.arsa_limit, arguments.seed)


if __name__ == "__main__":
    main()
