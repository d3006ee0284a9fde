"""``lapbtw cost``: price an order."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable

from lapbtw.cli.console import ExitCode, print_answer, print_json, report_notes
from lapbtw.cli.graph_file import add_graph_arguments, read_order_file
from lapbtw.cli.rule_options import add_rule_options, read_graph_and_rules
from lapbtw.inputs.objects.rule_objects import as_arguments
from lapbtw.objective import cost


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
    graph, rules = read_graph_and_rules(options)
    order = (
        graph.labels if options.order is None else read_order_file(options.order, graph, options)
    )
    total = cost(graph, order, **as_arguments(rules, graph.labels))
    if options.json:
        print_json({"cost": total, "n": graph.n, "m": graph.m}, graph.notes)
    else:
        report_notes(graph.notes)
        print_answer(json.dumps(total))
    return ExitCode.RESULT
