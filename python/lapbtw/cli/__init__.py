"""The ``lapbtw`` command. Each subcommand is a module with ``register`` and ``run``."""

from __future__ import annotations

import argparse
import gc
import importlib
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import NoReturn

from lapbtw import __version__
from lapbtw.cli.console import ExitCode, report_error, reporting_python_warnings
from lapbtw.cli.streams import safe_streams
from lapbtw.errors import InputError, wording_for_command
from lapbtw.solver.signals import TERMINATIONS, stop_request

_COMMANDS = ("solve", "seriate", "verify", "batch", "info", "cost", "convert", "generate")

_SIGNALLED = 128
"""The exit code after a signal is this plus the signal's number, as shells have it."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code."""
    with safe_streams(), reporting_python_warnings(), stop_request(terminations=True) as request:
        try:
            try:
                with _permanent() if arguments is None else nullcontext():
                    options = _parse(sys.argv[1:] if arguments is None else arguments)
                code = _run(options)
            finally:
                request.raises = False
        except KeyboardInterrupt:
            report_error("interrupted")
            code = ExitCode.INTERRUPTED
    if request.number is None:
        return code
    if arguments is None:
        # The process is about to end, and a further signal would only spoil its exit code.
        for number in (signal.SIGINT, *TERMINATIONS):
            signal.signal(number, signal.SIG_IGN)
    has_failed = code in (ExitCode.REFUSED, ExitCode.BAD_INPUT)
    return code if has_failed else _SIGNALLED + request.number


@contextmanager
def _permanent() -> Iterator[None]:
    """Keep the garbage collector from ever visiting the modules that a ``with`` block loads."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _run(options: argparse.Namespace) -> int:
    try:
        with wording_for_command():
            return int(options.run(options))
    except InputError as error:
        report_error(error)
        return ExitCode.BAD_INPUT
    except MemoryError:
        report_error("the input is too large for the memory available")
        return ExitCode.BAD_INPUT


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    class Parser(argparse.ArgumentParser):
        def error(self, message: str) -> NoReturn:
            super().error("; ".join([message, *_hints(message, arguments)]))

    parser = Parser(
        prog="lapbtw",
        description="Place a graph's vertices on a line so that the total edge length is least.",
    )
    parser.add_argument("--version", action="version", version=f"lapbtw {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    # A command need not wait for the modules of the others.
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        importlib.import_module(f"lapbtw.cli.{name}").register(commands.add_parser)
    return parser.parse_args(arguments)


def _hints(message: str, arguments: Sequence[str]) -> Iterator[str]:
    """Yield the likely causes of what the parser has refused."""
    from lapbtw.cli.rule_options import TOGETHER_HINT

    if "required" in message and "--together" in arguments:
        yield TOGETHER_HINT
    if "unrecognized" in message and ("--width" in message or "--size" in message):
        yield "give widths with --lengths"
    elif "unrecognized" in message and " -" not in message:
        yield "put a name that has spaces in quotes"
