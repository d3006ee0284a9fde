"""The notations: ``a b c``, ``a: b c`` or ``a -> b, c``, and NetworkX's neighbour a line."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats.attributes import Attributes
from lapbtw.inputs.formats.numbers import NUMBER, whole
from lapbtw.inputs.source import Line, Source

COMMENTS = ("#", "%", "//")

MARKED = re.compile(r"(.+?)(:(?!\S)|[-=]{1,2}>|→|:(?=[^:]*$))(.*)")
"""A line in three groups: the vertex, a colon or an arrow, and the neighbours."""

DESCRIBED = re.compile(r"([^{]*[^{\s,])[\s,]+\{(.*)\}")
"""A line with a neighbour and a Python dict of the edge's attributes, as NetworkX writes it."""

_ENTRY = re.compile(r"""['"]([^'"]*)['"]\s*:\s*('[^']*'|"[^"]*"|[^,]*)""")
_WEIGHT = r"[-+]?[\d.]+(?:[eE][-+]?\d+)?"
_WEIGHTED = (
    re.compile(rf"[(\[]([^()\[\],]+),\s*({_WEIGHT})\s*[)\]]"),
    re.compile(rf"([^(),;]+)\(\s*({_WEIGHT})\s*\)|[^(),;]+"),
    re.compile(rf"([^:=,;]+)[:=]\s*({_WEIGHT})|[^:=,;]+"),
)
"""The notations for a neighbour with its weight: ``(b, 3)``, ``b (3)`` and ``b:3``.

A name without a weight matches too, with empty groups, so that the search passes it in one step.
"""


class Row(NamedTuple):
    """A vertex and its neighbours."""

    vertex: str
    neighbours: list[tuple[str, Attributes]]
    line: int


def statements(source: Source) -> list[Line]:
    """Return the lines without their comments."""
    return [
        line._replace(text=re.split(r"\s#\s", line.text)[0].rstrip())
        for line in source.lines(COMMENTS)
    ]


def read_rows(source: Source, delimiter: str | None, notes: list[str]) -> list[Row]:
    """Return the rows, in whichever notation they are."""
    lines = statements(source)
    if is_marked(lines):
        return _marked(lines, delimiter, notes)
    if any(DESCRIBED.fullmatch(line.text) for line in lines):
        return _multiline(lines)
    delimiter = delimiter or _delimiter([line.text for line in lines])
    split = ((_names(line.text, delimiter), line.number) for line in lines)
    return [Row(row[0], [(name, {}) for name in row[1:]], line) for row, line in split if row]


def is_marked(lines: list[Line]) -> bool:
    """Tell whether most lines have a colon or an arrow after their vertex."""
    marks = [mark for line in lines if (mark := MARKED.fullmatch(line.text))]
    # In "gene:1 gene:2" and "a {'weight': 1}", the colon is part of something else.
    return 2 * len(marks) > len(lines) and not any(
        "{" in mark[1] or (mark[2] == ":" and mark[3][:1].strip() and ":" in mark[1])
        for mark in marks
    )


def _multiline(lines: list[Line]) -> list[Row]:
    rows, rest = [], iter(lines)
    for line in rest:
        if not (counted := re.fullmatch(r"(.*[^\s,])[\s,]+(\d+)", line.text)):
            raise line.unexpected("a vertex and its degree")
        degree = whole(counted[2], line.number, "the degree", 0, 10**9)
        neighbours = [_described(entry) for entry in islice(rest, degree)]
        if len(neighbours) < degree:
            raise line.error(f"truncated: {degree:,} neighbours are announced")
        rows.append(Row(counted[1], neighbours, line.number))
    return rows


def _described(line: Line) -> tuple[str, Attributes]:
    if not (entry := DESCRIBED.fullmatch(line.text)):
        raise line.unexpected("a neighbour and its {attributes}")
    return entry[1], {name: _unquoted(text) for name, text in _ENTRY.findall(entry[2])}


