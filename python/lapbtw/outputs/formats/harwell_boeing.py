"""Graphs as Harwell-Boeing matrices: compressed columns in Fortran's fixed fields."""

from __future__ import annotations

import numpy as np

from lapbtw.problem.graph import Graph


def write_hb(graph: Graph) -> str:
    """Return the text of a file with the lower triangle."""
    starts = 1 + np.searchsorted(graph.edges[:, 0], np.arange(graph.n + 1))
    values = [f"{weight:.16E}" for weight in graph.weights.tolist()] if graph.weighted else []
    blocks = [
        _block(starts.tolist(), 8, 10),
        _block((graph.edges[:, 1] + 1).tolist(), 8, 10),
        _block(values, 3, 26),
    ]
    cards = [sum(map(len, blocks)), *map(len, blocks), 0]
    header = [
        f"{'Graph':<72}{'graph':<8}",
        "".join(f"{count:14}" for count in cards),
        f"{'RSA' if graph.weighted else 'PSA':<14}{graph.n:14}{graph.n:14}{graph.m:14}{0:14}",
        f"{'(8I10)':<16}{'(8I10)':<16}{'(3E26.16)' * graph.weighted}",
    ]
    return "".join(f"{line}\n" for lines in (header, *blocks) for line in lines)


def _block(items: list[str] | list[int], per_line: int, width: int) -> list[str]:
    rows = (items[at : at + per_line] for at in range(0, len(items), per_line))
    return ["".join(f"{item:>{width}}" for item in row) for row in rows]
