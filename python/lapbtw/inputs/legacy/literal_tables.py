"""A text read literally as a table, in the ways that version 1 certificates may be for.

These are candidates for the module `readings`. They have their own plain splitting, so that they
stay as they are when the table reader changes.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError
from lapbtw.inputs.assemble import assemble_edges, assemble_entries
from lapbtw.inputs.formats.numbers import NUMBER, number, weight_array
from lapbtw.inputs.legacy.columns import find_column, find_ends
from lapbtw.inputs.options import ReadOptions
from lapbtw.problem.graph import Graph

Rows = list[list[str]]

MAX_HEAD_ROWS = 11
"""A title and a header."""

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "white space"}
_WEIGHT_HEADING = re.compile("weight|w|value|cost|flow|count", re.IGNORECASE)
_INTEGER = re.compile(r"0|-?[1-9]\d{0,17}", re.ASCII)
_WORD = re.compile(r'\{.*\}|"((?:[^"]|"")*)"(?!\S)|\S+')
_WEIGHT_ATTRIBUTE = re.compile(r"""['"]weight['"] *: *([^,} ]+)""", re.IGNORECASE)
_RULE = re.compile(r"(:?[-=_]{2,}:?)?")


def literal_readings(text: str, options: ReadOptions) -> Iterator[tuple[str, Callable[[], Graph]]]:
    """Yield descriptions, each with a function that makes the graph or raises `InputError`."""
    given = options.delimiter
    if declared := re.match(r'(?i)"?sep=([^"\n])"?\n', text):
        text, given = text[declared.end() :], given or declared[1]
    for delimiter in given or [each for each in _DELIMITERS if each in text]:
        rows = _split(text, delimiter)
        split = f"split at {_DELIMITERS.get(delimiter, repr(delimiter))}"
        for top in range(min(len(rows), MAX_HEAD_ROWS + 1)):
            head, body = rows[:top], rows[top:]
            below = f" from number {top + 1} on" if top else ""
            for mark in options.decimal or (".," if "," in text else "."):
                for columns in _edge_columns(head, body, options):
                    source, target, *weight = (column + 1 for column in columns)
                    weighed = f"weighed by column {weight[0]}" if weight else "without weights"
                    yield (
                        f"every row{below}, {split}, is an edge between the texts in columns "
                        f"{source} and {target}, {weighed}",
                        partial(_edge_graph, head, body, columns, mark),
                    )
                values = "its values are ignored"
                if options.weights:
                    values = "a pair weighs the larger of its two directions"
                for skip in (1, 0) if len(rows[max(0, top - 1)]) >= len(body) - 1 else ():
                    yield (
                        f"every row{below}, {split}, is a vertex of a matrix that starts in "
                        f"column {skip + 1}, and {values}",
                        partial(_matrix_graph, head, body, skip, mark, bool(options.weights)),
                    )


def _split(text: str, delimiter: str) -> Rows:
    """Return the rows without comments, rules, and the empty cells around the table."""
    cells: Rows = []
    if delimiter == " ":
        cells = list(map(_words, text.split("\n")))
    else:
        text = re.sub(f'(?m)" +(?={re.escape(delimiter)}|$)', '"', text)
        with suppress(csv.Error):
            cells = list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True))
    rows = []
    for raw in cells:
        row = [cell.strip() for cell in raw]
        while row and not row[-1]:
            row.pop()
        if all(map(_RULE.fullmatch, row)):
            continue
        is_hashtag = delimiter != " " and len(row) > 1 and row[0][1:2].isalnum()
        if is_hashtag or not row[0].startswith(("#", "%")):
            rows.append(row)
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in rows), default=0)
    return [row[margin:] for row in rows]


def _words(line: str) -> list[str]:
    words = [word[0] if word[1] is None else word[1] for word in _WORD.finditer(line)]
    if len(words) == 3 and words[2].startswith("{"):
        words[2:] = _WEIGHT_ATTRIBUTE.findall(words[2])
    return words[: words.index("#", 1)] if "#" in words[1:] else words


