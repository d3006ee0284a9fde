"""Writing an order: a label a line, a table of positions and vertices, or the result as JSON."""

from __future__ import annotations

import json
import os
from itertools import count

from lapbtw.inputs.source import extension_of
from lapbtw.outputs.formats.tables import table_text
from lapbtw.outputs.writing import write_text
from lapbtw.result import Result

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_HEADER = ("position", "vertex", "centre")
_TEXT_EXTENSIONS = ("", ".txt", ".order", ".json", *_DELIMITERS)


def is_workbook_name(path: str) -> bool:
    """Tell whether an order is saved at `path` as a workbook."""
    return path.lower().endswith(".xlsx")


def is_known_name(path: str) -> bool:
    """Tell whether what is saved at `path` is of the kind that its extension promises."""
    is_text = extension_of(path) in _TEXT_EXTENSIONS and not path.lower().endswith(".zip")
    return is_text or is_workbook_name(path)


def write_order(path: str | os.PathLike[str], result: Result, *, centres: bool = False) -> None:
    """Write a file that `read_order` reads. A table gets a column of `centres` if asked."""
    extension, names = extension_of(os.fspath(path)), list(map(str, result.order))
    if extension == ".json":
        text = json.dumps(result.to_dict()) + "\n"
    elif extension in _DELIMITERS:
        rows = zip(count(1), names, result.positions.tolist())
        table = (row[: 2 + centres] for row in [_HEADER, *rows])
        text = table_text(table, _DELIMITERS[extension])
    else:
        text = "".join(f"{name if _is_plain(name) else json.dumps(name)}\n" for name in names)
    write_text(path, text)


def _is_plain(name: str) -> bool:
    """Tell whether a label can stand on a line without quotes, and be read back the same."""
    return name.isprintable() and name == name.strip() and name[:1] not in '"{['
