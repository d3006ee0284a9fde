"""The one place where input files are opened."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import NamedTuple

from lapbtw.errors import Blame, InputError, option, quote
from lapbtw.inputs.decoding import COMPRESSED_EXTENSIONS, decode
from lapbtw.inputs.formats.binary import SPREADSHEETS
from lapbtw.inputs.sheet_names import split_sheet
from lapbtw.problem.limits import MAX_FILE_BYTES

STANDARD_STREAM = "-"

UNDECODED = re.compile("[\udc80-\udcff]")
"""What `Source.text` makes of a byte that is not UTF-8."""


def undecoded(label: str) -> str | None:
    """Return the cause for refusing a label that has bytes which are not UTF-8, if it has any."""
    if not UNDECODED.search(label):
        return None
    raw = label.encode(errors="surrogateescape")
    return (
        f"the label {quote(raw)[1:]} is not UTF-8; name the code page with {option('encoding')}, "
        f"such as cp1252, which reads it as {quote(raw.decode('cp1252', errors='replace'))}"
    )


class Line(NamedTuple):
    """A line of a file."""

    number: int
    """The number of the line, counted from 1."""
    text: str
    """The line without the white space around it."""
    offset: int
    """The byte of `Source.data` at which the line starts."""

    def error(self, cause: str) -> InputError:
        """Return an error that names this line. `Source.named_in_errors` adds the file."""
        return InputError(cause, line=self.number)

    def unexpected(self, wanted: str) -> InputError:
        """Return the error for a line that does not hold what is `wanted`."""
        return self.error(f"expected {wanted}, found {quote(self.text)}")


def blame_lines(numbers: Sequence[int]) -> Blame:
    """Return the blame for items that each come from the line with one of these `numbers`."""
    return lambda index, cause: InputError(cause, line=numbers[index])


def extension_of(name: str) -> str:
    """Return the ending that tells a file's format, in lower case."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in COMPRESSED_EXTENSIONS else path.suffix


@dataclass(frozen=True)
class Source:
    """The text of a file, as UTF-8 with Unix line ends, however it was saved."""

    name: str
    data: bytes
    extension: str = ""
    is_binary: bool = False
    """Whether `data` are the bytes of a spreadsheet or an array, whose kind `extension` tells."""
    sheet: str | None = None
    """The one sheet of a workbook that is to be read, if the path was ``FILE#SHEET``."""
    likely_causes: list[str] = field(default_factory=list, compare=False)
    """Faults found in the sheet that is being read, which any later error names too."""

    @staticmethod
    def open(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
        """Read a file, or standard input for ``-``, or raise `InputError`."""
        name = os.fspath(path)
        if not name or "\0" in name:
            raise InputError(f"{name!r} is not a file name")
        is_stream = path == STANDARD_STREAM
        file_name, sheet = split_sheet(name)
        with Source("standard input" if is_stream else name, b"").named_in_errors() as source:
            try:
                if is_stream:
                    content = decode(sys.stdin.buffer, encoding)
                elif (size := Path(file_name).stat().st_size) > MAX_FILE_BYTES:
                    raise InputError(f"too large: the limit is {MAX_FILE_BYTES:,} bytes")
                else:
                    with Path(file_name).open("rb") as file:
                        content = decode(file, encoding, size)
            except OSError as error:
                raise InputError(f"cannot read: {error.strerror or error}") from None
        extension = extension_of(content.name or file_name)
        if sheet is not None and not (content.is_binary and extension in SPREADSHEETS):
            raise InputError(f"this is no workbook, so it has no sheet {quote(sheet)}", file_name)
        return Source(source.name, content.data, extension, content.is_binary, sheet)

    def text(self) -> str:
        """Return all text. Bytes that are not UTF-8 become surrogates, which no label may have."""
        self._require_text()
        return self.data.decode(errors="surrogateescape")

    def lines(self, comments: tuple[str, ...] = (), *, blank: bool = False) -> Iterator[Line]:
        """Yield the lines that do not start with one of `comments`; `blank` ones only if asked."""
        self._require_text()
        offset = 0
        for number, raw in enumerate(io.BytesIO(self.data), start=1):
            text = raw.decode(errors="surrogateescape").strip()
            if (text or blank) and not text.startswith(comments):
                yield Line(number, text, offset)
            offset += len(raw)

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Return an error that names this file."""
        faults = (f"the sheet has {fault}" for fault in self.likely_causes if fault not in cause)
        return InputError("; ".join([cause, *faults]), self.name, line)

    def error_at_end(self, cause: str) -> InputError:
        """Return an error that names this file's last line."""
        return self.error(cause, self.data.rstrip().count(b"\n") + 1)

    @contextmanager
    def named_in_errors(self) -> Iterator[Source]:
        """Add this file's name to errors from code that knows nothing of files."""
        try:
            yield self
        except InputError as error:
            raise self.error(error.cause, error.line) from None

    def _require_text(self) -> None:
        if self.is_binary:
            raise self.error(f"expected text, but this is a {self.extension} file")
