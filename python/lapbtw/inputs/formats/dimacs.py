"""DIMACS and PACE: ``p KIND n m``, then edges from 1, which in DIMACS begin with ``e`` or ``a``."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lapbtw.inputs.assemble import assemble_entries, negative_weight
from lapbtw.inputs.formats.glance import head
from lapbtw.inputs.formats.numbers import number, weight_array, whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source, blame_lines
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_PROBLEM = re.compile(r"p\s+([a-z]\S*)\s+(\d{1,30})\s+(\d{1,30})(\s.*)?", re.ASCII | re.IGNORECASE)
_VERTEX_LINES = ("n", "v", "d", "x")
"""The letters of ignored lines: weights and coordinates of vertices, and generators' parameters."""

_FORMULA = "a CNF formula, not a graph; give an edge list of the variables that share a clause"
_NO_GRAPHS = {
    "cnf": _FORMULA,
    "wcnf": _FORMULA,
    "hs": "a hypergraph; give an edge list of the vertices that share a set",
    "ocr": "more than a graph: a drawing with one side fixed; give its edges alone",
    "min": "more than a graph: arcs with bounds and costs; give an edge list with one weight",
}


def _statements(source: Source) -> Iterator[Line]:
    return source.lines(("#", "%", "c", "C"))


def announces(source: Source) -> bool:
    """Tell whether the first statement is a problem line."""
    first = next(_statements(head(source)), None)
    return first is not None and bool(_PROBLEM.fullmatch(first.text))


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. An edge that is listed in both directions counts once."""
    lines = _statements(source)
    header = next(lines, Line(1, "", 0))
    if not (problem := _PROBLEM.fullmatch(header.text)):
        raise header.unexpected("'p KIND n m'")
    if content := _NO_GRAPHS.get(problem[1].lower()):
        raise header.error(f"a 'p {problem[1]}' file holds {content}")
    n, m = int(problem[2]), int(problem[3])
    check_size(n, m, line=header.number)

    ends, weights, numbers = [], [], []
    width, has_vertex_lines = 0, False
    for line in lines:
        fields = line.text.lower().split()
        if fields[0] in _VERTEX_LINES:
            has_vertex_lines = True
            continue
        fields = fields[1:] if fields[0] in ("e", "a") else fields
        width = width or (3 if len(fields) == 3 else 2)
        if len(fields) != width:
            raise line.unexpected(f"an edge of {width} numbers")
        ends.append([whole(field, line.number, "vertex", 1, n) - 1 for field in fields[:2]])
        weights += [number(field, line.number) for field in fields[2:]]
        numbers.append(line.number)
        if weights and weights[-1] < 0 and not options.values:
            raise line.error(negative_weight(weights[-1]))
    _check_count(source, header, m, ends)

    notes = ["the lines that describe vertices are ignored"] if has_vertex_lines else []
    values = weight_array(weights) if options.keeps_weights(width == 3, notes) else None
    labels, arcs = range(1, n + 1), np.array(ends, dtype=np.int64).reshape(-1, 2)
    blame = blame_lines(numbers)
    if values is None and options.repeats:
        return options.edge_graph(labels, arcs, None, blame, notes)
    return Graph(*assemble_entries(labels, arcs, values, blame, notes, options.weighing))


def _check_count(source: Source, header: Line, m: int, ends: list[list[int]]) -> None:
    """Accept a count of lines, or of the edges that a file lists twice; both are published."""
    if len(ends) == m or len({(min(u, v), max(u, v)) for u, v in ends}) == m:
        return
    problem = "truncated" if len(ends) < m else "too many lines"
    raise source.error_at_end(
        f"{problem}: line {header.number} announces {m:,} edges, found {len(ends):,}"
    )
