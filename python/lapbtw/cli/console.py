"""How a command answers: standard output, standard error and the exit code."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from stat import S_ISCHR
from typing import Any

from lapbtw.cli.streams import silence
from lapbtw.errors import InputError
from lapbtw.problem.notes import Level, Note, at_level


class ExitCode(IntEnum):
    """The exit code of a command. `REFUSED` is for a certificate that does not verify."""

    RESULT = 0
    REFUSED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def print_answer(text: str) -> None:
    """Print to standard output. A reader or a terminal that has left is no error."""
    with _answering():
        # A label that the terminal's code page lacks must not cost the user the result.
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def print_file(text: str) -> None:
    """Send a file's text to standard output as it would be saved: in UTF-8, whatever the locale."""
    with _answering():
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(text.encode())
        else:
            sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def _answering() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_hung_up = error.errno == errno.EIO and S_ISCHR(os.fstat(sys.stdout.fileno()).st_mode)
        silence(sys.stdout)
        if not (is_hung_up or isinstance(error, BrokenPipeError)):
            raise InputError(f"cannot write: {error.strerror}", "standard output") from None


def report_note(note: str) -> None:
    """Print a remark to standard error."""
    with suppress(OSError):
        print(f"lapbtw: {note}", file=sys.stderr)


def report_notes(notes: Iterable[str]) -> None:
    """Print remarks on how a file was read or written, but for the warnings."""
    for note in at_level(notes, Level.REMARK):
        report_note(f"note: {note}")


def report_warnings(notes: Iterable[str]) -> None:
    """Print the notes that are warnings. A command does so as soon as it has read its graph."""
    for note in at_level(notes, Level.WARNING):
        report_note(note)


@contextmanager
def reporting_python_warnings() -> Iterator[None]:
    """Print each warning that Python issues in a ``with`` block at once, as one line."""
    with warnings.catch_warnings(action="default", category=UserWarning):
        warnings.showwarning = lambda message, *_, **__: report_note(Note.warning(str(message)))
        yield


def print_json(content: dict[str, Any], notes: Sequence[str]) -> None:
    """Print one object, with the `notes` if there are any. Those go to standard error too."""
    import json

    report_notes(notes)
    print_answer(json.dumps(content | {"notes": notes} if notes else content))


def note_rows(notes: Iterable[str]) -> list[tuple[str, str]]:
    """Return a heading and a line for each note that is no warning."""
    return [("note", note) for note in at_level(notes, Level.REMARK)]


def report_error(error: object) -> None:
    """Print an error to standard error."""
    report_note(f"error: {error}")
