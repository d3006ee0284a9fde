"""Excel and OpenDocument workbooks. Each sheet is a table, and so a graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from lapbtw.inputs.formats.delimited import graph_of
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield, for each sheet that is visible and not empty, a function that makes its graph."""
    from lapbtw.inputs.sheet.workbook import Workbook

    def graph(name: str) -> Graph:
        return graph_of(Sheet.of(*workbook.rows(name)), options)

    if not source.is_binary:
        # Many programs export a text and call it .xls.
        yield lambda: graph_of(Sheet.parse(source, options), options)
        return
    workbook = Workbook.open(source)
    for name in workbook.sheets:
        yield partial(graph, name)
