"""Lines of numbers after a header, as most graph and matrix formats have them.

The core parses the whole table at once, in parallel and without copying the text.
Only when something is wrong are the lines visited one by one, to find the one to blame.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.formats.numbers import number
from lapbtw.inputs.source import Line, Source
from lapbtw.problem.decimals import FLOAT_INTEGER_END, INT64_END
from lapbtw.problem.limits import MAX_EDGES

COMMENTS = ("#", "%")
"""How a comment line begins. Within a line, as in ``50%`` or ``#N/A``, these begin no comment."""

_COUNT = re.compile(r"\+?\d{1,100}", re.ASCII)
_WIDE_SPACE = re.compile(r"[^\S\x00-\x7f]")

_SPARE_LINES = 1000
"""The lines that a file may have beyond `MAX_EDGES`, for titles and headers."""


class Numbers(NamedTuple):
    """The rows of a table: first some columns of ids, then some of values."""

    ids: NDArray[np.int64]
    values: NDArray[np.float64]
    float_ids: int
    """How many ids are written like ``1.0``."""


def parse_counts(line: Line, names: Sequence[str]) -> list[int]:
    """Return the non-negative integers on a header line, one for each of `names`."""
    fields = line.text.split()
    if len(fields) != len(names) or not all(map(_COUNT.fullmatch, fields)):
        raise line.unexpected(f"the counts '{' '.join(names)}'")
    return [int(field) for field in fields]


def rows_after(source: Source, header: Line) -> Iterator[Line]:
    """Yield the lines after `header` that are neither blank nor comments."""
    return (line for line in source.lines(COMMENTS) if line.number > header.number)


@dataclass(frozen=True)
class NumberLines:
    """The numbers after a header line, with the means to blame the line of any row."""

    source: Source
    header: Line
    indices: NDArray[np.int64]
    """The columns of ids, each less 1 so that they count from 0."""
    numbers: NDArray[np.float64]
    """The columns of values, which follow those of the ids."""

    @staticmethod
    def parse(
        source: Source, header: Line, ids: Sequence[str], values: Sequence[str], rows: int
    ) -> NumberLines:
        """Parse the rest of `source`, which must be `rows` lines with the named columns."""
        first = next(rows_after(source, header), None)
        start = first.offset if first else len(source.data)
        check_line_count(source)
        if (loaded := load(source.data, start, len(ids), len(values))) is None:
            _refuse_malformed(source, header, (*ids, *values))
        indices, numbers = np.subtract(loaded.ids, 1, out=loaded.ids), loaded.values
        table = NumberLines(source, header, indices, numbers)
        promise = f"line {header.number} announces {counted(rows, 'data line')}"
        if len(numbers) < rows:
            raise source.error_at_end(f"truncated: {promise}, found {len(numbers):,}")
        if len(numbers) > rows:
            raise table.blame(rows, f"too many lines: {promise}, found {len(numbers):,}")
        return table

    def blame(self, row: int, cause: str) -> InputError:
        """Return an error that names the line of `row`."""
        return self._line(row).error(cause)

    def ends(self, n: int, noun: str) -> NDArray[np.int64]:
        """Return the two columns of ids, which number from 1 to `n`, as indices from 0."""
        ends = self.indices
        # Without its sign, a negative index is too large as well.
        if len(ends) and ends.view(np.uint64).max() >= n:
            row, column = divmod(int((ends.view(np.uint64) >= n).argmax()), 2)
            line = self._line(row)
            found = quote(line.text.split()[column])
            raise line.error(f"{noun} {found} is not a whole number from 1 to {n}")
        return ends

    def values(self, column: int) -> NDArray[Any]:
        """Return a column of values, with all digits of integers that fit an int64."""
        floats = self.numbers[:, column]
        if -FLOAT_INTEGER_END < floats.min(initial=0) <= floats.max(initial=0) < FLOAT_INTEGER_END:
            return floats
        long = (np.abs(floats) >= FLOAT_INTEGER_END) & (np.abs(floats) <= INT64_END)
        if not long.any():
            return floats
        values, column = floats.astype(object), self.indices.shape[1] + column
        for row, line in enumerate(rows_after(self.source, self.header)):
            if long[row] and _COUNT.fullmatch((field := line.text.split()[column]).lstrip("-")):
                values[row] = int(field)
        return values

    def _line(self, row: int) -> Line:
        return next(islice(rows_after(self.source, self.header), row, None))


def load(
    data: bytes,
    start: int,
    ids: int,
    values: int,
    delimiter: str | None = None,
    *,
    plain: bool = False,
) -> Numbers | None:
    """Return the lines from `start` on, if each has this many `ids` and then `values`.

    An id that is not a whole number becomes -1. A `plain` table has no such id, nor anything
    that could mean something else among labels: a comment, a blank line, ``007``, ``nan``.
    """
    parsed = _core.parse_table(
        data, start, ids, values, ord(delimiter) if delimiter else None, plain
    )
    if parsed is None and not (plain or data.isascii()):
        spaced = _WIDE_SPACE.sub(" ", data[start:].decode(errors="replace")).encode()
        parsed = _core.parse_table(spaced, 0, ids, values, None, plain)
    if parsed is None:
        return None
    integers, floats, rows, float_ids = parsed
    return Numbers(
        integers[: rows * ids].reshape(rows, ids),
        floats[: rows * values].reshape(rows, values),
        float_ids,
    )


def check_line_count(source: Source) -> None:
    """Refuse a file with more lines than a graph may have edges, before any is parsed."""
    most = MAX_EDGES + _SPARE_LINES
    if len(source.data) > 2 * most and (lines := _core.count_rows(source.data, 0)) > most:
        raise source.error(f"too large: {lines:,} lines, and the limit is {MAX_EDGES:,} edges")


def _refuse_malformed(source: Source, header: Line, columns: Sequence[str]) -> NoReturn:
    for line in rows_after(source, header):
        fields = line.text.split()
        if len(fields) != len(columns):
            raise line.unexpected(f"'{' '.join(columns)}'")
        for name, field in zip(columns, fields, strict=True):
            number(field, line.number, name)
    raise header.error("the lines that follow are not a table of numbers")
