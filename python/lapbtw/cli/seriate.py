"""``lapbtw seriate``: order the rows and columns of a table."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace

from lapbtw.cli.console import ExitCode, print_answer, print_json, report_warnings
from lapbtw.cli.graph_file import add_table_options, delimiter_of
from lapbtw.cli.outputs import check_outputs, write_outputs
from lapbtw.cli.progress import live_progress
from lapbtw.cli.rule_options import add_rule_options, check_one_stream, read_rules
from lapbtw.inputs.options import ReadOptions
from lapbtw.outputs.atomic import write_atomically
from lapbtw.outputs.table import check_table_name, write_table
from lapbtw.outputs.workbook import Worksheet
from lapbtw.problem.notes import Level, at_level
from lapbtw.seriate import TIME_LIMIT, file_task, seriation_settings
from lapbtw.seriation.axes import AxisSolver
from lapbtw.seriation.dendrogram import METHODS
from lapbtw.seriation.kinds import KINDS
from lapbtw.seriation.ordering import AXES, Choices
from lapbtw.seriation.result import Seriation
from lapbtw.solver.signals import stop_request


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "seriate",
        help="order the rows and columns of a table, for a heatmap",
        description="Order a table of distances, similarities or features, like next to like.",
    )
    parser.set_defaults(run=run, lengths=None)
    parser.add_argument("file", metavar="FILE", help="the table, or - for standard input")

    add = parser.add_argument_group("what to order").add_argument
    add("--kind", choices=KINDS, help="what the numbers are (default: by shape and diagonal)")
    add("--metric", metavar="M", help="a metric of SciPy's pdist (default: euclidean or jaccard)")
    add("--standardize", action="store_true", help="scale each feature to mean 0 and variance 1")
    add("--axis", choices=AXES, default="both", help="what to order (default: %(default)s)")
    add(
        "--dendrogram",
        choices=METHODS,
        metavar="METHOD",
        help=f"keep the tree of this linkage: {', '.join(METHODS)}",
    )
    add_table_options(parser.add_argument_group("reading"))
    add_rule_options(parser)

    add = parser.add_argument_group("solving").add_argument
    add(
        "--time-limit",
        type=float,
        default=TIME_LIMIT,
        metavar="S",
        help="stop after S seconds; inf for no limit (default: %(default)s)",
    )
    add(
        "--gap",
        type=float,
        metavar="G",
        help="stop at this gap; 0 for a proof (default: 0.001, unless a proof is quick)",
    )
    add("--threads", type=int, metavar="N", help="threads to use (default: all cores)")
    add("--seed", type=int, default=0, metavar="N", help="random seed (default: %(default)s)")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--verbose", action="store_true", help="write an iteration log to standard error")
    add("--output", metavar="FILE", help="save the reordered table: .csv, .tsv or .xlsx")
    add("--certificate", metavar="FILE", help="save a proof for the rows, for lapbtw verify")
    add("--plot", metavar="FILE", help="save the heatmap before and after: .png, .svg or .pdf")


def run(options: argparse.Namespace) -> ExitCode:
    """Read the table, order it, and print and save the result."""
    started, certify = time.perf_counter(), options.certificate is not None
    _check_files(options)
    settings = seriation_settings(
        options.time_limit, options.gap, options.threads, options.seed, certify, options.verbose
    )
    reading = ReadOptions(
        encoding=options.encoding,
        header=options.header,
        delimiter=delimiter_of(options),
        decimal=options.decimal,
    )
    choices = Choices(
        options.kind, options.metric, options.standardize, options.axis, options.dendrogram
    )
    rule_notes: list[str] = []
    task, reorder = file_task(
        options.file, reading, choices, lambda labels: read_rules(options, labels, rule_notes)
    )
    task.notes.extend(rule_notes)
    report_warnings(task.notes)
    with (
        stop_request(terminations=True) as request,
        nullcontext() if options.verbose else live_progress() as progress,
    ):
        solver = AxisSolver(settings, started, progress, None, certify)
        seriation = task.solve(solver, reorder)
        request.raises = False
    failed = _save(seriation, options, has_header=bool(task.dataset.table.names))
    if options.json:
        print_json(seriation.to_dict(), seriation.notes)
    else:
        print_answer(replace(seriation, notes=tuple(at_level(task.notes, Level.REMARK))).summary())
    if failed:
        return ExitCode.BAD_INPUT
    return ExitCode.INTERRUPTED if solver.is_interrupted else ExitCode.RESULT


def _check_files(options: argparse.Namespace) -> None:
    check_one_stream(options)
    check_outputs(options, "output", "certificate", "plot", subject="the table")
    if options.output is not None:
        check_table_name(options.output)
    if options.plot is not None:
        from lapbtw.outputs.picture import check_plottable

        check_plottable(options.plot)


def _save(seriation: Seriation, options: argparse.Namespace, *, has_header: bool) -> list[str]:
    """Write each file that was asked for. Reports failures, and returns their options' names."""

    def output(path: str) -> None:
        write_table(path, "Seriation", Worksheet(seriation.table, has_header))

    def certificate(path: str) -> None:
        result = seriation.rows or seriation.columns
        assert result is not None
        assert result.certificate is not None
        write_atomically(path, result.certificate)

    return write_outputs(
        options, {"output": output, "certificate": certificate, "plot": seriation.plot}
    )
