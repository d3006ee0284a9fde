"""The one place where input files are opened and decoded."""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lapbtw.errors import InputError
from lapbtw.limits import MAX_FILE_BYTES

_CHUNK_BYTES = 2**20
"""Files are read in pieces, so that a binary or endless one is refused early."""

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

_ARCHIVE_SIGNATURES = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04", b"\x28\xb5\x2f\xfd")
"""How gzip, bzip2, xz, zip and zstd files begin."""


class Line(NamedTuple):
    """A line that is not blank."""

    number: int
    """Counted from 1."""
    text: str
    """Without the white space around it."""
    offset: int
    """Where it starts in `Source.data`."""


@dataclass(frozen=True)
class Source:
    """The text of a file, as UTF-8 with Unix line ends, however it was saved."""

    name: str
    data: bytes

    @staticmethod
    def open(path: str | os.PathLike[str]) -> Source:
        """Read a file, or raise `InputError`."""
        name = os.fspath(path)
        if not name or "\0" in name:
            raise InputError(f"{name!r} is not a file name")
        try:
            with Path(name).open("rb") as file:
                return Source(name, _read_text(file, name))
        except OSError as error:
            raise InputError(f"cannot read: {error.strerror or error}", name) from None

    def lines(self, comments: tuple[str, ...] = ()) -> Iterator[Line]:
        """Yield the lines that are not blank and do not start with one of `comments`."""
        offset = 0
        for number, raw in enumerate(io.BytesIO(self.data), start=1):
            # Comments come in any code page. Elsewhere, a replaced byte fails to parse.
            text = raw.decode(errors="replace").strip()
            if text and not text.startswith(comments):
                yield Line(number, text, offset)
            offset += len(raw)

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Return an error that names this file."""
        return InputError(cause, self.name, line)

    def error_at_end(self, cause: str) -> InputError:
        """Return an error that names this file's last line."""
        return self.error(cause, self.data.rstrip().count(b"\n") + 1)

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Add this file's name to errors from code that knows nothing of files."""
        try:
            yield
        except InputError as error:
            raise self.error(error.cause, error.line) from None


def _read_text(file: io.BufferedReader, name: str) -> bytes:
    too_large = InputError(f"too large: the limit is {MAX_FILE_BYTES:,} bytes", name)
    if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
        raise too_large
    raw = bytearray(file.read(_CHUNK_BYTES))
    if raw.startswith(_ARCHIVE_SIGNATURES):
        raise InputError("the file is compressed; unpack it first", name)
    encoding = _wide_encoding(bytes(raw[:4]))
    if encoding is None and (nul := raw.find(0)) >= 0:
        raise InputError("binary data in place of text", name, raw.count(b"\n", 0, nul) + 1)
    while chunk := file.read(_CHUNK_BYTES):
        raw += chunk
        if len(raw) > MAX_FILE_BYTES:
            raise too_large
    data = raw.decode(encoding, errors="replace").encode() if encoding else bytes(raw)
    # DOS programs end a file with Ctrl-Z.
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _wide_encoding(start: bytes) -> str | None:
    """Return the encoding of a text that begins with `start`, if it is UTF-16 or UTF-32."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    match [byte == 0 for byte in start]:
        case [False, True, False, True]:
            return "utf-16-le"
        case [True, False, True, False]:
            return "utf-16-be"
    return None
