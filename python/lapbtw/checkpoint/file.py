"""A checkpoint's file: a line with the version, one with a digest of the rest, JSON and arrays."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path
from typing import Any

from lapbtw.checker.container import with_arrays
from lapbtw.checkpoint.migrations import VERSION, migrate
from lapbtw.errors import InputError
from lapbtw.outputs.atomic import replacing
from lapbtw.solver.certificate import packed

MAGIC = b"lapbtw checkpoint "


def write(path: str | os.PathLike[str], content: dict[str, Any]) -> None:
    """Replace the file in one step, or raise `InputError`."""
    blocks, digest = packed(content), hashlib.sha256()
    for block in blocks:
        digest.update(block)
    with replacing(path) as file:
        file.writelines([MAGIC, f"{VERSION}\n{digest.hexdigest()}\n".encode(), *blocks])


def read(path: str | os.PathLike[str]) -> Any:
    """Return the content as the present version has it, or None if there is no such file.

    Raises `InputError` for a bad file.
    """
    if not Path(path).exists():
        return None
    if not Path(path).is_file():
        raise refusal(path, "a checkpoint must be a regular file")
    try:
        with Path(path).open("rb") as file:
            if file.read(len(MAGIC)) != MAGIC:
                raise refusal(path, "this is not a lapbtw checkpoint")
            version, digest = (file.readline(100).strip() for _ in range(2))
            header, body = file.readline(), file.read()
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", os.fspath(path)) from None
    if version.isdigit() and int(version) > VERSION:
        raise refusal(path, f"this release reads checkpoints up to format version {VERSION} only")
    found = hashlib.sha256(header)
    found.update(body)
    known = [b"%d" % number for number in range(1, VERSION + 1)]
    if version not in known or digest != found.hexdigest().encode():
        raise refusal(path, "the checkpoint is damaged or truncated")
    content = with_arrays(header, body)
    migrate(content, int(version))
    return content


def refusal(path: str | os.PathLike[str], cause: str) -> InputError:
    """Return the error for a file that is left as it is."""
    return InputError(f"{cause}; name another file, or remove it to start afresh", os.fspath(path))
