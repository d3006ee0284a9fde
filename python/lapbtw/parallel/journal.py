"""The batch file: a record a graph, appended as they come, and safe to resume."""

from __future__ import annotations

import json
import math
import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from lapbtw.errors import InputError
from lapbtw.outputs.atomic import replacing, reporting
from lapbtw.parallel.appending import AppendedFile
from lapbtw.parallel.jobs import Job
from lapbtw.parallel.records import FORMAT_VERSION, LINE_START, Record
from lapbtw.parallel.signals import uninterrupted


def superseded_path(path: Path) -> Path:
    """Return where records go when their graph or settings have changed."""
    return path.with_name(f"{path.name}.old")


@contextmanager
def open_journal(path: Path, memory_limit: int | None) -> Iterator[Journal]:
    """Open or create the file. On leaving, but for an error, it has one record for each graph.

    Records that ran out of memory with less than `memory_limit` count as out of date.
    """
    with reporting(path):
        if path.exists() and not path.is_file():
            raise InputError("a batch needs a regular file to write to", str(path))
    # An unnamed database lives on disk, so memory does not grow with the batch.
    with closing(AppendedFile(path)) as file, closing(sqlite3.connect("")) as index:
        _lock(file)
        try:
            with reporting(path):
                journal = Journal(file, index, memory_limit)
            try:
                yield journal
            except KeyboardInterrupt:
                journal.retire_superseded()
                raise
            journal.retire_superseded()
        except sqlite3.OperationalError as error:
            raise InputError(
                f"cannot write its index to the temporary folder (TMPDIR): {error}", str(path)
            ) from None


class Journal:
    """Knows, for each graph, where its latest record is and what that was computed from."""

    def __init__(
        self, file: AppendedFile, index: sqlite3.Connection, memory_limit: int | None
    ) -> None:
        self._path, self._file, self._index = file.path, file, index
        self._folder, self._memory_limit = Path.cwd(), memory_limit
        index.execute(
            "CREATE TABLE latest (name TEXT PRIMARY KEY, fingerprint, status, memory_limit, start)"
        )
        index.execute("CREATE TABLE seen (name TEXT PRIMARY KEY)")
        self._lines = 0
        self._load()

    def is_repeat(self, job: Job) -> bool:
        """Tell whether the inputs have named this graph before."""
        return not self._index.execute(
            "INSERT OR IGNORE INTO seen VALUES (?)", [self._name(job.file, job.index)]
        ).rowcount

    def status(self, job: Job) -> str | None:
        """Return the status of the job's record, if it has one that is up to date."""
        query = "SELECT status, memory_limit FROM latest WHERE name = ? AND fingerprint = ?"
        row = self._index.execute(
            query, [self._name(job.file, job.index), job.fingerprint]
        ).fetchone()
        return None if row is None or self._may_have_more_than(row[1]) else str(row[0])

    def append(self, records: list[Record]) -> None:
        """Write records through to the operating system. A failure leaves only whole lines."""
        for record in records:
            self._note(record, self._file.append(record.line.encode()))
        self._file.check_in_place()

    def retire_superseded(self) -> None:
        """Move every record that has a later one to the side file, which is written first."""
        if self._lines == self._index.execute("SELECT count(*) FROM latest").fetchone()[0]:
            return
        self._index.execute("CREATE INDEX starts ON latest (start)")
        self._file.check_in_place()
        with (
            uninterrupted(),
            closing(AppendedFile(superseded_path(self._path))) as retired,
            retired.all_or_nothing(),
            replacing(self._path) as kept,
        ):
            for start, line in self._file.lines():
                if self._index.execute("SELECT 1 FROM latest WHERE start = ?", [start]).fetchone():
                    kept.write(line)
                else:
                    retired.append(line)
            retired.sync()
            self._file.close()

    def _may_have_more_than(self, earlier: float | None) -> bool:
        if earlier is None or self._memory_limit is None:
            return earlier not in (self._memory_limit, math.inf)
        return self._memory_limit > earlier

    def _load(self) -> None:
        for number, (start, line) in enumerate(self._file.lines(), start=1):
            if not line.strip():
                continue
            try:
                content = json.loads(line)
                version = content["batch_version"]
                record = Record.of(content, "")
            except (LookupError, OverflowError, RecursionError, TypeError, ValueError):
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
                self._file.append(b"\n")
                return

    def _note(self, record: Record, start: int) -> None:
        name = self._name(record.file, record.number)
        values = [name, record.fingerprint, record.status, record.memory_limit, start]
        self._index.execute("REPLACE INTO latest VALUES (?, ?, ?, ?, ?)", values)
        self._lines += 1

    def _name(self, file: str, index: int) -> str:
        """Return a key that does not depend on whether the path was given in full."""
        return ascii((os.path.normpath(self._folder / file), index))


def _lock(file: AppendedFile) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another batch is writing to this file", str(file.path)) from None
        except OSError:
            pass  # Some network file systems have no locks.
