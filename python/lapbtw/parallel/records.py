"""The lines of a batch file. `solve_jobs` is what runs on the workers."""

from __future__ import annotations

import json
import math
from concurrent.futures import CancelledError
from typing import Any, NamedTuple

from lapbtw.errors import InputError
from lapbtw.parallel.jobs import Job
from lapbtw.result import Status
from lapbtw.solve import solve
from lapbtw.solver.settings import bytes_in

FORMAT_VERSION = 1
LINE_START = '{"batch_version": '
"""How every line of a batch file begins, by which a line that was cut short is recognised."""


class Record(NamedTuple):
    """A line of a batch file, with the fields that say which graph it is for and how it ended."""

    file: str
    number: int
    fingerprint: str
    status: str
    line: str
    memory_limit: float | None
    """The bytes that were too few for the solve, or infinity if memory was no obstacle. None
    stands for a Dask worker's default limit. A batch with a higher limit solves the graph again."""

    @classmethod
    def of(cls, content: dict[str, Any], line: str) -> Record:
        """Return the record of a line that holds `content`."""
        status = str(content["status"])
        # A record that ran out of memory and does not tell its limit is due for another try.
        limit = content.get("memory_limit", 0 if status == Status.MEMORY_LIMIT else math.inf)
        return cls(
            str(content["file"]),
            int(content["index"]),
            str(content["fingerprint"]),
            status,
            line,
            None if limit is None else float(limit),
        )


def solve_jobs(jobs: list[Job], options: dict[str, Any]) -> list[Record]:
    """Return a record for each job."""
    return [_solve(job, options) for job in jobs]


def failure(job: Job, cause: str) -> Record:
    """Return the record of a job that failed through no fault of its input, to be tried again."""
    return _record(job, "", {"status": "error", "error": cause})


def _solve(job: Job, options: dict[str, Any]) -> Record:
    if isinstance(job.graph, str):
        return _record(job, job.fingerprint, {"status": "error", "error": job.graph})
    limit = {"memory_limit": bytes_in(options.get("memory_limit"))}
    try:
        result = solve(job.graph, **options)
        content = result.to_dict() | {"notes": job.graph.notes}
        is_short = result.status == Status.MEMORY_LIMIT
        return _record(job, job.fingerprint, content | limit if is_short else content)
    except InputError as error:
        # A model may have been refused for its size.
        return _record(job, job.fingerprint, {"status": "error", "error": str(error)} | limit)
    except CancelledError:
        raise
    except Exception as error:
        return failure(job, repr(error))


def _record(job: Job, fingerprint: str, content: dict[str, Any]) -> Record:
    head = {
        "batch_version": FORMAT_VERSION,
        "file": job.file,
        "index": job.index,
        "fingerprint": fingerprint,
    }
    return Record.of(head | content, json.dumps(head | content) + "\n")
