"""Tables of text: CSV, TSV and plain edge lists, holding an edge list or a matrix."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet import numbered
from lapbtw.inputs.sheet.readings import graph_of, sheet_of
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table of either kind."""
    quick = None if options.format == "matrix" else numbered.parse(source, options)
    return quick or graph_of(sheet_of(source, options), options)


def parse_edges(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to list edges."""
    return parse(source, replace(options, format="edges"))


def parse_matrix(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to be a matrix."""
    return parse(source, replace(options, format="matrix"))
