"""Routings: products with a volume and a route each, in a text or on the sheets of a workbook."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from lapbtw.errors import InputError
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.routings import routing_table
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.sheet.splitting import DELIMITERS
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.route_columns import heads_routes, is_heading
from lapbtw.inputs.table.route_table import graph_of_route_table
from lapbtw.inputs.table.route_text import count_stops
from lapbtw.problem.graph import Graph

_NUMBER = r"\d[\d.,]*"
_STOP_FIRST = r"[^\s>→=-].*"
_LINE_SHAPES = (
    re.compile(rf"(?:(\S+?):?\s+)?({_NUMBER})\s+({_STOP_FIRST})"),
    re.compile(rf"(?:(\S+):\s+)?(.*[^\s>→,;-])\s+({_NUMBER})"),
    re.compile(r"(\S+):\s+(.*)"),
)
"""Lines without a delimiter: ``P1 40 A > B``, the call trace ``a;b 40``, and ``P1: A > B``."""


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield a function that makes the graph of the text, or one for each sheet of a workbook."""

    def graph(make_sheet: Callable[[], Sheet]) -> Graph:
        return graph_of_route_table(routing_table(make_sheet(), options), options)

    if not source.is_binary:
        yield partial(graph, partial(_text_sheet, source, options))
        return
    from lapbtw.inputs.sheet.workbook import Workbook

    workbook = Workbook.open(source)
    for name in workbook.sheets:
        yield partial(graph, partial(Sheet.of, *workbook.rows(name)))


def _text_sheet(source: Source, options: ReadOptions) -> Sheet:
    """Split a text into cells, and keep whole the routes that have spaces or semicolons."""
    sheet = Sheet.parse(source, options)
    if options.delimiter:
        return sheet
    # The marks within the routes may outnumber the delimiters, but a header has only the latter.
    headed = [each for each in _splittings(source, options) if _is_header(each.rows[0])]
    if headed and not _is_header(sheet.rows[0]):
        return headed[0]
    lines = list(source.lines(COMMENTS))
    texts = [line.text for line in lines]
    is_traces = sheet.delimiter == ";" and all(re.fullmatch(r"\S+ \d+", text) for text in texts)
    if not is_traces and (sheet.delimiter or all(count_stops(text) == 1 for text in texts)):
        return sheet
    return Sheet.of(zip((line.number for line in lines), _cells(texts), strict=True), "\t")


def _splittings(source: Source, options: ReadOptions) -> Iterator[Sheet]:
    first = next(source.lines(COMMENTS), None)
    for delimiter in DELIMITERS:
        if first and delimiter in first.text:
            with suppress(InputError):
                yield Sheet.parse(source, replace(options, delimiter=delimiter))


def _is_header(row: list[str]) -> bool:
    return sum(map(is_heading, row)) > 1


def _cells(lines: list[str]) -> list[list[str]]:
    """Return the cells of lines in which spaces separate the columns, and may be in a route too."""
    names = lines[0].split()
    routes = [at for at, name in enumerate(names) if heads_routes(name)]
    if routes and count_stops(lines[0]) == 1:
        left, right = routes[0], len(names) - routes[0] - 1
        rows = [line.split() for line in lines]
        ends = [max(left + 1, len(row) - right) for row in rows]
        return [
            [*row[:left], " ".join(row[left:end]), *row[end:]]
            for row, end in zip(rows, ends, strict=True)
        ]
    for shape in _LINE_SHAPES:
        found = [match for line in lines if (match := shape.fullmatch(line))]
        # In "bay 1 > bay 2", the last number is a part of a name.
        is_named = shape is _LINE_SHAPES[1] and any(re.search(r" \d+ *[->→]", t) for t in lines)
        if len(found) == len(lines) and not is_named:
            return [list(match.groups("")) for match in found]
    return [[line] for line in lines]
