"""Adjacency lists: a vertex and its neighbours, in any of the usual notations."""

from __future__ import annotations

from lapbtw.inputs.formats.adjacency.rows import read_rows
from lapbtw.inputs.formats.adjacency.shape import announces, resembles
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

__all__ = ["announces", "parse", "resembles"]


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. An edge that is listed at both its ends counts once."""
    builder = Builder(both_ends=True)
    builder.notes.append("read as adjacency lists: a vertex, then its neighbours")
    if not (rows := read_rows(source, options.delimiter, builder.notes)):
        raise source.error_at_end("the file is empty; expected a vertex and its neighbours")
    builder.mention(*(row.vertex for row in rows))
    for row in rows:
        for name, attributes in row.neighbours:
            builder.mention(name)
            builder.connect(row.vertex, name, attributes, row.line)
    return builder.graph(options)
