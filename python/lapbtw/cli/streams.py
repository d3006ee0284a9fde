"""Standard streams that may be closed, or lose their terminal, without harm to a command."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from pathlib import Path
from typing import Any, TextIO, cast

_OUTPUT, _ERROR = 1, 2


@contextmanager
def safe_streams() -> Iterator[None]:
    """Put the null device in place of closed streams, and let no write to standard error fail."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            # The null device takes the lowest free descriptor, which an output file must not get.
            descriptor = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode, errors="replace", closefd=False))
    with redirect_stderr(cast("TextIO", _Forgiving(sys.stderr))):
        yield


@contextmanager
def output_to_standard_error() -> Iterator[None]:
    """Divert what compiled libraries print, for the length of a ``with`` block."""
    output = os.dup(_OUTPUT)
    try:
        os.dup2(_ERROR, _OUTPUT)
        yield
    finally:
        os.dup2(output, _OUTPUT)
        os.close(output)


def silence(stream: TextIO) -> None:
    """Give up a stream that has failed. Python flushes it as it exits, and would complain."""
    with suppress(OSError), Path(os.devnull).open("wb") as null:
        os.dup2(null.fileno(), stream.fileno())


class _Forgiving:
    """A stream that drops what it cannot write."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError:
            silence(self._stream)
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
