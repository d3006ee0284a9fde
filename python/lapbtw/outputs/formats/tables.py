"""Graphs as tables."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.inputs.table.cells import guarded
from lapbtw.outputs.formats.listing import check_labels, dense_rows, labelled_edges, spaced_text
from lapbtw.problem.graph import Graph

_COMMENT = re.compile(r"[#%](?![^\W_])")
"""A row that begins so is read as a comment. One that begins with a hashtag is not."""


def table_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    """Return rows as CSV, in which no text is taken for a formula."""
    text = io.StringIO()
    cells = ([guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(cells)
    return text.getvalue()


def write_csv(graph: Graph) -> str:
    """Return an edge table with commas."""
    return table_text(_edge_rows(graph))


def write_tsv(graph: Graph) -> str:
    """Return an edge table with tabs."""
    return table_text(_edge_rows(graph), "\t")


def write_edges(graph: Graph) -> str:
    """Return a plain edge list. Unless its labels are numbers, a comment names its columns."""
    check_labels(graph, r'[\s",;|{]|^[#%]', "a plain edge list", "; use csv")
    rows = _edge_rows(graph)
    is_numbered = graph.n and all(isinstance(label, int) for label in graph.labels)
    return spaced_text(rows[1:] if is_numbered else [("#", *rows[0]), *rows[1:]])


def write_matrix(graph: Graph) -> str:
    """Return a labelled matrix with commas."""
    names = _names(graph)
    _check_first_cells(name for name in names if name != "#")
    rows = ([name, *row] for name, row in zip(names, dense_rows(graph), strict=True))
    return table_text([["", *names], *rows])


def _edge_rows(graph: Graph) -> list[Sequence[object]]:
    """Return the header and the edges. An isolated vertex gets a loop, which keeps it alive."""
    names = _names(graph)
    isolated = np.flatnonzero(np.bincount(graph.edges.ravel(), minlength=graph.n) == 0)
    rows = [
        ("source", "target", "weight"),
        *((v, u, w) if _COMMENT.match(u) else (u, v, w) for u, v, w in labelled_edges(graph)),
        *((names[v], names[v], 0) for v in isolated),
    ]
    _check_first_cells(row[0] for row in rows)
    return [row[: 2 + graph.weighted] for row in rows]


def _check_first_cells(labels: Iterable[str]) -> None:
    if odd := next(filter(_COMMENT.match, labels), None):
        raise InputError(f"a table cannot hold the label {quote(odd)} in front; use graphml")


def _names(graph: Graph) -> list[str]:
    # A reader trims each cell, and changes its line ends.
    check_labels(graph, r"\A\Z|\s\Z|\r", "a table", "; use graphml")
    return list(map(str, graph.labels))
