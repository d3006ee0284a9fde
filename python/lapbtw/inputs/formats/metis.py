"""METIS graphs: ``n m [flags [ncon]]``, then a line of neighbours for each vertex, from 1."""

from __future__ import annotations

import re
from itertools import dropwhile, islice

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.inputs.assemble import assemble_adjacency
from lapbtw.inputs.formats.glance import doubt, head, is_short
from lapbtw.inputs.formats.numbers import number, weight_array, whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source, blame_lines
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_HEADER = re.compile(r"(\d{1,30})\s+(\d{1,30})(?:\s+([01]{1,3})(?:\s+(\d{1,9}))?)?", re.ASCII)


def resembles(source: Source) -> bool:
    """Tell whether the file reads as METIS, whose redundancy makes chance unlikely."""
    header, *rows = [line.text for line in head(source).lines(("%",))] or [""]
    if not (rows and (counts := _HEADER.fullmatch(header))):
        return False
    n, m, widths = int(counts[1]), int(counts[2]), {len(row.split()) for row in rows}
    # A long edge list is not parsed to its end, unless its first line counts a regular graph.
    if widths in ({2}, {3}) and not (is_short(source) or counts[3] or n * min(widths) == 2 * m):
        return False
    try:
        graph = parse(source, ReadOptions())
    except InputError:
        return False
    if widths != {len(header.split())}:
        return True
    if graph.m == m > 0:
        raise doubt("a METIS graph", "metis")
    return False


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. Sizes and weights of vertices play no part in the problem."""
    lines = dropwhile(lambda line: not line.text, source.lines(("%",), blank=True))
    header = next(lines, Line(1, "", 0))
    if not (counts := _HEADER.fullmatch(header.text)):
        found = quote(header.text) if header.text else "nothing"
        raise header.error(f"expected 'n m [flags [ncon]]', found {found}")
    n, m = int(counts[1]), int(counts[2])
    check_size(n, m, line=header.number)
    has_size, has_vertex_weights, has_weights = (flag == "1" for flag in (counts[3] or "").zfill(3))
    skipped = has_size + has_vertex_weights * max(1, int(counts[4] or 1))

    arcs, weights, numbers = [], [], []
    listed = 0
    for listed, line in enumerate(islice(lines, n), start=1):
        fields = line.text.split()[skipped:]
        if has_weights and len(fields) % 2:
            raise line.error("a neighbour has no weight")
        others = fields[:: 1 + has_weights]
        arcs += [(listed - 1, whole(v, line.number, "vertex", 1, n) - 1) for v in others]
        weights += [number(field, line.number) for field in fields[1::2] if has_weights]
        numbers += [line.number] * len(others)
    if extra := next((line for line in lines if line.text), None):
        raise extra.error(f"too many lines: line {header.number} announces {n} vertices")
    # Editors strip the blank lines of isolated vertices at the end, so only the arcs are counted.
    if len(arcs) != 2 * m:
        problem = "truncated" if listed < n else "miscounted"
        raise source.error_at_end(
            f"{problem}: {m:,} edges need {2 * m:,} neighbours, found {len(arcs):,}"
        )

    notes = ["the sizes and weights of vertices are ignored"] if skipped else []
    values = weight_array(weights) if options.keeps_weights(has_weights, notes) else None
    ends = np.array(arcs, dtype=np.int64).reshape(-1, 2)
    blame = blame_lines(numbers)
    return Graph(*assemble_adjacency(range(1, n + 1), ends, values, blame, notes, options.weighing))
