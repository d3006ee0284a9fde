"""The files that commands write."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Mapping
from pathlib import Path

from lapbtw.cli.console import print_file, report_error, report_notes
from lapbtw.errors import InputError
from lapbtw.inputs.sheet_names import file_of
from lapbtw.outputs.atomic import check_writable
from lapbtw.problem.graph import Graph


def check_outputs(options: argparse.Namespace, *names: str, subject: str = "the graph") -> None:
    """Refuse the named options if one cannot be written, or is an input's or another's file."""
    inputs = dict.fromkeys(getattr(options, "rules", ()), "the rules")
    inputs |= {options.lengths: "the lengths", options.file: subject}
    if (initial := getattr(options, "initial", None)) and _has_other_sheets(initial):
        inputs = {initial: "the workbook of the initial order"} | inputs
    taken = {os.path.realpath(file_of(path)): role for path, role in inputs.items() if path}
    for name in names:
        if (path := getattr(options, name)) is None:
            continue
        _refuse_sheet(path, name)
        check_writable(path)
        real = os.path.realpath(path)
        if real in taken and (Path(real).is_file() or not Path(real).exists()):
            raise InputError(f"the {name} would overwrite {taken[real]}", path)
        taken[real] = f"the {name}"


def _refuse_sheet(path: str, name: str) -> None:
    """Refuse to write ``FILE#SHEET``: a file of that name would be read in place of the sheet."""
    if (file := file_of(path)) == path:
        return
    from lapbtw.inputs.formats.binary import SPREADSHEETS

    if Path(file).suffix.lower() in SPREADSHEETS:
        raise InputError(f"the {name} cannot be a sheet of a workbook; name a file for it", path)


def _has_other_sheets(order: str) -> bool:
    """Tell whether an order's file holds more than a better order would replace."""
    from lapbtw.inputs.formats.binary import SPREADSHEETS
    from lapbtw.inputs.source import Source

    # A pipe can be read only once. Unlike Path, this takes a name that is too long for a file.
    if not os.path.isfile(file := file_of(order)):  # noqa: PTH113
        return False
    try:
        source = Source.open(file)
        if not (source.is_binary and source.extension in SPREADSHEETS):
            return False
        from lapbtw.inputs.sheet.workbook import Workbook
        from lapbtw.outputs.layout_workbook import SHEETS

        sheets = tuple(Workbook.open(source).sheets)
    except InputError:
        return False  # Reading the order reports it.
    return sheets != SHEETS and (len(sheets) > 1 or file != order)


def write_outputs(
    options: argparse.Namespace, writers: Mapping[str, Callable[[str], object]]
) -> list[str]:
    """Call the writer of each option that names a file. Report failures, and return their names."""
    failed = []
    for name, write in writers.items():
        if (path := getattr(options, name)) is None:
            continue
        try:
            write(path)
        except Exception as error:
            # Whatever went wrong, it must not cost the user the rest of a long solve.
            is_named = isinstance(error, InputError)
            report_error(error if is_named else InputError(f"cannot write: {error!r}", path))
            failed.append(name)
    return failed


def add_format_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--to``."""
    from lapbtw.outputs.writing import WRITERS

    parser.add_argument(
        "--to",
        choices=WRITERS,
        metavar="F",
        help="the format to write (default: by extension, or lap on standard output)",
    )


def save_graph(graph: Graph, path: str, format: str | None) -> None:
    """Write `graph` to a file, or to standard output for ``-``."""
    from lapbtw.outputs.writing import graph_text, output_format, write_text

    text, notes = graph_text(
        graph, (format or "lap") if path == "-" else output_format(path, format)
    )
    if path == "-":
        print_file(text)
    else:
        write_text(path, text)
    report_notes(notes)
