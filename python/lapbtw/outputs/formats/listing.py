"""A graph's edges in the shapes that writers need."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.problem.graph import Graph

MAX_DENSE_VERTICES = 5000
"""The most rows of a matrix that is written in full, which then has 25 million cells."""


def check_labels(graph: Graph, unfit: str, holder: str, remedy: str = "") -> None:
    """Refuse a label in which the pattern `unfit` is found, since the `holder` cannot hold it."""
    if odd := list(filter(re.compile(unfit).search, map(str, graph.labels))):
        raise InputError(f"{holder} cannot hold the label {quote(odd[0])}{remedy}")


def spaced_text(rows: Iterable[Iterable[object]]) -> str:
    """Return a line for each row, with spaces between its items."""
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def edge_lines(graph: Graph, prefix: str = "") -> str:
    """Return ``u v`` or ``u v weight`` for each edge, with vertices numbered from 1."""
    lines = [f"{prefix}{u} {v}" for u, v in (graph.edges + 1).tolist()]
    if graph.weighted:
        lines = [f"{line} {w}" for line, w in zip(lines, graph.weights.tolist(), strict=True)]
    return "".join(f"{line}\n" for line in lines)


def neighbour_lists(graph: Graph) -> list[list[tuple[int, float]]]:
    """Return for each vertex its neighbours' indices, ascending, with the edges' weights."""
    lists: list[list[tuple[int, float]]] = [[] for _ in range(graph.n)]
    for (u, v), weight in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True):
        lists[u].append((v, weight))
        lists[v].append((u, weight))
    return lists


def dense_rows(graph: Graph) -> list[list[float]]:
    """Return the symmetric matrix of weights."""
    if graph.n > MAX_DENSE_VERTICES:
        raise InputError(f"{graph.n:,} vertices are too many to write as a dense matrix")
    if not graph.weights.all():
        raise InputError("a dense matrix cannot hold edges of weight 0")
    matrix = np.zeros((graph.n, graph.n), dtype=graph.weights.dtype)
    u, v = graph.edges.T
    matrix[u, v] = matrix[v, u] = graph.weights
    rows: list[list[float]] = matrix.tolist()
    return rows


def labelled_edges(graph: Graph) -> list[tuple[str, str, float | None]]:
    """Return the edges with their ends' labels as text, and their weights if there are any."""
    names = list(map(str, graph.labels))
    weights = graph.weights.tolist() if graph.weighted else [None] * graph.m
    return [
        (names[u], names[v], w) for (u, v), w in zip(graph.edges.tolist(), weights, strict=True)
    ]
