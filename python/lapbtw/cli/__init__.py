"""The ``lapbtw`` command. Each subcommand is a module with ``register`` and ``run``."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import NoReturn

from lapbtw import __version__
from lapbtw.cli import batch, convert, cost, generate, info, solve, verify
from lapbtw.cli.console import ExitCode, report_error
from lapbtw.cli.rule_options import TOGETHER_HINT
from lapbtw.errors import InputError

_COMMANDS = (solve, verify, batch, info, cost, convert, generate)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code."""
    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser(arguments).parse_args(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        report_error(error)
        return ExitCode.BAD_INPUT
    except MemoryError:
        report_error("the input is too large for the memory available")
        return ExitCode.BAD_INPUT
    except KeyboardInterrupt:
        report_error("interrupted")
        return ExitCode.INTERRUPTED


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            may_be_swallowed = "required" in message and "--together" in arguments
            super().error(f"{message}; {TOGETHER_HINT}" if may_be_swallowed else message)

    parser = Parser(
        prog="lapbtw",
        description="Place a graph's vertices on a line so that the total edge length is least.",
    )
    parser.add_argument("--version", action="version", version=f"lapbtw {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(commands.add_parser)
    return parser
