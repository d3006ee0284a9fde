"""From the bytes of a file, however it was saved, to UTF-8 with Unix line ends."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from typing import IO, NamedTuple

import numpy as np

from lapbtw.errors import InputError, option
from lapbtw.inputs.formats.binary import binary_extension, signed_extension
from lapbtw.problem.limits import MAX_FILE_BYTES, MAX_VERTICES

COMPRESSED_EXTENSIONS = (".gz", ".bz2", ".xz", ".zip")

_CHUNK_BYTES = 2**20
"""The size of the pieces in which a file is read, so that one with no end is refused early."""

_MAX_BLANK_LINES = 2**19
"""The most lines that a compressed text may have in pieces that hold next to nothing else."""

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.IGNORECASE)
DAMAGE = (EOFError, OSError, RuntimeError, ValueError, lzma.LZMAError, zlib.error)
"""What the decompressors raise for damaged or truncated data."""


class Content(NamedTuple):
    """What a file holds."""

    data: bytes
    name: str | None = None
    """A name that tells the format better than the file's: of a zip archive's member, say."""
    is_binary: bool = False


def decode(file: IO[bytes], encoding: str | None, size: int = 0) -> Content:
    """Return the text; or the bytes of a spreadsheet or an array, unpacked.

    Bytes of an undeclared code page are kept as they are: they do no harm in a comment.
    The `size` of a regular file lets it be read in one piece.
    """
    raw, name = _read_all(file, encoding, size), None
    if not binary_extension(raw):
        raw, name = _unpacked(raw, encoding)
    if extension := binary_extension(raw):
        return Content(raw, f"content{extension}", is_binary=True)
    declared = _XML_ENCODING.match(raw)
    if not raw.startswith(codecs.BOM_UTF8):
        encoding = (
            encoding or _wide_encoding(raw[:4]) or (declared[1].decode() if declared else None)
        )
        raw = _recoded(raw, encoding) if encoding else raw
    # DOS programs end a file with Ctrl-Z.
    data = raw.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        data = _with_unix_line_ends(data)
    _refuse_binary(data)
    return Content(data, name)


def _with_unix_line_ends(data: bytes) -> bytes:
    codes = np.frombuffer(data, np.uint8)
    # If all line ends are those of Windows, one quick pass does the work of three slow ones.
    if not ((codes[:-1] == ord("\r")) & (codes[1:] != ord("\n"))).any() and data[-1:] != b"\r":
        return data.translate(None, b"\r")
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _read_all(
    file: IO[bytes], encoding: str | None, size: int = 0, *, is_packed: bool = False
) -> bytes:
    chunks = [file.read(_CHUNK_BYTES)]
    if chunks[0][257:262] == b"ustar":
        raise InputError("this is a tar archive; unpack it, and name the graph's file")
    if chunks[0].startswith(b"\x28\xb5\x2f\xfd"):
        raise InputError("zstd is not supported; unpack the file first")
    is_known = _wide_encoding(chunks[0][:4]) or _packing(chunks[0]) or signed_extension(chunks[0])
    if not (encoding or is_known):
        _refuse_binary(chunks[0])
    if size > _CHUNK_BYTES and file.seekable():
        file.seek(-len(chunks[0]), io.SEEK_CUR)
        chunks = [file.read(size)]
    blank_lines = 0
    while chunk := file.read(_CHUNK_BYTES):
        if is_packed and not signed_extension(chunks[0]):
            blank_lines += _blank_lines(chunk)
            if blank_lines > _MAX_BLANK_LINES + _announced_vertices(chunks[0]):
                raise InputError(
                    "too large: unpacked, the file has megabytes of blanks; remove them"
                )
        chunks.append(chunk)
        if len(chunks[0]) + (len(chunks) - 1) * _CHUNK_BYTES > MAX_FILE_BYTES:
            raise InputError(f"too large: the limit is {MAX_FILE_BYTES:,} bytes")
    return b"".join(chunks)


def _blank_lines(chunk: bytes) -> int:
    """Count the lines of a piece of text that is nearly all blank. Without lines, count bytes."""
    if len(chunk.translate(None, b" \t\r\n\0,;|#%")) > len(chunk) // 100:
        return 0
    return max(chunk.count(b"\n"), chunk.count(b"\r")) or len(chunk) * (len(chunk) == _CHUNK_BYTES)


def _announced_vertices(start: bytes) -> int:
    """Return the count in a METIS header, where each isolated vertex has a blank line; or 0."""
    header = re.match(rb"(?:%.*\n)*[ \t]*(\d{1,9})[ \t]+\d", start[:8192])
    return min(int(header[1]), MAX_VERTICES) if header else 0


def _packing(raw: bytes) -> str | None:
    signatures = {
        "gzip": rb"\x1f\x8b",
        "bzip2": rb"BZh\d(1AY|\x17rE)",
        "xz": rb"\xfd7zXZ",
        "zip": rb"PK\x03\x04",
    }
    return next((name for name, start in signatures.items() if re.match(start, raw)), None)


def _unpacked(raw: bytes, encoding: str | None) -> tuple[bytes, str | None]:
    if (packing := _packing(raw)) is None:
        return raw, None
    try:
        if packing == "zip":
            return _only_member(raw, encoding)
        module = {"gzip": gzip, "bzip2": bz2, "xz": lzma}[packing]
        with module.open(io.BytesIO(raw)) as stream:
            return _read_all(stream, encoding, is_packed=True), None
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(f"the {packing} data are damaged or truncated: {error}") from None


def _only_member(raw: bytes, encoding: str | None) -> tuple[bytes, str]:
    import zipfile

    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
        names = [name for name in archive.namelist() if name[-1:] != "/" and "__MACOSX" not in name]
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise InputError("this is a document, not a spreadsheet; save its table as CSV")
        if len(names) != 1:
            raise InputError(f"the zip archive holds {len(names)} files; unpack it, and name one")
        with archive.open(names[0]) as stream:
            return _read_all(stream, encoding, is_packed=True), names[0]
    except zipfile.BadZipFile as error:
        raise OSError(error) from None


def _recoded(raw: bytes, encoding: str) -> bytes:
    try:
        return raw.decode(encoding).encode()
    except (LookupError, ValueError):
        remedy = f"name its encoding with {option('encoding')}"
        raise InputError(f"the text is not valid {encoding}; {remedy}") from None


def _refuse_binary(data: bytes) -> None:
    if (nul := data.find(0)) >= 0:
        raise InputError("binary data in place of text", line=data.count(b"\n", 0, nul) + 1)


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
