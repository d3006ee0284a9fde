"""Graphs as Harwell-Boeing matrices: compressed columns in Fortran's fixed fields."""

from __future__ import annotations

import numpy as np

from lapbtw.problem.graph import Graph


def write_hb(graph: Graph) -> str:
    """Return the text of a file with both triangles and with values, as SciPy requires."""
    columns, rows = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    order = np.lexsort((rows, columns))
    starts = 1 + np.searchsorted(columns[order], np.arange(graph.n + 1))
    values = [f"{weight:.16E}" for weight in np.tile(graph.weights, 2)[order].tolist()]
    blocks = [
        _block(starts.tolist(), 8, 10),
        _block((rows[order] + 1).tolist(), 8, 10),
        _block(values, 3, 26),
    ]
    cards = [sum(map(len, blocks)), *map(len, blocks), 0]
    header = [
        f"{'Graph':<72}{'graph':<8}",
        "".join(f"{count:14}" for count in cards),
        f"{'RUA':<14}{graph.n:14}{graph.n:14}{2 * graph.m:14}{0:14}",
        f"{'(8I10)':<16}{'(8I10)':<16}{'(3E26.16)':<20}",
    ]
    return "".join(f"{line}\n" for lines in (header, *blocks) for line in lines)


def _block(items: list[str] | list[int], per_line: int, width: int) -> list[str]:
    rows = (items[at : at + per_line] for at in range(0, len(items), per_line))
    return ["".join(f"{item:>{width}}" for item in row) for row in rows]
