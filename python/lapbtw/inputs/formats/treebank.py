"""CoNLL-U and CoNLL-X: a word a line, and a blank line after each sentence."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

from lapbtw.inputs.formats.glance import head
from lapbtw.inputs.formats.head_vectors import dependency_tree
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Line, Source
from lapbtw.problem.graph import Graph

_NO_WORD = re.compile(r"\d+[-.]\d+\s")
"""The id of a line that is not in the tree: a token of several words, or an empty node."""

_COLUMNS = re.compile(rb"\s*# *global\.columns *=(.*)")
"""How CoNLL-U Plus names its own columns."""

_HEAD_COLUMN = 6
"""The column, from 0, that has each word's head unless the file names its columns."""


def announces(source: Source) -> bool:
    """Tell whether the first sentence has words that count up, with heads, relations and a root."""
    if _COLUMNS.match(source.data):
        return True
    if not re.match(rb"(?:\s|#.*\n)*[01][-.\d]*(?:[ \t]+\S+){7}", head(source).data):
        return False
    words = [_fields(line) for line in next(_sentences(head(source)), [])]
    return all(
        len(word) in (8, 10)
        and word[0] == str(number)
        and word[_HEAD_COLUMN].isdigit()
        and not word[_HEAD_COLUMN + 1][:1].isdigit()
        for number, word in enumerate(words, start=1)
    ) and any(word[_HEAD_COLUMN] == "0" for word in words)


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield a graph for each sentence."""
    column = _HEAD_COLUMN
    if declared := _COLUMNS.match(source.data):
        names = declared[1].split()
        if names[:1] != [b"ID"] or b"HEAD" not in names:
            raise source.error("the columns must begin with ID, and include HEAD", 1)
        column = names.index(b"HEAD")
    return (partial(_parse, lines, column, options) for lines in _sentences(source))


def _sentences(source: Source) -> Iterator[list[Line]]:
    words: list[Line] = []
    for line in source.lines(("#",), blank=True):
        if words and (not line.text or line.text.startswith(("1\t", "1 "))):
            yield words
            words = []
        if line.text and not _NO_WORD.match(line.text):
            words.append(line)
    if words:
        yield words


def _fields(line: Line) -> list[str]:
    """Split at tabs, since a word may hold a space; or at spaces, in text copied from a page."""
    return [field.strip() for field in line.text.split("\t" if "\t" in line.text else None)]


def _parse(lines: list[Line], column: int, options: ReadOptions) -> Graph:
    words = []
    for number, line in enumerate(lines, start=1):
        fields = _fields(line)
        if len(fields) <= column or fields[0] != str(number):
            raise line.unexpected(f"word {number} with its head in column {column + 1}")
        words.append((fields[column], line.number))
    return dependency_tree(words, options)
