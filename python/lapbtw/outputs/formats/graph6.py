"""Graphs in McKay's graph6 and sparse6, which pack six bits into a character."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.problem.graph import Graph

_ZERO = ord("?")
"""The character that stands for six bits of 0."""


def write_graph6(graph: Graph) -> str:
    """Return a line of graph6."""
    if graph.n > 20_000:
        raise InputError(f"{graph.n:,} vertices are too many for graph6; use sparse6")
    u, v = graph.edges.astype(np.int64).T
    bits = np.zeros(graph.n * (graph.n - 1) // 2, dtype=np.uint8)
    bits[v * (v - 1) // 2 + u] = 1
    return f"{_size(graph.n)}{_characters(np.pad(bits, (0, -len(bits) % 6)))}\n"


def write_sparse6(graph: Graph) -> str:
    """Return a line of sparse6."""
    width = max(1, (graph.n - 1).bit_length())
    current, items = 0, []
    for v, u in sorted(graph.edges[:, ::-1].tolist()):
        if v > current + 1:
            items.append(f"1{v:0{width}b}")
        items.append(f"{int(v == current + 1)}{u:0{width}b}")
        current = v
    bits = "".join(items)
    # Padding with ones alone would read as a loop at the last vertex.
    if graph.n == 1 << width and current == graph.n - 2 and -len(bits) % 6 > width:
        bits += "0"
    bits += "1" * (-len(bits) % 6)
    return f":{_size(graph.n)}{_characters(np.frombuffer(bits.encode(), np.uint8) & 1)}\n"


def _size(n: int) -> str:
    prefix, digits = ("", 1) if n < 63 else ("~", 3) if n < 258_048 else ("~~", 6)
    return prefix + "".join(chr(_ZERO + (n >> 6 * place & 63)) for place in reversed(range(digits)))


def _characters(bits: NDArray[np.integer]) -> str:
    return ((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + _ZERO).tobytes().decode()
