"""The quick way through a long edge list of plain numbers. It gives way at any doubt."""

from __future__ import annotations

import re
from itertools import takewhile
from typing import NamedTuple

from lapbtw.errors import InputError
from lapbtw.inputs.formats.number_lines import Numbers, check_line_count, load
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.edge_list import first_rows
from lapbtw.inputs.sheet.header import find_header
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.edge_table import edge_columns
from lapbtw.inputs.table.features import suspect_edges
from lapbtw.inputs.table.labels import renumbered
from lapbtw.problem.decimals import FLOAT_INTEGER_END
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

HEAD_BYTES = 20_000
"""The layout is judged by this much. A shorter file is quick enough the ordinary way."""

MAX_LINE_BYTES = 400
"""Lines that are longer on average hold more than an edge."""

_DELIMITERS = (None, " ", "\t", ",", ";", "|")


class _Layout(NamedTuple):
    """An edge table whose columns are source, target and perhaps weight."""

    first_line: int
    delimiter: str | None
    width: int
    notes: list[str]


def parse(source: Source, options: ReadOptions) -> Graph | None:
    """Return the graph, or None if the ordinary reader must have a look."""
    if len(source.data) <= HEAD_BYTES or source.is_binary:
        return None
    check_line_count(source)
    head = Source(source.name, source.data[: source.data.rfind(b"\n", 0, HEAD_BYTES) + 1])
    has_short_lines = 0 < len(head.data) <= MAX_LINE_BYTES * head.data.count(b"\n")
    layout = _plain_layout(head, options) if has_short_lines else None
    if layout is None or layout.delimiter not in _DELIMITERS:
        return None
    *above, first = takewhile(lambda line: line.number <= layout.first_line, head.lines())
    if any(_are_counts(line.text, layout.width) for line in above):
        return None
    start = first.offset
    # Where the decimal mark may be a comma, a point may mark thousands.
    if (options.decimal == "," or layout.delimiter == ";") and source.data.find(b".", start) >= 0:
        return None
    numbers = load(source.data, start, 2, layout.width - 2, layout.delimiter, plain=True)
    if numbers is None or _is_doubtful(numbers, source):
        return None

    check_size(0, len(numbers.ids))
    labels, ends = renumbered(numbers.ids)
    notes = list(layout.notes)
    weights = numbers.values[:, 0] if options.keeps_weights(layout.width == 3, notes) else None
    try:
        return options.edge_graph(labels, ends, weights, lambda _, cause: InputError(cause), notes)
    except InputError:
        return None  # The ordinary reader knows the line to blame.


def _plain_layout(head: Source, options: ReadOptions) -> _Layout | None:
    """Judge a long table by its `head`. None means that only the whole can tell."""
    try:
        sheet = Sheet.parse(head, options)
        header = find_header(sheet, options)
        table = first_rows(sheet, header, options)
        columns = edge_columns(table, options)
    except InputError:
        return None
    if columns.used != list(range(columns.width)) or header.start == len(sheet.rows):
        return None
    if not options.says_edges and suspect_edges(table):
        return None
    notes = [*sheet.notes, *header.notes, *columns.notes]
    return _Layout(sheet.lines[header.start], sheet.delimiter, columns.width, notes)


def _are_counts(text: str, width: int) -> bool:
    """Tell whether a line above the edges has counts, which only the whole table can confirm."""
    cells = re.findall(r"[^\s,;|]+", text)
    return len(cells) not in (1, width) and all(map(str.isdecimal, cells))


def _is_doubtful(numbers: Numbers, source: Source) -> bool:
    ids, weights, float_ids = numbers
    may_count_the_rest = ids[0, 1] == len(ids) - 1
    # Among plain integers, 2.000 may be two thousand.
    may_be_thousands = 0 < float_ids < ids.size and b".000" in source.data
    loses_digits = max(weights.max(initial=0), -weights.min(initial=0)) >= FLOAT_INTEGER_END
    may_be_end_mark = ids[-1, 0] == ids[-1, 1] <= 0
    # In the adjacency lists of a cycle, each vertex is twice a neighbour.
    may_be_lists = weights.size > 0 and 2 * ids[:, 0].sum() - ids[:, 1].sum() == weights.sum()
    doubts = (may_count_the_rest, may_be_thousands, loses_digits, may_be_end_mark, may_be_lists)
    return any(doubts)
