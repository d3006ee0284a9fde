"""Paths of the form ``FILE#SHEET``, which name one sheet of a workbook."""

from __future__ import annotations

import os
from collections.abc import Sequence

from lapbtw.errors import InputError, quote


def split_sheet(path: str) -> tuple[str, str | None]:
    """Return the file that `path` names, and the sheet if it names one.

    A file of that very name comes first. Both the file's name and the sheet's may contain ``#``.
    """
    if "#" not in path or os.path.lexists(path):
        return path, None
    for at in reversed(range(len(path))):
        # Unlike Path, this takes a name that is too long for a file.
        if path[at] == "#" and os.path.isfile(path[:at]):  # noqa: PTH113
            return path[:at], path[at + 1 :]
    return path, None


def file_of(path: str) -> str:
    """Return `path` without the sheet, if it names one."""
    return split_sheet(path)[0]


def find_sheet(wanted: str, names: Sequence[str]) -> str:
    """Return the one of `names` that is `wanted`, if need be in another letter case."""
    if wanted in names:
        return wanted
    alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if len(alike) != 1:
        listed = ", ".join(map(repr, names))
        raise InputError(f"there is no sheet {quote(wanted)}; the sheets are {listed}")
    return alike[0]
