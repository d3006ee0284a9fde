"""Order files: labels from left to right, a table of positions and vertices, or JSON."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import zip_longest

from lapbtw.errors import InputError, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.source import UNDECODED, Source, undecoded
from lapbtw.inputs.table.cells import is_number, unguarded
from lapbtw.inputs.table.labels import indices_of
from lapbtw.inputs.table.order_table import Entry, heads_positions, is_heading, ordered_rows
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.graph import Graph

_SEPARATORS = (",", ";", "\t", r"\|", "->|→", r"\s")
_WRAPPING = re.compile(r"(?m)^ *\[\d+\] |\A(?:array\(|c)?[(\[]+|[)\]]+\Z")
"""What Python and R print around a list."""


def read_order(
    path: str | os.PathLike[str],
    graph: Graph,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> list[Hashable]:
    """Return the labels in a file, having checked that they name each vertex of `graph` once.

    What is skipped or may surprise is added to `notes`.
    """
    source, names = Source.open(path), VertexNames(graph.labels)
    if encoding is not None and not source.is_binary and UNDECODED.search(source.text()):
        # The code page is the graph's, and an order that lapbtw wrote is UTF-8 all the same.
        source = Source.open(path, encoding)
    with source.named_in_errors():
        entries = _entries(source, names, [] if notes is None else notes)
        order = [names.label(text) for text, _ in entries]

        def blame(index: int, cause: str) -> InputError:
            return source.error(undecoded(entries[index].text) or cause, entries[index].line)

        indices_of(graph.labels, order, blame)
    return order


def _entries(source: Source, names: VertexNames, notes: list[str]) -> list[Entry]:
    """Return the vertices from left to right."""
    if not source.is_binary:
        for parse in (_json_entries, _column_entries, _row_entries):
            if (entries := parse(source, names, notes)) is not None:
                return entries
    sheet = Sheet.parse(source, ReadOptions(), "layout")
    return _table_entries(sheet.rows, sheet.lines, names, notes)


def _json_entries(source: Source, names: VertexNames, notes: list[str]) -> list[Entry] | None:
    """Read a result, a list of labels or of records, or each label's position."""
    if not source.data.lstrip().startswith((b"{", b"[")):
        return None
    try:
        content = json.loads(source.data)
    except (RecursionError, ValueError):
        return None
    if isinstance(content, dict) and isinstance(content.get("order"), list):
        content = content["order"]
    if isinstance(content, dict):
        rows = [[key, str(value)] for key, value in content.items()]
    elif content and all(isinstance(record, dict) and record for record in content):
        keys = list(content[0])
        rows = [keys, *([str(record.get(key, "")) for key in keys] for record in content)]
    else:
        return [Entry(str(name), None) for name in content]
    return _table_entries(rows, None, names, notes) if rows else []


def _column_entries(source: Source, names: VertexNames, notes: list[str]) -> list[Entry] | None:
    """Read a label a line, perhaps below a header."""
    entries = [
        Entry(_unquoted(line.text, names), line.number)
        for line in source.lines()
        if line.text in names or not line.text.startswith("# ")
    ]
    if not entries:
        return []
    texts = [text for text, _ in entries]
    if 2 * names.count(texts) < len(texts) and any(re.search(r"[,;|\s>→]", t) for t in texts):
        return None
    return entries[_has_header(texts, source.extension, names, notes) :]


def _has_header(texts: list[str], extension: str, names: VertexNames, notes: list[str]) -> bool:
    """Tell whether the first of a column's `texts` is a heading, and note an unusual one."""
    first, *rest = texts
    if first not in names and heads_positions(first) and all(map(is_number, rest)):
        cause = f"the numbers under {quote(first)} may be the vertices, or the position of each"
        raise InputError(f"{cause}; head them 'vertex', or add a column of vertices", line=1)
    if is_heading(first):
        return first not in names or names.are_all(rest)
    # pandas heads a column without a name 0.
    is_unnamed = first == "0" and extension in (".csv", ".tsv")
    if (is_unnamed or not (first in names or is_number(first))) and names.are_all(rest):
        notes.append(f"the first line of the order, {quote(first)}, is taken for a header")
        return True
    return False


