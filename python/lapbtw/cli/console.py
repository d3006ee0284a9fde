"""How a command answers: standard output, standard error and the exit code."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from enum import IntEnum

from lapbtw.errors import InputError


class ExitCode(IntEnum):
    """What the shell is told."""

    RESULT = 0
    REFUSED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def print_answer(text: str) -> None:
    """Print to standard output. A reader that has left, as ``head`` does, is no error."""
    try:
        print(text, flush=True)
    except OSError as error:
        # Python flushes again as it exits, and would complain of the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write: {error.strerror}", "standard output") from None


def report_note(note: str) -> None:
    """Print a remark to standard error."""
    with suppress(OSError):
        print(f"lapbtw: {note}", file=sys.stderr)


def report_error(error: object) -> None:
    """Print an error to standard error."""
    report_note(f"error: {error}")
