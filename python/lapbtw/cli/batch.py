"""``lapbtw batch``: solve many graphs, and keep a record of each."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from lapbtw.cli.console import ExitCode, print_answer, report_note, report_warnings
from lapbtw.cli.graph_file import add_reading_options, length_file, reading_options
from lapbtw.cli.progress import progress_bar
from lapbtw.cli.solve_options import add_solving_options, solving_options
from lapbtw.display import printable
from lapbtw.errors import InputError
from lapbtw.inputs.sheet_names import file_of
from lapbtw.outputs.atomic import reporting
from lapbtw.problem.notes import Level, Note, at_level
from lapbtw.solver.settings import bytes_in

if TYPE_CHECKING:
    from lapbtw.parallel.jobs import Job
    from lapbtw.parallel.run import Tally

MEMORY_DRIFT = 1.25
"""The default memory limit follows the free memory, so it counts as raised only by this factor."""


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    """Add the command and its options."""
    parser = add_parser(
        "batch",
        help="solve many graphs",
        description="Solve every graph in the inputs. Run again, it does only what is missing.",
    )
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a file of one or more graphs, or a folder")
    add("--output", required=True, metavar="FILE", help="the results, a line of JSON each")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=int, metavar="N", help="local processes (default: cores / threads)")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add_reading_options(parser)
    add_solving_options(parser, "1")


def run(options: argparse.Namespace) -> ExitCode:
    """Solve what is missing, and print a table of statuses."""
    # The batch's modules are imported here, so that other commands do not wait for them.
    from lapbtw.parallel.jobs import find_jobs
    from lapbtw.parallel.journal import open_journal, superseded_path
    from lapbtw.parallel.many import check_options, local_share
    from lapbtw.parallel.run import Tally, run_batch
    from lapbtw.parallel.workers import DaskWorkers, LocalWorkers, Workers

    started, output, tally = time.perf_counter(), Path(options.output), Tally()
    settings = solving_options(options) | {
        "threads": 1 if options.threads is None else options.threads
    }
    check_options(settings)
    if options.jobs is not None and options.jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {options.jobs}")
    with reporting(output):
        target = output.resolve()
        own = {target, superseded_path(target).resolve()} if output.name else set()
    if (lengths := length_file(options, *options.inputs)) is not None:
        own.add(Path(file_of(options.lengths)).resolve())
    jobs = find_jobs(options.inputs, reading_options(options), settings, own, lengths)
    processes, local_settings = local_share(settings, options.jobs)
    memory_limit = bytes_in(options.memory_limit)
    if memory_limit is None and not options.scheduler:
        memory_limit = int(local_settings["memory_limit"] / MEMORY_DRIFT)
    try:
        with open_journal(output, memory_limit) as journal, progress_bar() as show:
            workers: Workers = (
                DaskWorkers(options.scheduler, settings, report_note)
                if options.scheduler
                else LocalWorkers(processes, local_settings)
            )

            def report() -> None:
                show(tally.new.total() + tally.earlier.total(), tally.total)

            with closing(workers):
                run_batch(
                    _warning_once(jobs),
                    journal,
                    workers,
                    tally,
                    report,
                    bundle=options.method in ("auto", "dp"),
                )
    except KeyboardInterrupt:
        print_answer(_table(tally, started, "interrupted; run it again to resume"))
        return ExitCode.INTERRUPTED
    print_answer(_table(tally, started, f"results in {output}"))
    return ExitCode.RESULT


def _warning_once(jobs: Iterable[Job]) -> Iterator[Job]:
    """Pass the jobs on, and print each warning for the first file that gets it."""
    seen: set[str] = set()
    for job in jobs:
        notes = () if isinstance(job.graph, str) else job.graph.notes
        fresh = [note for note in at_level(notes, Level.WARNING) if note not in seen]
        seen.update(fresh)
        where = f"first in {printable(job.file)}; each record has its notes"
        report_warnings(Note.warning(f"{note.text} ({where})", note.kind) for note in fresh)
        yield job


def _table(tally: Tally, started: float, ending: str) -> str:
    rows = [
        (status, tally.new[status], tally.earlier[status])
        for status, _ in (tally.new + tally.earlier).most_common()
    ]
    table = [("status", "now", "earlier"), *rows, ("all", tally.new.total(), tally.earlier.total())]
    lines = [f"{name:<13}{new:>9}{earlier:>9}" for name, new, earlier in table]
    return "\n".join([*lines, f"{time.perf_counter() - started:.1f} s; {ending}"])