def _row_entries(source: Source, names: VertexNames, _: list[str]) -> list[Entry] | None:
    """Read labels side by side, as people type them and programs print them."""
    lines = list(source.lines(("# ",)))
    if len(lines) > max(1, len(names.labels) // 2):
        return None
    text = "\n".join(line.text for line in lines)
    readings = []
    for bare in dict.fromkeys((text, _WRAPPING.sub("", text))):
        for separator in _SEPARATORS:
            cell = rf"""[ ]*("(?:[^"\n]|"")*"|'[^'\n]*'|.*?) *(?:{separator}|$)"""
            cells = [_unquoted(found, names) for found in re.findall(cell, bare, re.M) if found]
            readings.append(cells)
    best = max(readings, key=lambda cells: (names.are_all(cells), names.count(cells)))
    # A long list may be wrapped, but two cells a line are a table.
    is_wrapped = names.are_all(best) and (len(best) > 2 * len(lines) or _WRAPPING.search(text))
    if (len(lines) == 1 and not is_heading(best[0] if best else "")) or is_wrapped:
        return [Entry(cell, lines[0].number) for cell in best]
    return None


def _table_entries(
    rows: list[list[str]], lines: Sequence[int] | None, names: VertexNames, notes: list[str]
) -> list[Entry]:
    """Read a table, which may lie on its side, and may have a title and a row of units."""
    if len(rows) <= 2 < len(names.labels) <= len(rows[0]):
        rows = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
        lines = lines and [lines[-1]] * len(rows)
    top = _top(rows, names)
    if top > 1 and lines:
        notes.append(f"the rows of the order down to line {lines[top - 1]} are title and header")
    header = max(reversed(rows[:top]), key=lambda row: _header_rank(row, rows[-1]), default=[""])
    if not (body := rows[top:]):
        return []
    if header[0] and all(len(row) == len(header) + 1 for row in body):
        header = ["", *header]  # R gives the row names no heading.
    columns = list(zip_longest(*body, fillvalue=""))
    table = Table(columns, header if top else (), lines=lines and lines[top:])
    return ordered_rows(table, names, notes)


def _top(rows: list[list[str]], names: VertexNames) -> int:
    """Count the rows down to the header, if there is one."""
    if rows[0][:2] == ["position", "vertex"]:
        return 1  # Further headings that lapbtw writes, such as "length", may be vertices too.
    surplus = len(rows) - len(names.labels)
    if 0 < surplus <= MAX_TITLE_ROWS:
        # pandas heads a column without a name 0, which may be a vertex too.
        is_text = all(not row[0] or not any(map(is_number, row)) for row in rows[:surplus])
        is_known = len(rows[surplus - 1]) > 1 and all(map(is_heading, rows[surplus - 1]))
        is_strange = not any(cell in names for cell in rows[surplus - 1])
        if is_text and (is_known or is_strange or not rows[surplus - 1][0]):
            return surplus
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if any(cell in names for cell in row):
            break
        if any(map(is_heading, row)) and len(row) >= min(2, len(rows[-1])):
            return at + 1
    return 0


def _header_rank(row: list[str], last: list[str]) -> int:
    return sum(map(is_heading, row)) if len(row) >= min(2, len(last)) else -1


def _unquoted(text: str, names: VertexNames) -> str:
    """Take off the quotes of JSON, CSV or Python, and a spreadsheet's guard."""
    if text.startswith('"'):
        with suppress(ValueError):
            if (name := json.loads(text)) in names:
                return str(name)
    if text in names:
        return text
    is_quoted = len(text) > 1 and text[0] == text[-1] in "\"'"
    if is_quoted and text[0] not in text[1:-1].replace('""', ""):
        text = text[1:-1].replace('""', '"')
    return unguarded(text)