def _edge_columns(head: Rows, body: Rows, options: ReadOptions) -> Iterator[tuple[int, ...]]:
    """Yield the columns of the two ends, and perhaps of the weight."""
    names, width = head[-1] if head else [], len(body[0])
    if options.columns is not None:
        sought = [find_column(names, max(width, len(names)), c) for c in options.columns]
        if None not in sought:
            found = tuple(column for column in sought if column is not None)
            yield found[:2] if options.weights is False else found
        return
    for ends in dict.fromkeys((find_ends(names) or (0, 1), (0, 1))):
        others = [column for column in range(width) if column not in ends]
        headed = [c for c in others if _WEIGHT_HEADING.fullmatch("".join(names[c : c + 1]))]
        if options.weights is not False:
            yield from ((*ends, column) for column in others)
        if options.weights is False or not (headed or (others and not head)):
            yield tuple(ends)


def _edge_graph(head: Rows, body: Rows, columns: tuple[int, ...], mark: str) -> Graph:
    if any(len(row) <= max(columns) for row in body):
        raise InputError("a row is short")
    cells = [row[column] for row in body for column in columns[:2]]
    names = dict.fromkeys(cells)
    for row in head:
        # An edge that was added to the file later must not pass for a title.
        is_edge = len(row) == len(body[0]) and (
            any(row[column] in names for column in columns[:2])
            or any(NUMBER.fullmatch(row[column]) for column in columns[2:])
        )
        if is_edge and row != ["0", "1", "2"][: len(row)] and row[1] != str(len(body)):
            raise InputError("an edge is skipped")
    ranked = sorted(names, key=int) if all(map(_INTEGER.fullmatch, names)) else list(names)
    index = {name: at for at, name in enumerate(ranked)}
    ends = np.array([index[cell] for cell in cells], dtype=np.int64).reshape(-1, 2)
    weights = _values([row[columns[2]] for row in body], mark) if columns[2:] else None
    return Graph(*assemble_edges(_labels(ranked), ends, weights, _blame))


def _matrix_graph(head: Rows, body: Rows, skip: int, mark: str, weighted: bool) -> Graph:
    """Read a square of cells that follow `skip` columns of labels."""
    count = len(body)
    names = head[-1][-count:] if head else []
    index = {name: at for at, name in enumerate(names)}
    if max(map(len, body)) > count + skip or (skip and {row[0] for row in body} != set(names)):
        raise InputError("not a square")
    entries = [
        (at, column, cell)
        for at, row in ((index[row[0]] if skip else at, row) for at, row in enumerate(body))
        for column, cell in enumerate(row[skip:])
        if cell and column != at
    ]
    values = _values([cell for *_, cell in entries], mark)
    kept = np.flatnonzero(values)
    places = np.array([entry[:2] for entry in entries], dtype=np.int64).reshape(-1, 2)[kept]
    labels = _labels(names) if len(index) == count else range(1, count + 1)
    return Graph(*assemble_entries(labels, places, values[kept] if weighted else None, _blame))


def _labels(names: list[str]) -> Sequence[Hashable]:
    return tuple(map(int if all(map(_INTEGER.fullmatch, names)) else _unguarded, names))


def _values(cells: list[str], mark: str) -> NDArray[Any]:
    groups = "," if mark == "." else "."
    plain = str.maketrans(mark, ".", f"{groups} \xa0\u202f'")
    return weight_array([number(cell.translate(plain), None) for cell in cells])


def _blame(_: int, cause: str) -> InputError:
    return InputError(cause)


def _unguarded(cell: str) -> str:
    """Take off the apostrophe that kept a spreadsheet from evaluating the cell."""
    return cell[1:] if re.match(r"'+(?!-\d+$)[=+\-@\s]", cell) else cell
