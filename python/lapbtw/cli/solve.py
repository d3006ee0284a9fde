"""``lapbtw solve``: find an order and a lower bound."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any

from lapbtw.cli.console import (
    ExitCode,
    note_rows,
    print_answer,
    print_json,
    report_note,
    report_notes,
)
from lapbtw.cli.graph_file import add_graph_arguments, read_order_file
from lapbtw.cli.outputs import check_outputs, write_outputs
from lapbtw.cli.progress import live_progress
from lapbtw.cli.rule_options import (
    add_rule_options,
    read_graph_and_rules,
    rule_arguments,
    rule_rows,
)
from lapbtw.cli.solve_options import add_solving_options, solving_options
from lapbtw.cli.streams import output_to_standard_error
from lapbtw.display import format_cost, format_order, format_rows
from lapbtw.errors import counted
from lapbtw.outputs.atomic import write_atomically
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import Note
from lapbtw.problem.rules import Rules
from lapbtw.result import Interrupted, Result, Status
from lapbtw.solve import solve
from lapbtw.solver.signals import stop_request


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "solve",
        help="find an order and a lower bound",
        description="Find an order and a lower bound. A signal stops with the best result so far.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    add_rule_options(parser)

    add = add_solving_options(parser, "all cores").add_argument
    add("--initial", metavar="FILE", help="start from the order in FILE, and tell the saving")
    add("--checkpoint", metavar="FILE", help="save the solve as it goes; resume if FILE exists")
    add("--scheduler", metavar="ADDRESS", help="spread the tree over this Dask cluster")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--verbose", action="store_true", help="write an iteration log to standard error")
    add("--output", metavar="FILE", help="save the order: a label a line, .xlsx, .csv, .tsv, .json")
    add("--certificate", metavar="FILE", help="save a proof to FILE, for lapbtw verify")
    add("--plot", metavar="FILE", help="save a picture: .png, .svg or .pdf")


def run(options: argparse.Namespace) -> ExitCode:
    """Read the graph, solve it, and print and save the result."""
    check_outputs(options, "checkpoint", "output", "certificate", "plot")
    if options.output is not None:
        _warn_of_extension(options.output)
    if options.plot is not None:
        from lapbtw.outputs.picture import check_plottable

        check_plottable(options.plot)
    graph, rules = read_graph_and_rules(options)
    initial = None if options.initial is None else read_order_file(options.initial, graph, options)
    with _cluster(options.scheduler) as executor:
        result = _solve(graph, rules, options, initial=initial, executor=executor)
        failed = _save(graph, rules, result, options)
        _print(graph, rules, result, options, whole="output" in failed)
    if failed:
        return ExitCode.BAD_INPUT
    return ExitCode.INTERRUPTED if result.status is Status.INTERRUPTED else ExitCode.RESULT


def _warn_of_extension(path: str) -> None:
    from lapbtw.outputs.order import is_known_name

    if not is_known_name(path):
        cause = f"{path} will be plain text, a label a line"
        report_note(Note.warning(f"{cause}; for another kind, name it .xlsx, .csv, .tsv or .json"))


def _cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    from lapbtw.parallel.cluster import connect

    return connect(address)


def _solve(graph: Graph, rules: Rules, options: argparse.Namespace, **arguments: Any) -> Result:
    """Return the result. From then on no signal interrupts the command."""
    with (
        stop_request(terminations=True) as request,
        # SCIP's LP solver prints its own log, if asked to, past SCIP's handler.
        output_to_standard_error() if options.scip else nullcontext(),
        nullcontext() if options.verbose else live_progress() as progress,
    ):
        try:
            return solve(
                graph,
                progress=progress,
                certificate=options.certificate is not None,
                verbose=options.verbose,
                checkpoint=options.checkpoint,
                **arguments,
                **rule_arguments(rules, graph),
                **solving_options(options),
            )
        except Interrupted as interrupted:
            return interrupted.result
        finally:
            request.raises = False


def _save(graph: Graph, rules: Rules, result: Result, options: argparse.Namespace) -> list[str]:
    """Write each file that was asked for. Reports failures, and returns their options' names."""

    def output(path: str) -> None:
        from lapbtw.outputs.layout_workbook import write_layout_workbook
        from lapbtw.outputs.order import is_workbook_name, write_order

        if is_workbook_name(path):
            write_layout_workbook(path, graph, rules, result)
        else:
            write_order(path, result, centres=graph.lengths is not None)

    def certificate(path: str) -> None:
        assert result.certificate is not None
        write_atomically(path, result.certificate)

    def picture(path: str) -> None:
        from lapbtw.outputs.picture import picture_notes, plot

        report_notes(picture_notes(plot(graph, result, path, **rule_arguments(rules, graph))))

    return write_outputs(options, {"output": output, "certificate": certificate, "plot": picture})


def _print(
    graph: Graph, rules: Rules, result: Result, options: argparse.Namespace, *, whole: bool
) -> None:
    if options.json:
        print_json(result.to_dict(), graph.notes)
        return
    size = f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"
    rows = [("graph", f"{size}, {'weighted' if graph.weighted else 'unweighted'}")]
    if graph.lengths is not None:
        from lapbtw.cli.describe import length_rows

        rows += length_rows(graph)
    rows += [*rule_rows(rules), *note_rows(graph.notes)]
    *figures, _short_order = replace(result, notes=()).summary().split("\n")
    order_rows = [("order", format_order(result.order, whole=whole))]
    if graph.lengths is not None:
        centres = [format_cost(centre) for centre in result.positions.tolist()]
        order_rows.append(("centres", format_order(centres, whole=whole)))
    print_answer("\n".join([format_rows(rows), *figures, format_rows(order_rows)]))
