"""Single-row facility layout: n, the n lengths, then an n by n matrix of weights."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import assemble_entries, negative_weight
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.formats.numbers import NUMBER, Fields, number, weight_array
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, blame_lines
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import checked_lengths, with_lengths
from lapbtw.problem.limits import check_size
from lapbtw.problem.notes import Note, NoteKind


def resembles(source: Source) -> bool:
    """Tell whether a lone count is followed by a line of that many fields, or by n + n² in all."""
    rows = (re.findall(r"[^\s,]+", line.text) for line in source.lines(COMMENTS))
    count, first = next(rows, []), next(rows, ["0"])
    # A length of 0 is more likely the corner of a matrix without lengths.
    if len(count) != 1 or not re.fullmatch(r"[1-9][0-9]{0,8}", count[0]) or first[:1] == ["0"]:
        return False
    if not all(map(NUMBER.fullmatch, first)):
        return False
    n = int(count[0])
    # Some published files wrap their lines. Lines of up to three fields are more likely edges.
    return len(first) == n or (len(first) > 3 and len(first) + sum(map(len, rows)) == n + n * n)


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. Lengths that are all equal count as 1."""
    fields = Fields(source.lines(COMMENTS))
    n = fields.whole("the number of facilities")
    check_size(n, n * n, source.name, fields.line)
    lengths = _lengths(fields, n)

    places, values, lines = [], [], []
    for place in range(n * n):
        weight = number(fields.take("a weight"), fields.line)
        if weight < 0 and not options.values:
            raise source.error(negative_weight(weight), fields.line)
        if weight or (options.values == "distances" and place % (n + 1)):
            places.append(divmod(place, n))
            values.append(weight)
            lines.append(fields.line)
    if fields.rest():
        raise source.error_at_end(f"too many numbers for {n} facilities")

    notes: list[str] = []
    are_equal = (lengths == lengths[:1]).all()
    if n and are_equal:
        unit = "" if lengths[0] == 1 else f": costs are in units of the length {lengths[0]}"
        text = f"the lengths are all equal, so each counts as 1{unit}"
        notes.append(Note(text, NoteKind.EQUAL_LENGTHS))
    weights = weight_array(values) if options.keeps_weights(True, notes) else None
    arcs, blame = np.array(places, dtype=np.int64).reshape(-1, 2), blame_lines(lines)
    graph = Graph(*assemble_entries(range(1, n + 1), arcs, weights, blame, notes, options.weighing))
    return graph if are_equal else with_lengths(graph, lengths)


def _lengths(fields: Fields, n: int) -> NDArray[Any]:
    values, lines = [], []
    for vertex in range(1, n + 1):
        name = f"the length of vertex {vertex}"
        values.append(number(fields.take(name), fields.line, name))
        lines.append(fields.line)

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"vertex {index + 1}: {cause}", line=lines[index])

    return checked_lengths(weight_array(values), blame)
