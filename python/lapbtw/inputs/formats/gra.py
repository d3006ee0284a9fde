"""Petit's ``.gra``: n, m, the degrees, all adjacency lists from 0, then -1 and the offsets."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from lapbtw.errors import quote
from lapbtw.inputs.assemble import assemble_adjacency
from lapbtw.inputs.formats.numbers import Fields
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, blame_lines
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_SKIPPED = ("opt", "#", "%")
"""How ignored lines begin: comments, and the optimum that some files give first."""


def resembles(source: Source) -> bool:
    """Tell whether the file begins with two counts, each alone on its line."""
    lines = source.lines(_SKIPPED)
    starts = [next(lines, None), next(lines, None)]
    return all(line and line.text.isdigit() for line in starts) and b"-1" in source.data


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`."""
    fields = Fields(source.lines(_SKIPPED))
    n, m = fields.whole("the number of vertices"), fields.whole("the number of edges")
    check_size(n, m, source.name, fields.line)
    degrees = [fields.whole("the degree", 0, 2 * m) for _ in range(n)]
    if sum(degrees) != 2 * m:
        raise source.error(f"the degrees sum to {sum(degrees)}, not to twice {m}", fields.line)
    heads = [fields.whole("the neighbour", 0, n - 1) for _ in range(2 * m)]
    blame = blame_lines([fields.line] * len(heads))
    if (end := fields.take("-1")) != "-1":
        raise source.error(f"expected -1 after the neighbours, found {quote(end)}", fields.line)
    # Some files omit the offsets, or their last.
    offsets = fields.rest()
    if offsets != [str(offset) for offset in accumulate(degrees, initial=0)][: len(offsets)]:
        raise source.error_at_end("the offsets do not match the degrees")

    notes: list[str] = []
    options.keeps_weights(False, notes)
    arcs = np.column_stack((np.repeat(np.arange(n), degrees), heads)).astype(np.int64)
    return Graph(*assemble_adjacency(range(n), arcs, None, blame, notes, options.weighing))
