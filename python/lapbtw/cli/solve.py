"""``lapbtw solve``: find an order and a lower bound."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace

from lapbtw.cli.console import ExitCode, note_rows, print_answer, print_json, report_notes
from lapbtw.cli.describe import length_rows
from lapbtw.cli.graph_file import add_graph_arguments, read_order_file
from lapbtw.cli.outputs import check_outputs
from lapbtw.cli.progress import live_progress
from lapbtw.cli.rule_options import add_rule_options, read_graph_and_rules, rule_rows
from lapbtw.cli.solve_options import add_solving_options, solving_options
from lapbtw.display import format_cost, format_order, format_rows
from lapbtw.errors import counted
from lapbtw.formats.atomic import write_atomically
from lapbtw.picture import check_plottable, picture_notes, plot
from lapbtw.problem.graph import Graph
from lapbtw.problem.rule_objects import as_arguments
from lapbtw.problem.rules import Rules
from lapbtw.result import Interrupted, Result, Status
from lapbtw.solve import solve


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "solve",
        help="find an order and a lower bound",
        description="Find an order and a lower bound. Ctrl-C stops with the best result so far.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    add_rule_options(parser)

    add = add_solving_options(parser, "all cores").add_argument
    add("--initial", metavar="FILE", help="start from the order in FILE")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--verbose", action="store_true", help="write an iteration log to standard error")
    add("--output", metavar="FILE", help="save the order: a label a line, or .csv, .tsv or .json")
    add("--certificate", metavar="FILE", help="save a proof to FILE, for lapbtw verify")
    add("--plot", metavar="FILE", help="save a picture: .png, .svg or .pdf")


def run(options: argparse.Namespace) -> ExitCode:
    """Read the graph, solve it, and print and save the result."""
    check_outputs(options, "output", "certificate", "plot")
    if options.plot is not None:
        check_plottable(options.plot)
    graph, rules = read_graph_and_rules(options)
    result = _solve(graph, rules, options)
    try:
        if options.output is not None:
            from lapbtw.formats.order import write_order

            write_order(options.output, result, centres=graph.lengths is not None)
        if result.certificate is not None:
            write_atomically(options.certificate, result.certificate)
        if options.plot is not None:
            figure = plot(graph, result, options.plot, **as_arguments(rules, graph.labels))
            report_notes(picture_notes(figure))
    finally:
        # A full disk must not cost the user the result of a long solve.
        _print(graph, rules, result, options)
    return ExitCode.INTERRUPTED if result.status is Status.INTERRUPTED else ExitCode.RESULT


def _solve(graph: Graph, rules: Rules, options: argparse.Namespace) -> Result:
    initial = None if options.initial is None else read_order_file(options.initial, graph, options)
    try:
        with nullcontext() if options.verbose else live_progress() as progress:
            certify = options.certificate is not None
            return solve(
                graph,
                initial=initial,
                progress=progress,
                certificate=certify,
                verbose=options.verbose,
                **as_arguments(rules, graph.labels),
                **solving_options(options),
            )
    except Interrupted as interrupted:
        return interrupted.result


def _print(graph: Graph, rules: Rules, result: Result, options: argparse.Namespace) -> None:
    if options.json:
        print_json(result.to_dict(), graph.notes)
        return
    size = f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
    rows = [("graph", f"{size}, {'weighted' if graph.weighted else 'unweighted'}")]
    rows += [*length_rows(graph), *rule_rows(rules), *note_rows(graph.notes)]
    parts = [format_rows(rows), replace(result, notes=()).summary()]
    if graph.lengths is not None:
        centres = [format_cost(centre) for centre in result.positions.tolist()]
        parts.append(format_rows([("centres", format_order(centres))]))
    print_answer("\n".join(parts))
