"""Adding to files so that a failure leaves them as they were."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from pathlib import Path

from lapbtw.errors import InputError
from lapbtw.outputs.atomic import reporting


class AppendedFile:
    """A file that grows at its end, and whose failures raise `InputError`.

    It has no buffer, since a buffer would try a failed write again on closing.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with reporting(path):
            self._file = FileIO(path, "a+")

    def fileno(self) -> int:
        """Return the descriptor."""
        return self._file.fileno()

    def lines(self) -> Iterator[tuple[int, bytes]]:
        """Yield each line, after the offset at which it starts."""
        with open(self.fileno(), "rb", closefd=False) as reader:
            start = reader.seek(0)
            for line in reader:
                yield start, line
                start += len(line)

    def append(self, data: bytes) -> int:
        """Write all of `data` or none, and return the offset at which it starts."""
        with self.all_or_nothing() as start, reporting(self.path):
            while data:
                data = data[self._file.write(data) :]
        return start

    @contextmanager
    def all_or_nothing(self) -> Iterator[int]:
        """Yield the file's size, and cut it back to that if a write fails in the block."""
        with reporting(self.path):
            size = self._file.seek(0, os.SEEK_END)
        try:
            yield size
        except InputError:
            self.truncate(size)
            raise

    def truncate(self, size: int) -> None:
        """Drop all but the first `size` bytes."""
        with reporting(self.path):
            self._file.truncate(size)

    def check_in_place(self) -> None:
        """Raise if the path no longer leads to this file. Writes would still succeed, unseen."""
        with reporting(self.path):
            if not os.path.samestat(self.path.stat(), os.fstat(self.fileno())):
                raise OSError("another file has taken its place")

    def sync(self) -> None:
        """Wait until all that was written is on the disk."""
        with reporting(self.path):
            os.fsync(self.fileno())

    def close(self) -> None:
        """Close the file. A network file system may only now find that it is full."""
        with reporting(self.path):
            self._file.close()
