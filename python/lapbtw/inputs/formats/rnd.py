"""Titled edge lists: a title, ``n n m``, then ``m`` edges numbered from 1."""

from __future__ import annotations

import re
from itertools import islice

from lapbtw.inputs.formats import lap
from lapbtw.inputs.formats.number_lines import parse_counts
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_COUNTS = re.compile(r"(\d+)\s+\1\s+\d+")


def resembles(source: Source) -> bool:
    """Tell whether a title is followed by ``n n m`` and a pair."""
    lines = [line.text for line in islice(source.lines(), 3)]
    if len(lines) < 3 or re.fullmatch(r"[\d\s.]+", lines[0]):
        return False
    return bool(_COUNTS.fullmatch(lines[1])) and len(lines[2].split()) == 2


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. The title may be missing."""
    lines = list(islice(source.lines(), 2))
    if not lines:
        raise source.error_at_end("the file is empty; expected a title and the counts 'n n m'")
    header = lines[0] if _COUNTS.fullmatch(lines[0].text) else lines[-1]
    n, columns, m = parse_counts(header, ("n", "n", "m"))
    if n != columns:
        raise header.error(f"the two vertex counts differ: {n} and {columns}")
    return lap.parse_edges(source, header, n, m, options)
