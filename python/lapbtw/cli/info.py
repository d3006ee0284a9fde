"""``lapbtw info``: describe a graph without solving it."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable

from lapbtw.cli.console import ExitCode, note_rows, print_answer, report_warnings
from lapbtw.cli.describe import describe, length_rows
from lapbtw.cli.graph_file import add_graph_arguments, length_file, reading_options
from lapbtw.display import format_bound, format_rows
from lapbtw.inputs.reading import GraphFile


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "info",
        help="describe a graph",
        description="Describe a graph, and say how its file was read.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> ExitCode:
    """Print the figures of the chosen graph, or else of the file's first."""
    lengths = length_file(options, options.file)
    file = GraphFile.open(options.file, reading_options(options))
    makers = iter(file)
    first, count = next(makers), 1 + sum(1 for _ in makers)
    graph = first() if options.index is None else file.select(options.index)
    graph = graph if lengths is None else lengths.attach(graph)
    report_warnings(graph.notes)
    figures = describe(graph)
    if options.json:
        print_answer(
            json.dumps(figures | {"format": file.format, "graphs": count, "notes": graph.notes})
        )
        return ExitCode.RESULT
    rows = [("format", file.format)]
    if count > 1:
        rows.append(("graphs", f"{count} in the file; this is number {options.index or 1}"))
    rows += [
        ("vertices", str(graph.n)),
        ("edges", f"{graph.m}, {'weighted' if graph.weighted else 'unweighted'}"),
        *length_rows(graph),
    ]
    rows += [(name, str(figures[name])) for name in ("components", "triangles")]
    rows.append(("dimension", f"{figures['dimension']} (of the betweenness polytope)"))
    rows += [
        ("lower bound", f"{format_bound(bound)} ({name})")
        for name, bound in figures["bounds"].items()
    ]
    print_answer(format_rows([*rows, *note_rows(graph.notes)]))
    return ExitCode.RESULT
