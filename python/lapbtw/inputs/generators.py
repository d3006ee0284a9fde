"""Families of graphs, for trying things out. Each gives its number of vertices and its edges."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import assemble_edges, numbered_pairs
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

Edges = tuple[int, NDArray[np.int64]]


def _pairs(n: int, u: NDArray[np.integer], v: NDArray[np.integer]) -> Edges:
    return n, np.column_stack((u.ravel(), v.ravel())).astype(np.int64)


def _path(_: Generator, n: int) -> Edges:
    check_size(n, n)
    return _pairs(n, np.arange(n - 1), np.arange(1, n))


def _cycle(_: Generator, n: int) -> Edges:
    check_size(n, n)
    return _pairs(n, np.arange(n), np.roll(np.arange(n), -1))


def _grid(_: Generator, rows: int, columns: int) -> Edges:
    check_size(rows * columns, 0)
    at = np.arange(rows * columns).reshape(rows, columns)
    return _pairs(at.size, np.append(at[:, :-1], at[:-1]), np.append(at[:, 1:], at[1:]))


def _hypercube(_: Generator, dimension: int) -> Edges:
    check_size(2 ** min(dimension, 64), dimension * 2 ** min(dimension, 64) // 2)
    v, bit = np.nonzero(np.arange(2**dimension)[:, None] >> np.arange(dimension) & 1)
    return _pairs(2**dimension, v ^ 1 << bit, v)


def _clique(_: Generator, n: int) -> Edges:
    check_size(n, math.comb(n, 2))
    return _pairs(n, *np.triu_indices(n, 1))


def _biclique(_: Generator, p: int, q: int) -> Edges:
    check_size(p + q, p * q)
    return _pairs(p + q, *np.meshgrid(np.arange(p), p + np.arange(q)))


def _tree(rng: Generator, n: int) -> Edges:
    """Hang each vertex on a random earlier one."""
    check_size(n, n)
    return _pairs(n, rng.integers(np.arange(1, n)), np.arange(1, n))


def _random(rng: Generator, n: int, m: int) -> Edges:
    check_size(n, m)
    if m > math.comb(n, 2):
        raise InputError(f"{n} vertices have room for only {math.comb(n, 2)} edges")
    return n, numbered_pairs(rng.choice(math.comb(n, 2), m, replace=False), n)


def _geometric(rng: Generator, n: int, degree: int) -> Edges:
    """Join the random points of a square that are so near as to give about this mean degree."""
    check_size(n, n * degree // 2)
    radius = math.sqrt(degree / (math.pi * max(n, 1)))
    x, y = np.sort(rng.random(n)), rng.random(n)
    found = [np.empty((0, 2), dtype=np.int64)]
    for shift in range(1, n):
        across, up = x[shift:] - x[:-shift], y[shift:] - y[:-shift]
        if across.min() > radius:
            break
        near = np.flatnonzero(across**2 + up**2 <= radius**2)
        found.append(np.column_stack((near, near + shift)))
    return n, np.concatenate(found)


FAMILIES: dict[str, tuple[Callable[..., Edges], tuple[str, ...]]] = {
    "path": (_path, ("N",)),
    "cycle": (_cycle, ("N",)),
    "grid": (_grid, ("ROWS", "COLUMNS")),
    "hypercube": (_hypercube, ("DIMENSION",)),
    "clique": (_clique, ("N",)),
    "biclique": (_biclique, ("P", "Q")),
    "tree": (_tree, ("N",)),
    "random": (_random, ("N", "M")),
    "geometric": (_geometric, ("N", "DEGREE")),
}


def generate(family: str, *sizes: int, seed: int = 0, shuffle: bool = False) -> Graph:
    """Return a member of `family`, with vertices numbered from 1, at random if `shuffle`."""
    make, names = FAMILIES[family]
    if len(sizes) != len(names) or min(*sizes, seed) < 0:
        raise InputError(f"expected '{family} {' '.join(names)}', with no size or seed below 0")
    rng = np.random.default_rng(seed)
    n, edges = make(rng, *sizes)
    edges = rng.permutation(n)[edges] if shuffle else edges
    return Graph(*assemble_edges(range(1, n + 1), edges, None, lambda _, cause: InputError(cause)))
