"""Telling the files that are not text, spreadsheets and NumPy's arrays, by their content."""

from __future__ import annotations

import io

from lapbtw.errors import InputError
from lapbtw.problem.limits import MAX_FILE_BYTES

SPREADSHEETS = (".xlsx", ".xlsb", ".xls", ".ods")

_SIGNATURES = {b"\x93NUMPY": ".npy", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": ".xls"}


def signed_extension(start: bytes) -> str | None:
    """Return the usual extension of a binary file that is no zip archive."""
    return next((ending for mark, ending in _SIGNATURES.items() if start.startswith(mark)), None)


def binary_extension(raw: bytes) -> str | None:
    """Return the usual extension of a binary file that can be read, or None for any other."""
    if not raw.startswith(b"PK\x03\x04"):
        return signed_extension(raw)
    import zipfile

    try:
        members = zipfile.ZipFile(io.BytesIO(raw)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError):
        return None
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise InputError(f"too large: the limit is {MAX_FILE_BYTES:,} bytes")
    names = {member.filename for member in members}
    if "xl/workbook.xml" in names or "xl/workbook.bin" in names:
        return ".xlsx" if "xl/workbook.xml" in names else ".xlsb"
    if {"mimetype", "content.xml"} <= names:
        return ".ods"
    return ".npz" if names and all(name.endswith(".npy") for name in names) else None
