"""``lapbtw verify``: check a certificate."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable

from lapbtw.checker import CertificateError
from lapbtw.cli.console import ExitCode, note_rows, print_answer, print_json, report_note
from lapbtw.cli.graph_file import add_graph_arguments
from lapbtw.cli.rule_options import add_rule_options, read_graph_and_rules
from lapbtw.display import format_cost, format_rows
from lapbtw.problem.rule_objects import as_arguments
from lapbtw.verify import read_certificate, verify


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "verify",
        help="check a certificate",
        description="Check a certificate's order and lower bound. Exits with 1 if it is refused.",
    )
    parser.set_defaults(run=run)
    add_graph_arguments(parser)
    parser.add_argument("certificate", metavar="CERTIFICATE", help="from solve --certificate")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_rule_options(parser)


def run(options: argparse.Namespace) -> ExitCode:
    """Print what the certificate proves, or why it is refused."""
    certificate = read_certificate(options.certificate)
    graph, rules = read_graph_and_rules(options, certificate)
    try:
        verified = verify(graph, certificate, **as_arguments(rules, graph.labels))
    except CertificateError as error:
        report_note(f"certificate refused: {error}")
        if options.json:
            print_answer(json.dumps({"valid": False, "reason": str(error)}))
        return ExitCode.REFUSED
    figures = {"cost": verified.cost, "lower_bound": verified.lower_bound}
    if options.json:
        content = {"valid": True, **figures, "optimal": verified.optimal, "order": verified.order}
        print_json(content, verified.notes)
    else:
        verdict = "valid: the order is optimal" if verified.optimal else "valid: a gap is left"
        rows = [(name.replace("_", " "), format_cost(value)) for name, value in figures.items()]
        print_answer(format_rows([("certificate", verdict), *rows, *note_rows(verified.notes)]))
    return ExitCode.RESULT
