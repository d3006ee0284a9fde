"""Order files: a label a line, left to right; or CSV or JSON if the extension says so."""

from __future__ import annotations

import json
import os
from collections.abc import Hashable
from contextlib import suppress
from itertools import count

from lapbtw.errors import InputError
from lapbtw.formats.delimited.cells import unguarded
from lapbtw.formats.delimited.sheet import Sheet
from lapbtw.formats.delimited.writers import table_text
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source, extension_of
from lapbtw.formats.writing import write_text
from lapbtw.problem.graph import Graph
from lapbtw.problem.labels import indices_of, labels_by_name
from lapbtw.result import Result

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_HEADER = ["position", "vertex"]


def read_order(path: str | os.PathLike[str], graph: Graph) -> list[Hashable]:
    """Return the labels in a file, having checked that they name each vertex of `graph` once."""
    source = Source.open(path)
    label_of = labels_by_name(graph.labels)
    with source.named_in_errors():
        entries = _entries(source, label_of)
        order = [label_of.get(name, name) for name, _ in entries]

        def blame(index: int, cause: str) -> InputError:
            return source.error(cause, entries[index][1])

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


def _entries(source: Source, label_of: dict[str, Hashable]) -> list[tuple[str, int | None]]:
    """Return each name with its line."""
    if source.data.lstrip().startswith((b"{", b"[")):
        with suppress(KeyError, RecursionError, TypeError, ValueError):
            content = json.loads(source.data)
            return [
                (str(name), None)
                for name in (content["order"] if isinstance(content, dict) else content)
            ]
    lines = list(source.lines())
    if (
        lines
        and all(word in lines[0].text.lower() for word in _HEADER)
        and lines[0].text not in label_of
    ):
        return _table_entries(Sheet.parse(source, ReadOptions()).after(1))
    entries: list[tuple[str, int | None]] = []
    for line in lines:
        name = line.text
        if name.startswith('"'):
            with suppress(ValueError):
                name = json.loads(name)
        entries.append((name, line.number))
    return entries


def _table_entries(sheet: Sheet) -> list[tuple[str, int | None]]:
    """Go by the positions, since a spreadsheet's rows may have been sorted."""
    for at, row in enumerate(sheet.rows):
        if not (row[0].isascii() and row[0].isdigit() and len(row[0]) < 20):
            raise sheet.blame(at, "expected a position and a vertex")
    ranked = sorted(zip(sheet.rows, sheet.lines, strict=True), key=lambda pair: int(pair[0][0]))
    return [(unguarded("".join(row[1:2])), line) for row, line in ranked]
