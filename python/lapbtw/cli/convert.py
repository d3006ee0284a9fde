"""``lapbtw convert``: write a graph in another format."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from lapbtw.cli.console import ExitCode, report_notes
from lapbtw.cli.graph_file import add_graph_arguments, read_graph
from lapbtw.cli.outputs import add_format_option, check_outputs, save_graph


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "convert",
        help="write a graph in another format",
        description="Write a graph in another format.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    parser.add_argument("output", metavar="OUTPUT", help="the new file, or - for standard output")
    add_format_option(parser)


def run(options: argparse.Namespace) -> ExitCode:
    """Read the graph, and write it in the other format."""
    if options.output != "-":
        check_outputs(options, "output")
    graph = read_graph(options)
    save_graph(graph, options.output, options.to)
    report_notes(graph.notes)
    return ExitCode.RESULT
