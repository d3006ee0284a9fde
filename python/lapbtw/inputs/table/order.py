"""Order files: labels from left to right, a table of positions and vertices, or JSON."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Hashable
from contextlib import suppress
from itertools import count

from lapbtw.errors import InputError, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.cells import is_number, unguarded
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import UNDECODED, Source, extension_of
from lapbtw.inputs.table.labels import indices_of
from lapbtw.inputs.table.order_table import Entry, Names, heads_positions, is_heading, table_entries
from lapbtw.outputs.tables import table_text
from lapbtw.outputs.writing import write_text
from lapbtw.problem.graph import Graph
from lapbtw.result import Result

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_HEADER = ["position", "vertex"]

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
    source, names = Source.open(path), Names(graph.labels)
    if encoding is not None and not source.is_binary and UNDECODED.search(source.text()):
        # The code page is the graph's, and an order that lapbtw wrote is UTF-8 all the same.
        source = Source.open(path, encoding)
    with source.named_in_errors():
        entries = _entries(source, names, [] if notes is None else notes)
        order = [names.label(text) for text, _ in entries]

        def blame(index: int, cause: str) -> InputError:
            if UNDECODED.search(entries[index].text):
                cause = "the label is not UTF-8; name the code page with --encoding, such as cp1252"
            return source.error(cause, entries[index].line)

        indices_of(graph.labels, order, blame)
    return order


def write_order(path: str | os.PathLike[str], result: Result, *, centres: bool = False) -> None:
    """Write a file that `read_order` reads. A table gets a column of `centres` if asked."""
    extension, names = extension_of(os.fspath(path)), list(map(str, result.order))
    if extension == ".json":
        text = json.dumps(result.to_dict()) + "\n"
    elif extension in _DELIMITERS:
        rows = zip(count(1), names, result.positions.tolist())
        table = (row[: 2 + centres] for row in [(*_HEADER, "centre"), *rows])
        text = table_text(table, _DELIMITERS[extension])
    else:
        text = "".join(f"{name if _is_plain(name) else json.dumps(name)}\n" for name in names)
    write_text(path, text)


def _is_plain(name: str) -> bool:
    return name.isprintable() and name == name.strip() and name[:1] not in '"{['


def _entries(source: Source, names: Names, notes: list[str]) -> list[Entry]:
    """Return the vertices from left to right."""
    if not source.is_binary:
        for parse in (_json_entries, _column_entries, _row_entries):
            if (entries := parse(source, names, notes)) is not None:
                return entries
    sheet = Sheet.parse(source, ReadOptions())
    return table_entries(sheet.rows, sheet.lines, names, notes)


def _json_entries(source: Source, names: Names, notes: list[str]) -> list[Entry] | None:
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
    return table_entries(rows, [None] * len(rows), names, notes) if rows else []


def _column_entries(source: Source, names: Names, notes: list[str]) -> list[Entry] | None:
    """Read a label a line, perhaps below a header."""
    entries = [
        Entry(_unquoted(line.text, names), line.number)
        for line in source.lines()
        if line.text in names or not line.text.startswith("# ")
    ]
    if not entries:
        return []
    (first, _), *rest = entries
    is_column = 2 * sum(text in names for text, _ in entries) >= len(entries)
    if not is_column and any(re.search(r"[,;|\s>→]", text) for text, _ in entries):
        return None
    if first not in names and heads_positions(first) and all(is_number(text) for text, _ in rest):
        cause = f"the numbers under {quote(first)} may be the vertices, or the position of each"
        raise InputError(f"{cause}; head them 'vertex', or add a column of vertices", line=1)
    if names.are_all([text for text, _ in rest]):
        # pandas heads a column without a name 0.
        is_unnamed = first == "0" and source.extension in _DELIMITERS
        if is_heading(first):
            return rest
        if is_unnamed or not (first in names or is_number(first)):
            notes.append(f"the first line of the order, {quote(first)}, is taken for a header")
            return rest
    return rest if first not in names and is_heading(first) else entries


def _row_entries(source: Source, names: Names, _: list[str]) -> list[Entry] | None:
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
    best = max(readings, key=lambda cells: (names.are_all(cells), sum(c in names for c in cells)))
    # A long list may be wrapped, but two cells a line are a table.
    is_wrapped = names.are_all(best) and (len(best) > 2 * len(lines) or _WRAPPING.search(text))
    if (len(lines) == 1 and not is_heading(best[0] if best else "")) or is_wrapped:
        return [Entry(cell, lines[0].number) for cell in best]
    return None


def _unquoted(text: str, names: Names) -> str:
    """Take off the quotes of JSON, CSV or Python, and a spreadsheet's guard."""
    if text.startswith('"'):
        with suppress(ValueError):
            if (name := json.loads(text)) in names:
                return str(name)
    if text in names:
        return text
    if (
        len(text) > 1
        and text[0] == text[-1] in "\"'"
        and text[0] not in text[1:-1].replace('""', "")
    ):
        text = text[1:-1].replace('""', '"')
    return unguarded(text)
