"""Lines of numbers after a header, as most graph and matrix formats have them.

The core parses the whole table at once, several times faster than NumPy does from memory.
Only when something is wrong are the lines visited one by one, to find the one to blame.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.errors import InputError, counted, quote
from lapbtw.formats.numbers import NUMBER
from lapbtw.formats.source import Line, Source
from lapbtw.problem.decimals import FLOAT_INTEGER_END, INT64_END

COMMENTS = ("#", "%")
"""Only whole lines are comments, so that ``50%`` or ``#N/A`` is an error and not cut short."""

_COMMENT_LINE = re.compile(rb"^[ \t]*[#%].*", re.MULTILINE)
_COUNT = re.compile(r"\+?\d{1,100}", re.ASCII)
_FORTRAN_EXPONENTS = bytes.maketrans(b"dD", b"ee")


def parse_counts(source: Source, line: Line, names: Sequence[str]) -> list[int]:
    """Return the non-negative integers on a header line, one for each of `names`."""
    fields = line.text.split()
    if len(fields) != len(names) or not all(map(_COUNT.fullmatch, fields)):
        cause = f"expected the counts '{' '.join(names)}', found {quote(line.text)}"
        raise source.error(cause, line.number)
    return [int(field) for field in fields]


def rows_after(source: Source, header: Line) -> Iterator[Line]:
    """Yield the lines after `header` that are neither blank nor comments."""
    return (line for line in source.lines(COMMENTS) if line.number > header.number)


@dataclass(frozen=True)
class Table:
    """The numbers after a header line, with the means to blame the line of any row."""

    source: Source
    header: Line
    numbers: NDArray[np.float64]

    @staticmethod
    def parse(source: Source, header: Line, columns: Sequence[str], rows: int) -> Table:
        """Parse the rest of `source`, which must be `rows` lines with the named `columns`."""
        first = next(rows_after(source, header), None)
        numbers = load(source.data[first.offset :]) if first else np.empty((0, len(columns)))
        if numbers is None or numbers.shape[1] != len(columns):
            raise _malformed(source, header, columns)
        table = Table(source, header, numbers)
        promise = f"line {header.number} announces {counted(rows, 'data line')}"
        if len(numbers) < rows:
            raise source.error_at_end(f"truncated: {promise}, found {len(numbers):,}")
        if len(numbers) > rows:
            raise table.blame(rows, f"too many lines: {promise}, found {len(numbers):,}")
        return table

    def blame(self, row: int, cause: str) -> InputError:
        """Return an error that names the line of `row`."""
        return self.source.error(cause, self._line(row).number)

    def ends(self, n: int, noun: str) -> NDArray[np.int64]:
        """Return the first two columns, which number from 1 to `n`, as indices from 0."""
        ends = self.numbers[:, :2]
        valid = (ends >= 1) & (ends <= n) & (ends == np.rint(ends))
        if not valid.all():
            row, column = divmod(int(valid.argmin()), 2)
            line = self._line(row)
            found = quote(line.text.split()[column])
            cause = f"{noun} {found} is not a whole number from 1 to {n}"
            raise self.source.error(cause, line.number)
        return ends.astype(np.int64) - 1

    def values(self, column: int) -> NDArray[Any]:
        """Return a column, with all digits of integers that fit an int64."""
        floats = self.numbers[:, column]
        long = (np.abs(floats) >= FLOAT_INTEGER_END) & (np.abs(floats) <= INT64_END)
        if not long.any():
            return floats
        values = floats.astype(object)
        for row, line in enumerate(rows_after(self.source, self.header)):
            if long[row] and _COUNT.fullmatch((field := line.text.split()[column]).lstrip("-")):
                values[row] = int(field)
        return values

    def _line(self, row: int) -> Line:
        return next(islice(rows_after(self.source, self.header), row, None))


def load(body: bytes) -> NDArray[np.float64] | None:
    """Return the table of numbers in `body`, if it is one."""
    if b"#" in body or b"%" in body:
        body = _COMMENT_LINE.sub(b"", body)
    parsed = _core.parse_table(body.translate(_FORTRAN_EXPONENTS))
    return None if parsed is None else parsed[0].reshape(-1, parsed[1])


def _malformed(source: Source, header: Line, columns: Sequence[str]) -> InputError:
    for line in rows_after(source, header):
        fields = line.text.split()
        if len(fields) != len(columns):
            cause = f"expected '{' '.join(columns)}', found {quote(line.text)}"
            return source.error(cause, line.number)
        for name, field in zip(columns, fields, strict=True):
            if not NUMBER.fullmatch(field):
                hint = "; write numbers like 1234.5, without commas" if "," in field else ""
                return source.error(f"{name} is {quote(field)}, not a number{hint}", line.number)
    return source.error("the lines that follow are not a table of numbers", header.number)
