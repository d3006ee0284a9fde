"""The batch file: a record a graph, appended as they come, and safe to resume."""

from __future__ import annotations

import json
import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import BinaryIO

from lapbtw.errors import InputError
from lapbtw.formats.atomic import replacing, reporting
from lapbtw.parallel.jobs import Job
from lapbtw.parallel.records import FORMAT_VERSION, LINE_START, Record


def superseded_path(path: Path) -> Path:
    """Return where records go when their graph or settings have changed."""
    return path.with_name(f"{path.name}.old")


@contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    """Open or create the file. On leaving, it has one record for each graph."""
    with ExitStack() as stack:
        with reporting(path):
            if path.exists() and not path.is_file():
                raise InputError("a batch needs a regular file to write to", str(path))
            file = stack.enter_context(path.open("a+b"))
            _lock(file, path)
            # An unnamed database lives on disk, so memory does not grow with the batch.
            journal = Journal(path, file, stack.enter_context(closing(sqlite3.connect(""))))
        stack.callback(journal.retire_superseded)
        yield journal


class Journal:
    """Knows, for each graph, where its latest record is and what that was computed from."""

    def __init__(self, path: Path, file: BinaryIO, index: sqlite3.Connection) -> None:
        self._path, self._file, self._index = path, file, index
        index.execute("CREATE TABLE latest (name TEXT PRIMARY KEY, fingerprint, status, start)")
        index.execute("CREATE TABLE seen (name TEXT PRIMARY KEY)")
        self._lines = 0
        self._load()

    def is_repeat(self, job: Job) -> bool:
        """Tell whether the inputs have named this graph before."""
        return not self._index.execute(
            "INSERT OR IGNORE INTO seen VALUES (?)", [_name(job.file, job.index)]
        ).rowcount

    def status(self, job: Job) -> str | None:
        """Return the status of the job's record, if it has one that is up to date."""
        query = "SELECT status FROM latest WHERE name = ? AND fingerprint = ?"
        row = self._index.execute(query, [_name(job.file, job.index), job.fingerprint]).fetchone()
        return None if row is None else str(row[0])

    def append(self, records: list[Record]) -> None:
        """Write records through to the operating system."""
        with reporting(self._path):
            start = self._file.seek(0, os.SEEK_END)
            self._file.write("".join(record.line for record in records).encode())
            self._file.flush()
        for record in records:
            self._note(record, start)
            start += len(record.line)

    def retire_superseded(self) -> None:
        """Move every record that has a later one to the side file, which is written first."""
        if self._lines == self._index.execute("SELECT count(*) FROM latest").fetchone()[0]:
            return
        self._index.execute("CREATE INDEX starts ON latest (start)")
        with replacing(self._path) as kept, superseded_path(self._path).open("ab") as retired:
            for start, line in self._read():
                is_latest = self._index.execute(
                    "SELECT 1 FROM latest WHERE start = ?", [start]
                ).fetchone()
                (kept if is_latest else retired).write(line)
            self._file.close()

    def _load(self) -> None:
        for number, (start, line) in enumerate(self._read(), start=1):
            if not line.strip():
                continue
            try:
                content = json.loads(line)
                version = content["batch_version"]
                record = Record(
                    str(content["file"]),
                    int(content["index"]),
                    str(content["fingerprint"]),
                    str(content["status"]),
                    "",
                )
            except (LookupError, RecursionError, TypeError, ValueError):
                # A batch that was killed may have left the beginning of a line.
                if not line.endswith(b"\n") and LINE_START.encode().startswith(
                    line[: len(LINE_START)]
                ):
                    self._file.truncate(start)
                    return
                raise InputError(
                    "this is no batch record; the file is left as it is", str(self._path), number
                ) from None
            if version != FORMAT_VERSION:
                raise InputError(
                    f"this release reads batch files of version {FORMAT_VERSION} only",
                    str(self._path),
                    number,
                )
            self._note(record, start)
            if not line.endswith(b"\n"):
                self._file.write(b"\n")
                return

    def _read(self) -> Iterator[tuple[int, bytes]]:
        start = self._file.seek(0)
        for line in self._file:
            yield start, line
            start += len(line)

    def _note(self, record: Record, start: int) -> None:
        values = [_name(record.file, record.number), record.fingerprint, record.status, start]
        self._index.execute("REPLACE INTO latest VALUES (?, ?, ?, ?)", values)
        self._lines += 1


def _name(file: str, index: int) -> str:
    """Return a key that does not depend on whether the path was given in full."""
    return ascii((os.path.abspath(file), index))  # noqa: PTH100


def _lock(file: BinaryIO, path: Path) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another batch is writing to this file", str(path)) from None
        except OSError:
            pass  # Some network file systems have no locks.
