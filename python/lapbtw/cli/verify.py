"""``lapbtw verify``: check a certificate."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

from lapbtw.checker import MAGIC, CertificateError
from lapbtw.cli.console import ExitCode, note_rows, print_answer, print_json, report_note
from lapbtw.cli.graph_file import add_graph_arguments
from lapbtw.cli.rule_options import TOGETHER_HINT, add_rule_options, read_graph_and_rules
from lapbtw.display import format_figures, format_rows, printable
from lapbtw.errors import InputError
from lapbtw.label_json import label_to_json
from lapbtw.verify import TODAYS_READING, CertifiedFile, Verified, read_certificate, verify_alone

_OPTIONS_ALONE = ("run", "file", "certificate", "json")
"""The arguments that do not describe a graph's file."""


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "verify",
        help="check a certificate",
        description="Check a certificate's order and lower bound, for the problem in FILE or else "
        "for the one that the certificate carries. Exits with 1 if it is refused.",
    )
    parser.set_defaults(run=partial(run, parser))
    file = add_graph_arguments(parser)
    certificate = parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="from solve --certificate"
    )
    # With nargs="?", argparse would not let options stand between the two files. A single name
    # goes to the first argument, and `run` takes it for the second.
    file.metavar = "[FILE]"
    file.required = certificate.required = False
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--earlier-reading",
        action="store_true",
        help="let a version 1 certificate be for FILE as the release that wrote it read files",
    )
    add_rule_options(parser)


def run(parser: argparse.ArgumentParser, options: argparse.Namespace) -> ExitCode:
    """Print what the certificate proves, or why it is refused."""
    if options.file is None:
        parser.error("the following arguments are required: CERTIFICATE")
    is_alone = options.certificate is None
    try:
        verified = _alone(parser, options) if is_alone else _for_file(options)
    except CertificateError as error:
        report_note(f"certificate refused: {printable(str(error))}")
        if options.json:
            print_answer(json.dumps({"valid": False, "reason": str(error)}))
        return ExitCode.REFUSED
    about = {"problem": verified.problem} if is_alone else {}
    if verified.reading is not None:
        about["reading"] = verified.reading
    if options.json:
        figures = {"cost": verified.cost, "lower_bound": verified.lower_bound}
        order = list(map(label_to_json, verified.order))
        content = {"valid": True, **figures, "optimal": verified.optimal, "order": order}
        print_json(content | about, verified.notes)
    else:
        print_answer(format_rows(_rows(verified, is_alone)))
    return ExitCode.RESULT


def _alone(parser: argparse.ArgumentParser, options: argparse.Namespace) -> Verified:
    for name, value in vars(options).items():
        if name not in _OPTIONS_ALONE and value != parser.get_default(name):
            hint = f"; {TOGETHER_HINT}" if options.together else ""
            flag = f"--{name.replace('_', '-')}"
            raise InputError(f"{flag} needs both FILE and CERTIFICATE{hint}")
    if not (data := read_certificate(options.file)).startswith(MAGIC):
        cause = (
            "this is not a lapbtw certificate; if it is the graph, name the certificate after it"
        )
        raise InputError(cause, options.file)
    return verify_alone(data)


def _for_file(options: argparse.Namespace) -> Verified:
    data, is_allowed = read_certificate(options.certificate), options.earlier_reading
    is_swapped = not data.startswith(MAGIC) and Path(options.file).is_file()
    if is_swapped and read_certificate(options.file).startswith(MAGIC):
        raise InputError("this is a certificate; name the graph first, and it last", options.file)
    file = CertifiedFile(options.file, options.index, data, is_allowed, "--earlier-reading")
    return file.verify(*read_graph_and_rules(options, file.read))


def _rows(verified: Verified, is_alone: bool) -> list[tuple[str, str]]:
    verdict = "the order is optimal" if verified.optimal else "a gap is left"
    scope = "" if verified.reading in (None, TODAYS_READING) else " for an earlier reading only"
    cost, bound = format_figures(verified.cost, verified.lower_bound)
    return [
        ("certificate", f"valid{scope}: {verdict}"),
        *([("problem", verified.problem)] if is_alone else []),
        ("cost", cost),
        ("lower bound", bound),
        *note_rows(verified.notes),
    ]
