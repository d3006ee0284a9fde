"""Solving a stream of graphs on any executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from threading import Event
from typing import Any, Literal, TypedDict, Unpack, overload

from lapbtw.errors import InputError
from lapbtw.inputs.arguments import GraphLike, as_graph
from lapbtw.inputs.objects.length_objects import check_kind
from lapbtw.inputs.objects.rule_objects import listed
from lapbtw.inputs.weighing import Weighing
from lapbtw.parallel.cluster import until_cancelled
from lapbtw.parallel.queues import DaskQueue, Queue
from lapbtw.parallel.relay import relayed
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.rules import ListsLike, PinsLike
from lapbtw.result import Progress, Result
from lapbtw.solve import solve
from lapbtw.solver import machine
from lapbtw.solver.cluster import dask_client
from lapbtw.solver.log import muted
from lapbtw.solver.settings import MethodName, RelaxationName
from lapbtw.solver.signals import StopFlag

AHEAD_PER_CORE = 8
"""The graphs in flight for each core, so that one slow graph does not leave the others idle."""


class Options(TypedDict, total=False):
    """The keywords of `solve_many` but `return_errors`, for type checkers."""

    executor: Any
    ahead: int | None
    lengths: LengthsLike | None
    pin: PinsLike | None
    before: ListsLike | None
    together: ListsLike | None
    values: str | None
    repeats: str | None
    time_limit: float
    gap: float
    threads: int | None
    seed: int
    memory_limit: float | str | None
    progress: Callable[[Progress], object] | None
    method: MethodName
    relaxation: RelaxationName
    cuts: str | Iterable[str]
    scip_parameters: Mapping[str, object] | None
    certificate: bool
    verbose: bool
    stop: StopFlag | None


@overload
def solve_many(
    graphs: Iterable[GraphLike],
    *,
    return_errors: Literal[False] = False,
    **options: Unpack[Options],
) -> Iterator[Result]: ...


@overload
def solve_many(
    graphs: Iterable[GraphLike], *, return_errors: bool, **options: Unpack[Options]
) -> Iterator[Result | InputError]: ...


def solve_many(
    graphs: Iterable[GraphLike],
    *,
    executor: Any = None,
    ahead: int | None = None,
    return_errors: bool = False,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
    **options: Any,
) -> Iterator[Result | InputError]:
    """Yield the result for each graph, in their order, and take graphs only as they are needed.

    Closing the iterator ends the running solves on the default executor and on Dask's.

    Parameters
    ----------
    graphs
        Anything that `solve` takes, from any iterable. Files are read here, not by the workers.
    executor
        A Dask client or any `concurrent.futures` executor. By default, threads that together use
        each core once.
    ahead
        How many graphs may be in flight; by default eight for each local core. Raise it for a
        cluster.
    return_errors
        Whether a bad graph yields its `InputError` in place of a result. By default it is raised.
    lengths
        As for `solve`, and applied to each graph. A graph that they do not fit is a bad graph.
    pin
        Places as for `solve`, and likewise applied to each graph.
    before, together
        Rules as for `solve`, and likewise applied to each graph.
    values, repeats
        How each input becomes weights, as for `solve`.
    **options
        Passed to `solve`, with ``threads=1`` unless given. The time limit is for each graph.
        An initial order, a certificate file and a checkpoint are refused: each is for one graph.
        Once `stop` is set, the graphs in flight yield their best results, and no more are taken.

    Returns
    -------
    iterator of Result
        With an `InputError` in the place of each bad graph, if `return_errors`.

    Raises
    ------
    InputError
        At once if a setting is bad. While iterating, if a graph is bad, if a Dask scheduler is lost
        or silent for 30 seconds, or if a Dask worker has another release of lapbtw.
    """
    options = {"threads": 1} | options
    check_options(options)
    options |= listed(pin, before, together)
    if lengths is not None:
        check_kind(lengths)
    if ahead is not None and ahead < 1:
        raise InputError(f"ahead must be 1 or more, not {ahead!r}")
    if isinstance(graphs, str | bytes) or not isinstance(graphs, Iterable):
        raise InputError(f"expected an iterable of graphs, not {type(graphs).__name__}")
    convert = partial(as_graph, lengths=lengths, weighing=Weighing(values, repeats))
    return _stream(
        graphs, convert, executor, ahead or AHEAD_PER_CORE * machine.cores(), return_errors, options
    )


def check_options(options: dict[str, Any]) -> None:
    """Raise for a bad setting now, and not once for every graph."""
    if options.get("initial") is not None or not isinstance(
        options.get("certificate", False), bool
    ):
        raise InputError("one initial order or certificate file cannot serve many graphs")
    if options.get("checkpoint") is not None:
        raise InputError("one checkpoint file cannot serve many graphs; give each its own solve")
    with muted():
        _solve(Graph.from_edges([]), options | {"progress": None})


def local_share(options: dict[str, Any], workers: int | None = None) -> tuple[int, dict[str, Any]]:
    """Return how many solves this machine should run at once, and options that share its memory."""
    workers = workers or max(1, machine.cores() // (options["threads"] or machine.cores()))
    limit = options.get("memory_limit") or max(2**20, machine.default_memory_limit() // workers)
    return workers, options | {"memory_limit": limit}


def _stream(
    graphs: Iterable[GraphLike],
    convert: Callable[[GraphLike], Graph],
    executor: Any,
    ahead: int,
    return_errors: bool,
    options: dict[str, Any],
) -> Iterator[Result | InputError]:
    with ExitStack() as stack:
        if executor is None:
            workers, options = local_share(options)
            executor = stack.enter_context(ThreadPoolExecutor(workers))
            options = _stoppable(options, stack)
        stop = options.get("stop")
        is_dask = dask_client(executor) is not None
        queue = DaskQueue(executor, _solve, options) if is_dask else Queue(executor, _solve)
        if stop is not None:
            options = options | {"stop": stack.enter_context(relayed(stop, executor))}
        stack.callback(queue.cancel)
        for graph in _while_wanted(graphs, stop, queue):
            try:
                queue.submit(convert(graph), options)
            except InputError as error:
                queue.refuse(error)
            if len(queue) >= ahead:
                yield _next_outcome(queue, return_errors)
        while queue:
            yield _next_outcome(queue, return_errors)
        if queue.loss is not None:
            raise queue.loss


def _while_wanted(
    graphs: Iterable[GraphLike], stop: StopFlag | None, queue: Queue
) -> Iterator[GraphLike]:
    """Yield `graphs` until a stop or the executor's loss, and take none that is not yielded."""

    def is_over() -> bool:
        return queue.loss is not None or (stop is not None and stop.is_set())

    if is_over():
        return
    for graph in graphs:
        yield graph
        if is_over():
            return


def _stoppable(options: dict[str, Any], stack: ExitStack) -> dict[str, Any]:
    """Make running solves end when the stream does: Ctrl-C does not reach other threads."""
    is_over, callback = Event(), options.get("progress")
    stack.callback(is_over.set)

    def progress(state: object) -> None:
        if is_over.is_set():
            raise KeyboardInterrupt
        if callback is not None:
            callback(state)

    return options | {"progress": progress}


def _solve(graph: Graph, options: dict[str, Any]) -> Result:
    options = options | {"progress": until_cancelled(options.get("progress"))}
    return solve(graph, **options)


def _next_outcome(queue: Queue, return_errors: bool) -> Result | InputError:
    try:
        return queue.take()
    except InputError as error:
        if return_errors:
            return error
        raise