def _marked(lines: list[Line], delimiter: str | None, notes: list[str]) -> list[Row]:
    parts = list(map(_parted, lines))
    if _is_title(*parts[0][:2], [vertex for vertex, _, _ in parts[1:]]):
        notes.append(f"the title {quote(parts.pop(0)[0])} is skipped")

    lists = [rest for _, rest, _ in parts]
    for pattern in _WEIGHTED:
        if any(lists) and not any(pattern.sub(_unweighted, rest).strip(" \t,;") for rest in lists):
            return [
                Row(u, [(_unquoted(v), {"weight": w}) for v, w in pattern.findall(rest) if w], line)
                for u, rest, line in parts
            ]
    vertices = {vertex for vertex, _, _ in parts}
    delimiter = delimiter or _delimiter(lists)
    if delimiter is None and any(" " in vertex for vertex in vertices):
        delimiter = ","
    return [
        Row(u, [_neighbour(name, vertices, line) for name in _names(rest, delimiter)], line)
        for u, rest, line in parts
    ]


def _parted(line: Line) -> tuple[str, str, int]:
    """Return a line's vertex, the text of its neighbours without brackets, and its number."""
    mark = MARKED.fullmatch(line.text)
    vertex, rest = (mark[1], mark[3].strip().rstrip(",;")) if mark else (line.text, "")
    if re.search("[-=]>|→", rest):
        cause = "a chain of arrows may be a path or a list; write 'a -> b, c' for neighbours"
        raise line.error(cause)
    if enclosed := re.fullmatch(r"\[(.*)\]|\{(.*)\}|\(([^()]*)\)|set\(\)|-", rest):
        rest = enclosed[1] or enclosed[2] or enclosed[3] or ""
    return _unquoted(vertex), rest, line.number


def _is_title(text: str, rest: str, vertices: list[str]) -> bool:
    if rest or not vertices:
        return False
    if all(map(str.isdigit, vertices)):
        return not text.isdigit()
    return " " in text and not any(" " in vertex for vertex in vertices)


def _neighbour(text: str, vertices: set[str], line: int) -> tuple[str, Attributes]:
    """Tell ``b 3``, a neighbour with a weight, from a name with a space."""
    name, _, last = text.rpartition(" ")
    if text in vertices:
        return text, {}
    if name and NUMBER.fullmatch(last) and not any(" " in vertex for vertex in vertices):
        if name.strip() in vertices or not name.isdigit():
            return name.strip(), {"weight": last}
        raise InputError(f"cannot tell the neighbours in {quote(text)} apart", line=line)
    if re.search(rf"[(\[:=]\s*{_WEIGHT}[)\]]?$|^[(\[]", text):
        raise InputError(f"{quote(text)} has a weight, but not every neighbour does", line=line)
    return text, {}


def _delimiter(texts: list[str]) -> str | None:
    """Return what parts the names; None for white space."""
    bare = re.sub(r'"[^"\n]*"|\([^()\n]*\)', "", "\n".join(texts))
    return next((mark for mark in ",;" if mark in bare), "\t" if _is_tabbed(texts) else None)


def _is_tabbed(texts: list[str]) -> bool:
    return (
        any("\t" in text for text in texts)
        and all("\t" in text or not re.fullmatch(r"\d+ [\d ]+", text) for text in texts)
        and not any(re.search(r"\t\d+ \d", text) for text in texts)
    )


def _names(text: str, delimiter: str | None) -> list[str]:
    """Split a list. A name in quotes or parentheses, like NetworkX's ``(0, 1)``, stays whole."""
    mark = r"\s" if delimiter is None else re.escape(delimiter)
    names = re.findall(rf'(?:"[^"]*"|\([^()]*\)|[^{mark}])+', text)
    return [name for name in map(_unquoted, names) if name]


def _unquoted(text: str) -> str:
    text = text.strip(" \t,;")
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _unweighted(found: re.Match[str]) -> str:
    """Return the text of a match of `_WEIGHTED` that has no weight, or else nothing."""
    return "" if found[2] else found[0]
