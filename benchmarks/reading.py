"""Time `lapbtw.read` on long files, beside SciPy's and NumPy's readers, which make no graph."""

from __future__ import annotations

import argparse
import tempfile
import timeit
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import NDArray
from run import print_header, print_row

import lapbtw

Reader = Callable[[Path], object]
Case = tuple[str, Path, Reader, Reader]
"""A row of the benchmark: its title, the file to read, our reader and the peer's reader."""


def random_pairs(m: int, rng: np.random.Generator) -> NDArray[np.int64]:
    """Return `m` distinct places in a matrix of m / 5 rows, sorted."""
    n = m // 5
    pairs = np.column_stack(np.divmod(np.sort(rng.choice(n * n, m, replace=False)), n))
    return pairs.astype(np.int64)


def matrices(folder: Path, m: int, rng: np.random.Generator) -> Iterator[Case]:
    """Write one Matrix Market file after another."""
    pairs, path = random_pairs(m, rng), folder / "matrix.mtx"
    values = {"pattern": np.ones(m), "integer": rng.integers(1, 100, m), "real": rng.random(m)}
    for field, symmetry, order in product(values, ("general", "symmetric"), ("sorted", "shuffled")):
        places = pairs if symmetry == "general" else np.unique(np.sort(pairs), axis=0)[:, ::-1]
        places = places if order == "sorted" else rng.permutation(places)
        entries = values[field][: len(places)], tuple(places.T)
        matrix = scipy.sparse.coo_array(entries, shape=(m // 5, m // 5))
        scipy.io.mmwrite(path, matrix, field=field, symmetry=symmetry)
        title = f"mtx {field} {symmetry} {order}"
        yield title, path, lapbtw.read, scipy.io.mmread
        if field != "pattern":
            yield f"{title}, weights", path, partial(lapbtw.read, weights=True), scipy.io.mmread


def edge_lists(folder: Path, m: int, rng: np.random.Generator) -> Iterator[Case]:
    """Write one edge list after another, each shuffled."""
    pairs, path = rng.permutation(random_pairs(m, rng)), folder / "edges.txt"
    u, v = pairs.T
    counts, reals = rng.integers(1, 100, m), rng.random(m)
    lists: list[tuple[str, str, str, list[NDArray[Any]]]] = [
        ("spaces", "", "{} {}\n", [u, v]),
        ("spaces, integer weights", "", "{} {} {}\n", [u, v, counts]),
        ("spaces, real weights", "", "{} {} {}\n", [u, v, reals]),
        ("spaces, scattered ids", "", "{} {}\n", [u * 7919, v * 7919]),
        ("spaces, all floats", "", "{:.18e} {:.18e}\n", [u, v]),
        ("tabs, comments", "# A graph\n# FromNodeId\tToNodeId\n", "{}\t{}\n", [u, v]),
        ("commas, header", "source,target\n", "{},{}\n", [u, v]),
        ("commas, header, CRLF", "source,target\r\n", "{},{}\r\n", [u, v]),
        ("commas, header, weights", "source,target,weight\n", "{},{},{:.3f}\n", [u, v, reals]),
    ]
    for title, head, line, columns in lists:
        body = "".join(map(line.format, *(column.tolist() for column in columns)))
        path.write_bytes((head + body).encode())
        delimiter = "," if "," in line else None
        peer = partial(np.loadtxt, delimiter=delimiter, skiprows=head.count("\n"))
        yield title, path, lapbtw.read, peer


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, nargs="+", default=[10**6, 5 * 10**6])
    parser.add_argument("--repeats", type=int, default=3, help="the best time counts")
    arguments = parser.parse_args()
    print_header("file", "lines", "lapbtw s", "peer s", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        for m, cases in product(arguments.lines, (matrices, edge_lists)):
            for title, path, *readers in cases(Path(folder), m, np.random.default_rng(0)):
                times = [
                    [timeit.timeit(partial(read, path), number=1) for read in readers]
                    for _ in range(arguments.repeats)
                ]
                ours, theirs = np.min(times, axis=0)
                print_row(title, m, f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.2f}")


if __name__ == "__main__":
    main()
