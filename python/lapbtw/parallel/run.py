"""Runs the jobs that the journal lacks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field

from lapbtw.errors import InputError
from lapbtw.parallel.jobs import Job
from lapbtw.parallel.journal import Journal
from lapbtw.parallel.records import Record, failure
from lapbtw.parallel.sealed import OTHER_RELEASE, is_refused
from lapbtw.parallel.signals import uninterrupted
from lapbtw.parallel.workers import Workers
from lapbtw.solver.signals import stop_request

BUNDLE = 2**15
"""Tiny graphs go to a worker in one bundle until their subsets, 2ⁿ for each, add up to this."""

MAX_BUNDLE = 128
"""The most graphs in one bundle. More saves messages, and delays their records."""

POLL_SECONDS = 1
"""The seconds after which a batch that waits for results counts its workers again."""


@dataclass
class Tally:
    """The statuses of a batch's graphs so far."""

    new: Counter[str] = field(default_factory=Counter)
    earlier: Counter[str] = field(default_factory=Counter)
    """The statuses of the graphs whose record was in the file before this run."""
    total: int | None = None
    """The number of graphs, once all inputs have been read."""


def run_batch(
    jobs: Iterable[Job],
    journal: Journal,
    workers: Workers,
    tally: Tally,
    report: Callable[[], None],
    *,
    bundle: bool,
) -> None:
    """Give each job a record. `bundle` says whether tiny graphs are sure to be quick."""

    def store(records: list[Record]) -> None:
        journal.append(records)
        tally.new.update(record.status for record in records)
        report()

    def store_finished() -> None:
        for future in [future for future in running if future.done() and not is_refused(future)]:
            with uninterrupted():
                group = running.pop(future)
                if not _has_failed(future):
                    store(future.result())
                elif is_retrying:
                    cause = "cancelled" if future.cancelled() else repr(future.exception())
                    store([failure(job, f"its worker failed twice: {cause}") for job in group])
                else:
                    suspects.extend(group)

    def collect(per_worker: int) -> None:
        """Store results until fewer bundles than this are out for each worker, or none at all."""
        while True:
            store_finished()
            request.check()
            _check_releases(running)
            if not running or len(running) < per_worker * workers.capacity():
                return
            wait(running, POLL_SECONDS, FIRST_COMPLETED)

    running: dict[Future[list[Record]], list[Job]] = {}
    suspects: list[Job] = []
    is_retrying = False
    groups = _bundles(_missing(jobs, journal, tally, report), MAX_BUNDLE if bundle else 1)
    with stop_request(terminations=False) as request:
        try:
            for group in groups:
                collect(2)
                running[workers.submit(group)] = group
            collect(0)
            # A worker's death fails its neighbours' jobs too.
            # Run alone, a job that fails is to blame.
            is_retrying = True
            for job in suspects:
                running[workers.submit([job])] = [job]
                collect(0)
        except KeyboardInterrupt:
            store_finished()
            raise


def _check_releases(futures: Iterable[Future[list[Record]]]) -> None:
    if any(map(is_refused, futures)):
        raise InputError(f"{OTHER_RELEASE}, and run the batch again to resume")


def _has_failed(future: Future[list[Record]]) -> bool:
    return future.cancelled() or future.exception() is not None


def _missing(
    jobs: Iterable[Job], journal: Journal, tally: Tally, report: Callable[[], None]
) -> Iterator[Job]:
    count = 0
    for job in jobs:
        if journal.is_repeat(job):
            continue
        count += 1
        if (status := journal.status(job)) is None:
            yield job
        else:
            tally.earlier[status] += 1
            report()
    tally.total = count


def _bundles(jobs: Iterable[Job], largest: int) -> Iterator[list[Job]]:
    group: list[Job] = []
    work = 0
    for job in jobs:
        size = 1 if isinstance(job.graph, str) else 2 ** min(job.graph.n, 30)
        if group and work + size > BUNDLE:
            yield group
            group, work = [], 0
        group.append(job)
        work += size
        if work >= BUNDLE or len(group) == largest:
            yield group
            group, work = [], 0
    if group:
        yield group
