"""Tables of text: CSV, TSV and plain edge lists, holding an edge list or a matrix."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.formats.delimited import edge_table, matrix_table, numbered
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.delimited.writers import write_csv, write_edges, write_matrix, write_tsv
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.problem.graph import Graph

__all__ = [
    "parse",
    "parse_edges",
    "parse_matrix",
    "write_csv",
    "write_edges",
    "write_matrix",
    "write_tsv",
]


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table of either kind."""
    if graph := numbered.parse(source, options):
        return graph
    sheet = Sheet.parse(source, options)
    if options.columns is None and (graph := matrix_table.parse_if_matrix(sheet, options)):
        return graph
    return edge_table.parse(sheet, options)


def parse_edges(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to list edges."""
    return numbered.parse(source, options) or edge_table.parse(
        Sheet.parse(source, options), options
    )


def parse_matrix(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to be a matrix."""
    graph = matrix_table.parse_if_matrix(
        Sheet.parse(source, options), replace(options, format="matrix")
    )
    if graph is None:
        raise source.error(
            "expected a square matrix, with the same labels on rows and columns or none"
        )
    return graph
