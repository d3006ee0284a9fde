"""Graphs in the formats that have no labels, and number the vertices in their order."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate

from lapbtw.errors import InputError
from lapbtw.outputs.formats.listing import dense_rows, edge_lines, neighbour_lists, spaced_text
from lapbtw.problem.graph import Graph


def write_lap(graph: Graph) -> str:
    """Return the text of a ``.lap`` file."""
    return f"{graph.n} {graph.m}\n{edge_lines(graph)}"


def write_rnd(graph: Graph) -> str:
    """Return the text of a titled edge list."""
    return f"Problem name: graph\n{graph.n} {graph.n} {graph.m}\n{edge_lines(graph)}"


def write_dimacs(graph: Graph) -> str:
    """Return the text of a DIMACS file."""
    return f"p edge {graph.n} {graph.m}\n{edge_lines(graph, 'e ')}"


def write_pace(graph: Graph) -> str:
    """Return the text of a PACE file."""
    return f"p tw {graph.n} {graph.m}\n{edge_lines(graph)}"


def write_metis(graph: Graph) -> str:
    """Return the text of a METIS file."""
    if graph.weights.dtype.kind != "i":
        raise InputError("metis files take only integer weights")
    entry = "{} {}" if graph.weighted else "{}"
    rows = (" ".join(entry.format(v + 1, w) for v, w in row) for row in neighbour_lists(graph))
    return "".join(f"{row}\n" for row in [f"{graph.n} {graph.m}{' 1' * graph.weighted}", *rows])


def write_gra(graph: Graph) -> str:
    """Return the text of a ``.gra`` file."""
    lists = neighbour_lists(graph)
    degrees = list(map(len, lists))
    heads = [v for neighbours in lists for v, _ in neighbours]
    offsets = accumulate(degrees, initial=0)
    return spaced_text([[graph.n], [graph.m], degrees, [*heads, -1], offsets])


def write_srflp(graph: Graph) -> str:
    """Return the text of a single-row facility layout, with the lengths."""
    lengths = [1] * graph.n if graph.lengths is None else graph.lengths.tolist()
    return spaced_text([[graph.n], lengths, *dense_rows(graph)])


def write_mtx(graph: Graph) -> str:
    """Return the text of a Matrix Market file with the lower triangle."""
    numbers = "integer" if graph.weights.dtype.kind == "i" else "real"
    field = numbers if graph.weighted else "pattern"
    entries = edge_lines(replace(graph, edges=graph.edges[:, ::-1]))
    banner = f"%%MatrixMarket matrix coordinate {field} symmetric"
    return f"{banner}\n{graph.n} {graph.n} {graph.m}\n{entries}"
