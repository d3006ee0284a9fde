"""The files that commands write."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from lapbtw.cli.console import print_answer, report_notes
from lapbtw.errors import InputError
from lapbtw.outputs.atomic import check_writable
from lapbtw.problem.graph import Graph


def check_outputs(options: argparse.Namespace, *names: str) -> None:
    """Refuse the named options if one cannot be written, or is an input's or another's file."""
    taken = {os.path.realpath(options.file): "the graph"}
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
