"""Time the PQ-tree on shuffled consecutive-ones matrices of growing size, and print a table.

Linear time shows as a last column that stays about level for each shape. It rises somewhat once
the tree outgrows the processor's cache.
"""

from __future__ import annotations

import argparse
import sys
import time

import numpy as np
from run import print_header, print_row

from lapbtw._core import PQTree

SIZES = (1_000, 3_000, 10_000, 30_000, 100_000)
REPEATS = 5  # The fastest run counts, since other load only ever adds time.

# The start and the length of each row, in the hidden order of the columns.
Intervals = tuple[np.ndarray, np.ndarray]


def short_intervals(columns: int, rng: np.random.Generator) -> Intervals:
    """Return rows that overlap at random, which mixes all the PQ-tree's templates."""
    lengths = rng.integers(2, 20, size=columns)
    return rng.integers(0, columns - lengths + 1), lengths


def chain_of_pairs(columns: int, _rng: np.random.Generator) -> Intervals:
    """Return rows of two neighbouring columns, which merge ever longer Q-nodes."""
    return np.arange(columns - 1), np.full(columns - 1, 2)


def laminar_blocks(columns: int, _rng: np.random.Generator) -> Intervals:
    """Nest blocks of 2, 4, 8, ... columns, which gives a binary tree of P-nodes."""
    sizes = [1 << level for level in range(1, columns.bit_length())]
    blocks = np.array([(k * size, size) for size in sizes for k in range(columns // size)])
    return blocks[:, 0], blocks[:, 1]


def shuffled_matrix(
    columns: int, intervals: Intervals, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Give the offsets and entries of a CSR matrix, with rows and columns in random order."""
    starts, lengths = rng.permutation(np.column_stack(intervals)).T
    offsets = np.concatenate([[0], np.cumsum(lengths)])
    places = np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)
    return offsets.astype(np.uint32), rng.permutation(columns)[places].astype(np.uint32)


def seconds_to_order(columns: int, offsets: np.ndarray, entries: np.ndarray) -> float:
    """Time one run from the matrix to an order, and check that order."""
    start = time.perf_counter()
    order = PQTree(columns, offsets, entries).order()
    seconds = time.perf_counter() - start
    if order is None:
        sys.exit("INVALID: a consecutive-ones matrix was refused")
    places, firsts = np.argsort(order)[entries], offsets[:-1].astype(np.intp)
    spans = np.maximum.reduceat(places, firsts) - np.minimum.reduceat(places, firsts) + 1
    if not np.array_equal(spans, np.diff(offsets)):
        sys.exit("INVALID: a row is not consecutive in the order")
    return seconds


def main() -> None:
    """Run the benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    rng = np.random.default_rng(parser.parse_args().seed)

    shapes = {"intervals": short_intervals, "pairs": chain_of_pairs, "laminar": laminar_blocks}
    print_header("shape", "columns", "rows", "entries", "ms", "ns/entry")
    for name, shape in shapes.items():
        for columns in SIZES:
            offsets, entries = shuffled_matrix(columns, shape(columns, rng), rng)
            seconds = min(seconds_to_order(columns, offsets, entries) for _ in range(REPEATS))
            timings = f"{1e3 * seconds:.2f}", f"{1e9 * seconds / len(entries):.0f}"
            print_row(name, columns, len(offsets) - 1, len(entries), *timings)


if __name__ == "__main__":
    main()
