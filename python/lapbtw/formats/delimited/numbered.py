"""The quick way through a long edge list of plain numbers. It gives way at any doubt."""

from __future__ import annotations

import io
import warnings

import numpy as np

from lapbtw.errors import InputError
from lapbtw.formats.delimited.columns import find_columns
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.problem.assemble import assemble_edges
from lapbtw.problem.graph import Graph
from lapbtw.problem.labels import renumbered

HEAD_BYTES = 20_000
"""The layout is judged by this much. A shorter file is quick enough the ordinary way."""


def parse(source: Source, options: ReadOptions) -> Graph | None:
    """Return the graph, or None if the ordinary reader must have a look."""
    if len(source.data) <= HEAD_BYTES or options.decimal == ",":
        return None
    try:
        head = Source(source.name, source.data[: source.data.rfind(b"\n", 0, HEAD_BYTES) + 1])
        sheet = Sheet.parse(head, options)
        columns = find_columns(sheet, options)
        if (columns.source, columns.target, columns.weight, columns.width) not in (
            (0, 1, None, 2),
            (0, 1, 2, 3),
        ):
            return None
        first_line = sheet.lines[columns.first_row]
        body = source.data[
            next(line.offset for line in head.lines() if line.number == first_line) :
        ]
        if sheet.delimiter == ";" or not _is_plain(body):
            return None
        kinds = [("u", np.int64), ("v", np.int64), ("weight", np.float64)][: columns.width]
        with warnings.catch_warnings(action="error"):
            table = np.loadtxt(io.BytesIO(body), kinds, delimiter=sheet.delimiter, encoding="ascii")
        weights = (
            table["weight"] if options.keeps_weights(columns.width == 3, sheet.notes) else None
        )
        if table["v"][0] == len(table) - 1:
            return None  # The first row may count the others.
        labels, ends = renumbered(np.column_stack((table["u"], table["v"])))
        if (
            labels[0] < 0
            or labels[-1] >= 10**18
            or (weights is not None and weights.max() >= 2**53)
        ):
            return None
        return Graph(
            *assemble_edges(labels, ends, weights, lambda _, cause: InputError(cause), sheet.notes)
        )
    except (LookupError, StopIteration, ValueError, Warning):
        return None


def _is_plain(body: bytes) -> bool:
    """Tell whether there are only numbers, none of them written like ``007`` or ``+7``."""
    if body.translate(None, b"0123456789 \t\n,.eE+-"):
        return False
    codes = np.frombuffer(b"\n" + body + b"\n", np.uint8)
    before, first, second = codes[:-2], codes[1:-1], codes[2:]
    starts = (before <= ord(" ")) | (before == ord(","))
    is_padded = (first == ord("0")) & (second >= ord("0")) & (second <= ord("9"))
    return not (starts & (is_padded | (first == ord("+")) | (first == ord("-")))).any()
