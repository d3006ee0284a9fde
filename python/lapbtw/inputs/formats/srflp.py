"""Single-row facility layout: n, the n lengths, then an n by n matrix of weights."""

from __future__ import annotations

import io
import re
from collections.abc import Hashable, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import GraphFields, assemble_entries, negative_weight
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.formats.number_square import square_of_lines
from lapbtw.inputs.formats.numbers import NUMBER, Fields, number, weight_array
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, blame_lines
from lapbtw.inputs.square import MIN_SIZE, Square
from lapbtw.inputs.weighing import Weighing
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
    entries = _plain_square(source, n, options) or _entries(source, fields, n, options)

    notes: list[str] = []
    are_equal = lengths.all() and (lengths == lengths[:1]).all()
    if n and are_equal:
        unit = "" if lengths[0] == 1 else f": costs are in units of the length {lengths[0]}"
        text = f"the lengths are all equal, so each counts as 1{unit}"
        notes.append(Note(text, NoteKind.EQUAL_LENGTHS))
    weighted = options.keeps_weights(True, notes)
    graph = Graph(*entries.assemble(range(1, n + 1), notes, options.weighing, weighted))
    return graph if are_equal else with_lengths(graph, lengths)


def _plain_square(source: Source, n: int, options: ReadOptions) -> Square | None:
    """Return the weights if they are plain, and if the count, lengths and rows have a line each."""
    head = list(islice(source.lines(COMMENTS), 3)) if n >= MIN_SIZE else []
    if [len(re.findall(r"[^\s,]+", line.text)) for line in head] != [1, n, n]:
        return None
    lines = io.BytesIO(source.data)
    lines.seek(head[2].offset)
    cells = square_of_lines(lines, n, "," if "," in head[2].text else None)
    if cells is None or (not options.values and cells.min() < 0):
        return None
    return Square.of(cells, options.weighing)


class _Entries(NamedTuple):
    """The place, the value and the line of each weight that counts."""

    places: list[tuple[int, int]]
    values: list[float]
    lines: list[int]

    def assemble(
        self, labels: Sequence[Hashable], notes: Sequence[str], weighing: Weighing, weighted: bool
    ) -> GraphFields:
        """Make the graph, as `Square.assemble` does."""
        arcs = np.array(self.places, dtype=np.int64).reshape(-1, 2)
        weights = weight_array(self.values) if weighted else None
        return assemble_entries(labels, arcs, weights, blame_lines(self.lines), notes, weighing)


def _entries(source: Source, fields: Fields, n: int, options: ReadOptions) -> _Entries:
    entries = _Entries([], [], [])
    for place in range(n * n):
        weight = number(fields.take("a weight"), fields.line)
        if weight < 0 and not options.values:
            raise source.error(negative_weight(weight), fields.line)
        if weight or (options.values == "distances" and place % (n + 1)):
            entries.places.append(divmod(place, n))
            entries.values.append(weight)
            entries.lines.append(fields.line)
    if fields.rest():
        raise source.error_at_end(f"too many numbers for {n} facilities")
    return entries


def _lengths(fields: Fields, n: int) -> NDArray[Any]:
    values, lines = [], []
    for vertex in range(1, n + 1):
        name = f"the length of vertex {vertex}"
        values.append(number(fields.take(name), fields.line, name))
        lines.append(fields.line)

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"vertex {index + 1}: {cause}", line=lines[index])

    return checked_lengths(weight_array(values), blame)
