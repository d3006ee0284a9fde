"""Harwell-Boeing and Rutherford-Boeing matrices: compressed columns in Fortran's fixed fields.

SciPy reads only the real unsymmetric kind, and most published files are of another.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats.numbers import number, weight_array, whole
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, blame_lines
from lapbtw.inputs.table.matrix_values import matrix_graph
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_TYPE_LINE = re.compile(
    r"\s*([rcpiq])([suhzr])([ae])\s+(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})(\s+\d+)?\s*",
    re.I | re.ASCII,
)
_FORMAT = re.compile(
    r"\((?:(-?\d{1,2})P,?)?(\d{0,4})\(?(?:-?\dP,?)?[IEDFG]S?([1-9]\d{0,2})(?:\.(\d{1,2}))?",
    re.I | re.ASCII,
)
_USUAL_REAL = re.compile(r"[+-]?\d*\.\d+[eE][+-]?\d+", re.ASCII)

Field = tuple[str, int]
"""A field's text, and its line."""


def announces(source: Source) -> bool:
    """Tell whether the third line gives a matrix type and the fourth a format."""
    lines = [line.text for line in islice(source.lines(blank=True), 4)]
    return len(lines) == 4 and bool(_TYPE_LINE.fullmatch(lines[2])) and lines[3].startswith("(")


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of the matrix in `source`."""
    text = source.text().split("\n")
    if len(text) < 4 or not (kind := _TYPE_LINE.fullmatch(text[2])):
        raise source.error("expected a matrix type such as RSA, and its size", min(3, len(text)))
    rows, n, count = int(kind[4]), int(kind[5]), int(kind[6])
    if kind[3] in "eE":
        raise source.error("elemental matrices are not supported; assemble the matrix first", 3)
    if rows != n:
        raise source.error(f"the matrix must be square, but is {rows} by {n}", 3)
    check_size(n, count, source.name, 3)
    layouts = list(_FORMAT.finditer(text[3].replace(" ", "")))
    parts = {"p": 0, "q": 0, "c": 2}.get(kind[1].lower(), 1)
    if len(layouts) < 2 + bool(parts):
        raise source.error(
            f"expected Fortran formats such as (16I5), found {quote(text[3].strip())}", 4
        )

    has_right_hand_sides = text[1].split()[4:5] not in ([], ["0"])
    lines = islice(enumerate(text, start=1), 4 + has_right_hand_sides, None)
    pointers = _fields(source, lines, layouts[0], n + 1)
    starts = [whole(field, line, "the column pointer", 1, count + 1) for field, line in pointers]
    if starts[0] != 1 or starts[-1] != count + 1 or starts != sorted(starts):
        raise source.error(f"the column pointers must rise from 1 to {count + 1}", pointers[-1][1])
    indices = _fields(source, lines, layouts[1], count)
    row_of = [whole(field, line, "the row index", 1, n) - 1 for field, line in indices]
    places = np.column_stack((row_of, np.repeat(np.arange(n), np.diff(starts)))).astype(np.int64)

    stored, values = [], None
    if parts:
        stored = _fields(source, lines, layouts[2], parts * count)
        values = weight_array([_value(field, layouts[2], options) for field in stored])
        values = values if parts == 1 else values.astype(np.float64).view(np.complex128)
    blame = blame_lines([line for _, line in stored[:: parts or 1]])
    return matrix_graph(range(1, n + 1), places, values, blame, options, dense=False)


def _fields(
    source: Source, lines: Iterator[tuple[int, str]], layout: re.Match[str], count: int
) -> list[Field]:
    per_line, width = int(layout[2] or 1), int(layout[3])
    fields: list[Field] = []
    while len(fields) < count:
        line, text = next(lines, (None, ""))
        if line is None or not text.strip():
            raise source.error_at_end(
                f"truncated: expected {count:,} numbers, found {len(fields):,}"
            )
        wanted = min(per_line, count - len(fields))
        # Some writers do not keep to their widths, and others leave no space between fields.
        found = text.split()
        if len(found) != wanted:
            found = [
                text[at : at + width].replace(" ", "") for at in range(0, wanted * width, width)
            ]
        if not found or not all(found):
            raise source.error(f"expected {wanted} numbers, found {quote(text.strip())}", line)
        fields += [(field, line) for field in found]
    return fields


def _value(field: Field, layout: re.Match[str], options: ReadOptions) -> float:
    """Let the pattern be read even where Fortran has filled a field with asterisks."""
    try:
        return _real(field, layout)
    except InputError:
        if options.weights:
            raise
        return np.nan


def _real(field: Field, layout: re.Match[str]) -> float:
    """Read as Fortran does: ``1.5-3`` has an exponent, and without one the scale factor counts."""
    text, line = field
    if _USUAL_REAL.fullmatch(text):
        return float(text)
    text = re.sub(r"(?<=[\d.])(?=[+-])", "e", text)
    if not re.search("[a-zA-Z]", text):
        shift = int(layout[1] or 0) + (0 if "." in text else int(layout[4] or 0))
        text += f"e{-shift}" if shift else ""
    return number(text, line, "the value")
