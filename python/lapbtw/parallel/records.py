"""The lines of a batch file. `solve_jobs` is what runs on the workers."""

from __future__ import annotations

import json
from typing import Any, NamedTuple

from lapbtw.errors import InputError
from lapbtw.parallel.jobs import Job
from lapbtw.solve import solve

FORMAT_VERSION = 1
LINE_START = '{"batch_version": '
"""How every line begins."""


class Record(NamedTuple):
    """A line, and what the batch needs to know of it."""

    file: str
    number: int
    fingerprint: str
    status: str
    line: str


def solve_jobs(jobs: list[Job], options: dict[str, Any]) -> list[Record]:
    """Return a record for each job."""
    return [_solve(job, options) for job in jobs]


def failure(job: Job, cause: str) -> Record:
    """Return the record of a job that failed through no fault of its input, to be tried again."""
    return _record(job, "", {"status": "error", "error": cause})


def _solve(job: Job, options: dict[str, Any]) -> Record:
    if isinstance(job.graph, str):
        return _record(job, job.fingerprint, {"status": "error", "error": job.graph})
    try:
        return _record(
            job, job.fingerprint, solve(job.graph, **options).to_dict() | {"notes": job.graph.notes}
        )
    except InputError as error:
        return _record(job, job.fingerprint, {"status": "error", "error": str(error)})
    except Exception as error:
        return failure(job, repr(error))


def _record(job: Job, fingerprint: str, content: dict[str, Any]) -> Record:
    head = {
        "batch_version": FORMAT_VERSION,
        "file": job.file,
        "index": job.index,
        "fingerprint": fingerprint,
    }
    return Record(
        job.file, job.index, fingerprint, content["status"], json.dumps(head | content) + "\n"
    )
