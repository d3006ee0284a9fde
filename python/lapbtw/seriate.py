"""The entry point for tables: from distances, similarities or features to an ordered heatmap."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from functools import partial
from typing import Any, cast

from lapbtw.errors import wording_for_frames
from lapbtw.inputs.dataset.files import read_dataset, reordered_rows
from lapbtw.inputs.dataset.objects import dataset_of, reordered
from lapbtw.inputs.objects.rule_objects import as_rules
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.notes import warn_of
from lapbtw.problem.rules import ListsLike, PinsLike
from lapbtw.result import Interrupted, Progress, Result
from lapbtw.seriation.axes import AxisSolver
from lapbtw.seriation.ordering import Choices, Reorder, RuleReader, Task
from lapbtw.seriation.result import Seriation
from lapbtw.solve import certificate_path, check_controls
from lapbtw.solver.params import Params
from lapbtw.solver.settings import Settings
from lapbtw.solver.signals import StopFlag

TIME_LIMIT = 10
"""The seconds that a seriation may take by default."""


def seriate(
    data: Any,
    *,
    kind: str | None = None,
    metric: str | None = None,
    standardize: bool = False,
    axis: str = "both",
    dendrogram: Any = None,
    time_limit: float = TIME_LIMIT,
    gap: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    stop: StopFlag | None = None,
    progress: Callable[[Progress], object] | None = None,
    verbose: bool = False,
    certificate: bool | str | os.PathLike[str] = False,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
) -> Seriation:
    """Order a table so that like rows are near each other, and like columns.

    Each pair of items gets a weight, which is larger the more alike they are, and the order is
    the one that `solve` finds for these weights. This criterion is known as linear seriation.

    Parameters
    ----------
    data
        An array, a data frame of pandas or Polars, a condensed vector of distances as SciPy's
        ``pdist`` returns it, or the path of a table or of a distance matrix in PHYLIP's format.
    kind
        ``"distances"``, with the weights max d - d; ``"similarities"``, with the weights
        s - min s; or ``"features"``, with a row for each item. By default it is told from the
        shape and the diagonal, with a note.
    metric
        For features, a name that ``pdist`` knows. By default it is ``"euclidean"``, or
        ``"jaccard"`` if all values are 0 or 1.
    standardize
        Whether to scale each feature to mean 0 and variance 1 first.
    axis
        For features, what to order: ``"rows"``, ``"columns"`` or ``"both"``.
    dendrogram
        A tree that the order must keep: a method of SciPy's ``linkage`` such as ``"average"``, a
        linkage matrix for the rows, or a pair of these for rows and columns.
    time_limit
        Seconds for the whole call, which the axes share.
    gap
        As for `solve`. By default, what can be proved in about a second is proved, and any other
        solve ends once its order has settled and its gap is below 0.1%.
    threads, seed, stop, progress, verbose
        As for `solve`. The progress is that of the rows, and then that of the columns.
    certificate
        True to get a proof in the result of each axis; a path to also save the first one there.
    pin, before, together
        Placement rules for the rows, as for `solve`.

    Returns
    -------
    Seriation
        The reordered table, and the result of each axis.

    Raises
    ------
    InputError
        If the table, a rule or a setting is bad.
    Interrupted
        On Ctrl-C. Its `result` is the `Seriation` so far.

    Examples
    --------
    >>> found = seriate([[0, 9, 4], [9, 0, 5], [4, 5, 0]])
    >>> print(found.kind, found.rows.status, found.table)
    distances optimal [[0, 4, 9], [4, 0, 5], [9, 5, 0]]
    """
    started = time.perf_counter()
    settings = seriation_settings(time_limit, gap, threads, seed, bool(certificate), verbose)
    choices = Choices(kind, metric, bool(standardize), axis, dendrogram)
    check_controls(progress, stop)
    certificate_path(certificate)
    read_rules = partial(as_rules, pin=pin, before=before, together=together)
    with wording_for_frames():
        if isinstance(data, str | os.PathLike):
            task, reorder = file_task(data, ReadOptions(), choices, read_rules)
        else:
            task, reorder = Task.of(dataset_of(data), choices, read_rules), partial(reordered, data)
    warn_of(task.notes)
    solver = AxisSolver(settings, started, progress, stop, certificate)
    seriation = task.solve(solver, reorder)
    if solver.is_interrupted:
        raise Interrupted(cast(Result, seriation))
    return seriation


def seriation_settings(
    time_limit: float,
    gap: float | None,
    threads: int | None,
    seed: int,
    certify: bool,
    verbose: bool,
) -> Settings:
    """Return the settings of each axis's solve, or raise `InputError`."""
    params = Params.from_environment()
    return Settings(
        time_limit,
        0 if gap is None else gap,
        threads,
        seed,
        certify=certify,
        verbose=bool(verbose),
        params=params,
        settled_gap=params.seriation.settled_gap if gap is None else 0,
    )


def file_task(
    path: str | os.PathLike[str], options: ReadOptions, choices: Choices, read_rules: RuleReader
) -> tuple[Task, Reorder]:
    """Return what there is to solve in a file, and the function that reorders its rows."""
    with Source.open(path, options.encoding).named_in_errors() as source:
        dataset = read_dataset(source, options)
        return Task.of(dataset, choices, read_rules), partial(reordered_rows, dataset)
