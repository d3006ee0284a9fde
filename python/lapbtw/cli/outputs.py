"""The files that commands write."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Mapping
from pathlib import Path

from lapbtw.cli.console import print_answer, report_error, report_notes
from lapbtw.errors import InputError
from lapbtw.outputs.atomic import check_writable
from lapbtw.problem.graph import Graph


def check_outputs(options: argparse.Namespace, *names: str, subject: str = "the graph") -> None:
    """Refuse the named options if one cannot be written, or is an input's or another's file."""
    taken = {os.path.realpath(options.file): subject}
    if options.lengths is not None:
        taken[os.path.realpath(options.lengths)] = "the lengths"
    taken |= {os.path.realpath(path): "the rules" for path in getattr(options, "rules", ())}
    for name in names:
        if (path := getattr(options, name)) is None:
            continue
        check_writable(path)
        real = os.path.realpath(path)
        if real in taken and (Path(real).is_file() or not Path(real).exists()):
            raise InputError(f"the {name} would overwrite {taken[real]}", path)
        taken[real] = f"the {name}"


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
        print_answer(text.removesuffix("\n"))
    else:
        write_text(path, text)
    report_notes(notes)
