"""Distance matrices in PHYLIP's format: the number of items, then each one's name and distances.

The rows make a square, or either triangle with or without the diagonal. A row may go on over
several lines. Its name is one word, or fills ten characters, or is all that precedes the numbers.
The file does not say which, so each form is tried.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice, product

import numpy as np

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.dataset.dataset import Dataset
from lapbtw.inputs.formats.numbers import NUMBER
from lapbtw.inputs.source import Line, Source
from lapbtw.inputs.table.cells import typed
from lapbtw.inputs.table.table import Table
from lapbtw.problem.limits import check_size

NAME_WIDTH = 10
"""The characters of a name in the strict form, in which a number may follow without a space."""

_SHAPES: tuple[Callable[[int, int], range], ...] = (
    lambda row, n: range(n),
    lambda row, n: range(row),
    lambda row, n: range(row + 1),
    lambda row, n: range(row + 1, n),
    lambda row, n: range(row, n),
)
"""For each form of the matrix, the columns that a row has, out of `n`."""

_SWALLOWED = re.compile(r"\s[\d.]+\s+[\d.]+$")
"""The end of a name that has run on into the distances."""

_Splitter = Callable[[str], tuple[str, list[str]]]


def parse(source: Source) -> Dataset | None:
    """Return the distances, or None if the file is not meant as PHYLIP's."""
    head = [line.text for line in islice(source.lines(("#",)), 3)]
    if len(head) < 2 or not re.fullmatch(r"[1-9][0-9]{0,8}", head[0]):
        return None
    first, *lines = source.lines(("#",))
    n, readings, errors = int(first.text), [], []
    for split, shape in product((_first_word, _ten_characters, _leading_words), _SHAPES):
        try:
            readings.append(_read(lines, n, split, shape))
        except InputError as error:
            errors.append(error)
        if readings and not _may_hold_distances(readings[-1].row_labels):
            return readings[-1]
    if readings:
        return readings[0]
    has_delimiters = any(re.search("[,;]", text) for text in head)
    if has_delimiters or all(map(NUMBER.fullmatch, " ".join(head).split())):
        return None
    # The form that fitted the most lines is likely the one that was meant.
    raise max(errors, key=lambda error: error.line or 0)


def _may_hold_distances(names: Sequence[object]) -> bool:
    """Tell whether a name ends as it would if it had swallowed its row's first distance."""
    return any(re.search(r"\d\.\d+$", str(name)) for name in names)


def _first_word(text: str) -> tuple[str, list[str]]:
    name, *cells = text.split()
    return name, cells


def _ten_characters(text: str) -> tuple[str, list[str]]:
    return text[:NAME_WIDTH].strip(), text[NAME_WIDTH:].split()


def _leading_words(text: str) -> tuple[str, list[str]]:
    """Split at a tab or at two spaces, or else before the numbers that end the line."""
    name, *rest = re.split(r"\t| {2}", text, maxsplit=1)
    if rest:
        return name.strip(), rest[0].split()
    words = text.split()
    end = max((at for at, word in enumerate(words) if not NUMBER.fullmatch(word)), default=0) + 1
    return " ".join(words[:end]), words[end:]


def _read(
    lines: list[Line], n: int, split: _Splitter, shape: Callable[[int, int], range]
) -> Dataset:
    """Return the matrix in one form, or raise `InputError` at the first line that is not so."""
    names, starts, rows, at = list[str](), list[int](), list[list[float]](), 0
    for row in range(n):
        if at == len(lines):
            raise lines[-1].error(f"the first line promises {n:,} rows, but there are {row:,}")
        line, columns = lines[at], shape(row, n)
        name, cells = split(line.text)
        if _SWALLOWED.search(name):
            raise line.unexpected("a name and its distances")
        at += 1
        while len(cells) < len(columns) and at < len(lines) and _continues(lines[at]):
            cells += lines[at].text.split()
            at += 1
        rows.append(_distances(line, name, cells, len(columns)))
        if row in columns and rows[-1][row - columns.start]:
            raise line.error(f"the distance from {quote(name)} to itself is not 0")
        names.append(name)
        starts.append(line.number)
    if at < len(lines):
        raise lines[at].error(f"more follows the {counted(n, 'row')} that the first line promises")
    check_size(n, n * (n - 1) // 2)
    values, is_given = np.zeros((n, n)), np.zeros((n, n), dtype=np.bool_)
    for row, distances in enumerate(rows):
        part = slice(shape(row, n).start, shape(row, n).stop)
        values[row, part], is_given[row, part] = distances, True
    values = np.where(is_given, values, values.T)
    table = Table([names, *values.T], ["", *names], typed(names), starts)
    return Dataset(table, values, np.arange(1, n + 1), "distances")


def _continues(line: Line) -> bool:
    return bool(NUMBER.fullmatch(line.text.split(maxsplit=1)[0]))


def _distances(line: Line, name: str, cells: list[str], count: int) -> list[float]:
    if len(cells) != count:
        raise line.error(
            f"expected {counted(count, 'distance')} for {quote(name)}, found {len(cells):,}"
        )
    if word := next((cell for cell in cells if not NUMBER.fullmatch(cell)), None):
        raise line.error(f"a distance of {quote(name)} is {quote(word)}, not a number")
    return list(map(float, cells))
