"""Writing files so that a failure never leaves half of one."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lapbtw.errors import InputError

_DESCRIPTOR_PATHS = ("/dev/stdout", "/dev/stderr", "/dev/fd/")
"""Paths of open descriptors. The regular file that one may lead to must not be replaced."""


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise `InputError` if `write_atomically` is bound to fail. Leaves nothing behind."""
    with reporting(path):
        target = Path(path)
        # From Python 3.14 on, `is_dir` and `exists` hide faults such as a name that is too long.
        with suppress(FileNotFoundError):
            target.stat()
        if target.is_dir() or os.fspath(path).endswith(os.sep):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if not _is_stream(target):
            with _draft_beside(_resolved(target)) as draft:
                draft.touch()


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` with `content` in one step, or raise `InputError`.

    A pipe or a device cannot be replaced, so it is written to directly.
    """
    data = content.encode() if isinstance(content, str) else content
    with (
        reporting(path),
        Path(path).open("ab") if _is_stream(Path(path)) else replacing(path) as file,
    ):
        file.write(data)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a new file, which takes the place of `path` in one step if the block ends well."""
    target = _resolved(Path(path))
    with reporting(path), _draft_beside(target) as draft:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def _is_stream(path: Path) -> bool:
    return path.exists() and (not path.is_file() or str(path).startswith(_DESCRIPTOR_PATHS))


def _resolved(path: Path) -> Path:
    """Follow links, so that the file is replaced and not the link to it."""
    return Path(os.path.realpath(path))


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    """Yield an unused name in the folder of `target`: a rename is atomic only within one disk."""
    draft = target.with_name(f".lapbtw-{os.urandom(8).hex()}.tmp")
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def reporting(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn a failure to write `path` into an `InputError`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror or error}", os.fspath(path)) from None
