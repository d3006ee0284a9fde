"""``lapbtw cost``: price an order."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable

from lapbtw.cli.console import ExitCode, print_answer, report_notes
from lapbtw.cli.graph_file import add_graph_arguments
from lapbtw.cli.rule_options import add_rule_options, read_graph_and_rules
from lapbtw.objective import cost
from lapbtw.problem.rule_objects import as_arguments


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "cost",
        help="print the cost of an order",
        description="Print the total weighted edge length of an order, which must obey any rules.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    parser.add_argument(
        "order",
        metavar="ORDER",
        nargs="?",
        help="as written by solve --output (default: the vertices as they come)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_rule_options(parser)


def run(options: argparse.Namespace) -> ExitCode:
    """Print the cost."""
    from lapbtw.formats.order import read_order

    graph, rules = read_graph_and_rules(options)
    order = graph.labels if options.order is None else read_order(options.order, graph)
    total = cost(graph, order, **as_arguments(rules, graph.labels))
    report_notes(graph.notes)
    print_answer(json.dumps({"cost": total, "n": graph.n, "m": graph.m} if options.json else total))
    return ExitCode.RESULT
