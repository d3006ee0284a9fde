"""Single-row facility layout: n, the n lengths, then an n by n matrix of weights."""

from __future__ import annotations

import re
from itertools import islice

import numpy as np

from lapbtw.errors import InputError
from lapbtw.formats.listing import dense_rows
from lapbtw.formats.number_lines import COMMENTS
from lapbtw.formats.numbers import Fields, number, weight_array
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.problem.assemble import assemble_entries
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size


def resembles(source: Source) -> bool:
    """Tell whether a lone count is followed by a line of that many fields."""
    rows = [re.findall(r"[^\s,]+", line.text) for line in islice(source.lines(COMMENTS), 2)]
    # A length of 0 is more likely the corner of a matrix without lengths.
    return len(rows) == 2 and rows[0] == [str(len(rows[1]))] and rows[1][:1] != ["0"]


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`, whose facilities must all have one length."""
    fields = Fields(source.lines(COMMENTS))
    n = fields.whole("the number of facilities")
    check_size(n, n * n, source.name, fields.line)
    lengths = {number(fields.take("a length"), fields.line, "a length") for _ in range(n)}
    if len(lengths) > 1:
        cause = f"the facilities have unequal lengths, from {min(lengths)} to {max(lengths)}"
        raise source.error(f"{cause}; only equal ones make a linear arrangement", fields.line)

    entries = []
    for place in range(n * n):
        if weight := number(fields.take("a weight"), fields.line):
            if weight < 0:
                raise source.error(f"the weight {weight} is negative", fields.line)
            entries.append((divmod(place, n), weight, fields.line))
    if fields.rest():
        raise source.error_at_end(f"too many numbers for {n} facilities")

    def blame(index: int, cause: str) -> InputError:
        return source.error(cause, entries[index][2])

    notes = [f"costs are in units of the length {length}" for length in lengths - {1}]
    is_weighted = options.keeps_weights(True, notes)
    places = np.array([entry[0] for entry in entries], dtype=np.int64).reshape(-1, 2)
    weights = weight_array([entry[1] for entry in entries]) if is_weighted else None
    return Graph(*assemble_entries(range(1, n + 1), places, weights, blame, notes))


def write(graph: Graph) -> str:
    """Return the text of the file."""
    rows: list[list[float]] = [[graph.n], [1] * graph.n, *dense_rows(graph)]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)
