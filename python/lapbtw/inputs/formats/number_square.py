"""A large matrix of plain numbers in a text, which the core parses without making any strings.

Only files that can mean nothing else are read here. All others go through a `Sheet`.
"""

from __future__ import annotations

import io
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lapbtw.inputs.formats.number_lines import load
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.inputs.square import MIN_SIZE, Square
from lapbtw.inputs.table.cells import is_total, labels_of
from lapbtw.inputs.table.grid import is_value, with_direction_warning
from lapbtw.inputs.table.matrix_totals import TOTAL_TOLERANCE
from lapbtw.inputs.table.matrix_values import square_graph
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import MAX_EDGES

_NAME = re.compile(r'("?)(\w[\w.-]*)\1')
"""A label that needs no care, with or without quotes."""


def parse(source: Source, options: ReadOptions) -> Graph | None:
    """Return the graph of a square of numbers: bare, or with the same labels on both sides."""
    is_decided = options.columns is not None or options.header is not None
    if source.is_binary or is_decided or options.format == "edges" or options.decimal == ",":
        return None
    lines = io.BytesIO(source.data)
    first = lines.readline()
    delimiter = next((mark for mark in ",\t" if mark.encode() in first), None)
    fields = first.rstrip(b"\r\n").split(delimiter.encode() if delimiter else None)
    if len(fields) <= MIN_SIZE:
        return None
    labels: Sequence[Hashable] | None = range(1, len(fields) + 1)
    rows: Iterable[bytes] = chain([first], lines)
    if delimiter is not None and fields[0] in (b"", b'""'):
        labels, rows = _labels(fields[1:]), _after_labels(lines, fields[1:], delimiter.encode())
    if labels is None:
        return None
    cells = square_of_lines(rows, len(labels), delimiter)
    if cells is None or _is_doubtful(cells):
        return None
    square = Square.of(cells, options.weighing)
    return square and with_direction_warning(square_graph(labels, square, options))


def square_of_lines(
    lines: Iterable[bytes], n: int, delimiter: str | None
) -> NDArray[np.float64] | None:
    """Return the numbers of `lines`, if those are `n` lines of `n` and then only blank ones."""
    if n * n > 2 * MAX_EDGES:
        return None
    cells, lines = np.empty((n, n)), iter(lines)
    for row in cells:
        numbers = load(next(lines, b""), 0, 0, n, delimiter, plain=True)
        if numbers is None or len(numbers.values) != 1:
            return None
        row[:] = numbers.values[0]
    return None if any(line.strip() for line in lines) else cells


def _labels(fields: list[bytes]) -> Sequence[Hashable] | None:
    """Return the labels in a header, if they count up or are distinct names, none of a total."""
    matches = [_NAME.fullmatch(field.decode(errors="replace")) for field in fields]
    names = [match[2] for match in matches if match]
    counts = any(names == list(map(str, range(at, at + len(fields)))) for at in (0, 1))
    are_names = not any(is_value(name) or is_total(name) for name in names)
    return labels_of(names) if counts or (are_names and len(set(names)) == len(fields)) else None


def _after_labels(lines: Iterator[bytes], labels: list[bytes], delimiter: bytes) -> Iterator[bytes]:
    """Yield each line without its label, or nothing of it if that is not the one expected."""
    for label, line in zip(labels, lines, strict=False):
        found, _, rest = line.partition(delimiter)
        yield rest if found == label else b""
    yield from lines


def _is_doubtful(cells: NDArray[np.float64]) -> bool:
    """Tell whether the first row may number the columns, or the last one may add up the others."""
    with np.errstate(over="ignore", invalid="ignore"):
        counts_up = (np.diff(cells[0, 1:]) == 1).all()
        excess = abs(cells[:-1, -1].sum() - cells[-1, -1])
        may_add_up = excess <= 2 * TOTAL_TOLERANCE * abs(cells[:, -1]).max()
    return bool(counts_up or (cells[-1, -1] and may_add_up))
