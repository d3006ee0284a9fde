"""Time the readers on long files, beside NumPy and SciPy."""

from __future__ import annotations

import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io
from run import print_header, print_row

import lapbtw


def main() -> None:
    """Print the table."""
    print_header("file", "edges", "lapbtw s", "peer", "peer s")
    rng = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        for m in (10**5, 10**6):
            n = m // 5
            rows = rng.integers(1, n + 1, (m, 2)).tolist()
            pairs = "".join(f"{u} {v}\n" for u, v in rows)
            triples = "".join(f"{u} {v} {u / 7:.6f}\n" for u, v in rows)
            banner = f"%%MatrixMarket matrix coordinate real general\n{n} {n} {m}\n"
            files = [
                ("plain.txt", pairs, np.loadtxt),
                ("weighted.txt", triples, np.loadtxt),
                ("real.mtx", banner + triples, scipy.io.mmread),
            ]
            for name, text, peer in files:
                path = Path(folder, name)
                path.write_text(text)
                readers = partial(lapbtw.read, path, weights=True), partial(peer, path)
                ours, theirs = (min(timeit.repeat(read, number=1, repeat=2)) for read in readers)
                print_row(name, m, f"{ours:.2f}", peer.__name__, f"{theirs:.2f}")


if __name__ == "__main__":
    main()
