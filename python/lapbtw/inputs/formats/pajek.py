"""Pajek networks: ``*Vertices``, then sections of edges, arcs, lists or a matrix."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

from lapbtw.errors import quote
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.numbers import NUMBER, number, whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|([^\s"]\S*))?(\s.*)?')
_TIMES = re.compile(r'\s\[[\d\s,*-]*\](?=[^"]*(?:"[^"]*"[^"]*)?$)')
"""When a vertex or an edge is present, such as ``[1-3,7-*]``; but not within a label."""
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
"""A project file may have these between its networks, each with a ``*Vertices`` of its own."""

Section = tuple[Line, list[Line]]


def announces(source: Source) -> bool:
    """Tell whether the first statement begins a network."""
    first = next(source.lines(("%",)), None)
    return first is not None and first.text.lower().startswith(("*vertices", "*network"))


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each network."""
    sections: list[Section] = []
    for line in source.lines(("%",)):
        if line.text.startswith("*"):
            sections.append((line, []))
        elif sections:
            sections[-1][1].append(line)
        else:
            raise line.unexpected("'*Vertices n'")
    networks: list[list[Section]] = []
    previous = ""
    for section in sections:
        keyword = section[0].text.split()[0].lower()
        if keyword == "*vertices" and previous not in _OTHER_OBJECTS:
            networks.append([section])
        elif keyword not in ("*vertices", "*network", *_OTHER_OBJECTS):
            if not networks:
                raise section[0].error("expected '*Vertices n' first")
            networks[-1].append(section)
        previous = keyword
    return (partial(_network, network, options) for network in networks)


def _network(sections: list[Section], options: ReadOptions) -> Graph:
    (header, vertex_lines), *links = sections
    counts = [whole(count, header.number, "the count") for count in header.text.split()[1:3]]
    if not counts:
        raise header.error("expected '*Vertices n'")
    n, builder = counts[0], Builder(default=1, numbered=counts[0])
    check_size(n, 0, line=header.number)
    names: dict[int, str | None] = {}
    for line in vertex_lines:
        if not (match := _VERTEX.fullmatch(_TIMES.sub("", line.text))):
            raise line.unexpected("a vertex and its label")
        names[whole(match[1], line.number, "vertex", 1, n)] = match[2] or match[3]
    if 0 < len(vertex_lines) < n and not links:
        raise vertex_lines[-1].error(f"truncated: {n} vertices are announced")

    for title, lines in links:
        keyword = title.text.split()[0].lower()
        if keyword == "*matrix":
            _matrix(builder, title, lines, counts, has_zeros=options.values == "distances")
        elif keyword in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
            for line in lines:
                _edges(builder, line, is_list=keyword.endswith("list"))
        else:
            raise title.error(f"unknown section {quote(title.text)}")
    if any(_TIMES.search(line.text) for _, lines in sections for line in lines):
        builder.notes.append("time intervals are ignored: the edges of all times count")
    return builder.graph(options, [names[vertex] for vertex in sorted(names)])


def _edges(builder: Builder, line: Line, *, is_list: bool) -> None:
    tail, *rest = re.sub(r"^\d+:\s*(?=\S)", "", _TIMES.sub("", line.text)).split()
    if not (rest or is_list):
        raise line.unexpected("an edge")
    # After the weight, or in its place, come drawing options, which begin with a letter.
    has_weight = (
        not is_list and len(rest) > 1 and (NUMBER.fullmatch(rest[1]) or not rest[1].isalpha())
    )
    values = {"weight": rest[1]} if has_weight else {}
    for head in rest if is_list else rest[:1]:
        builder.connect(tail, head, values, line.number)


def _matrix(
    builder: Builder, title: Line, lines: list[Line], counts: list[int], *, has_zeros: bool
) -> None:
    """Add the entries as arcs. In a two-mode network, rows and columns are different vertices."""
    rows, offset = (counts[1], counts[1]) if len(counts) == 2 else (counts[0], 0)
    columns = counts[0] - offset
    cells = [
        (number(cell, line.number), line.number) for line in lines for cell in line.text.split()
    ]
    if len(cells) != rows * columns:
        raise title.error(f"expected a matrix of {rows} by {columns}, found {len(cells)} numbers")
    is_pattern = not has_zeros and all(value in (0, 1) for value, _ in cells)
    for place, (value, line) in enumerate(cells):
        row, column = divmod(place, columns)
        # A symmetric pair is one edge, as in any other matrix.
        is_mirror = not offset and column < row and cells[column * columns + row][0] == value
        if (value or (has_zeros and row != offset + column)) and not is_mirror:
            values = {} if is_pattern else {"weight": str(value)}
            builder.connect(str(row + 1), str(offset + column + 1), values, line)
