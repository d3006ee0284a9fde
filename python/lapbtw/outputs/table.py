"""Writing rows of cells as CSV, TSV or a workbook, by the name of the file."""

from __future__ import annotations

import os

from lapbtw.errors import InputError
from lapbtw.inputs.source import extension_of
from lapbtw.outputs.formats.tables import table_text
from lapbtw.outputs.workbook import Worksheet, write_workbook
from lapbtw.outputs.writing import write_text

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t", "": ","}


def check_table_name(path: str | os.PathLike[str]) -> None:
    """Raise `InputError` unless `write_table` knows the kind of file that `path` asks for."""
    name = os.fspath(path)
    if extension_of(name) not in _DELIMITERS and not name.lower().endswith(".xlsx"):
        raise InputError("a table's name must end in .csv, .tsv or .xlsx", name)


def write_table(path: str | os.PathLike[str], name: str, sheet: Worksheet) -> None:
    """Save the rows of `sheet`, whose `name` only a workbook keeps."""
    check_table_name(path)
    if delimiter := _DELIMITERS.get(extension_of(os.fspath(path))):
        write_text(path, table_text(sheet.rows, delimiter))
    else:
        write_workbook(path, {name: sheet})
