"""How a command answers: standard output, standard error and the exit code."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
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
        # A label that the terminal's code page lacks must not cost the user the result.
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except OSError as error:
        # Python flushes again as it exits, and would complain of the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"cannot write: {error.strerror}", "standard output") from None


def report_note(note: str) -> None:
    """Print a remark to standard error."""
    with suppress(OSError):
        print(f"lapbtw: {note}", file=sys.stderr)


def report_notes(notes: Iterable[str]) -> None:
    """Print remarks on how a file was read or written."""
    for note in notes:
        report_note(f"note: {note}")


def report_error(error: object) -> None:
    """Print an error to standard error."""
    report_note(f"error: {error}")
