"""The entry point: from a graph to a result."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from lapbtw.engines.cuts import families
from lapbtw.errors import InputError
from lapbtw.inputs.arguments import GraphLike, as_graph, as_permutation
from lapbtw.inputs.weighing import Weighing
from lapbtw.methods import METHODS
from lapbtw.outputs.atomic import check_writable, write_atomically
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import ListsLike, PinsLike, Rules
from lapbtw.problem.units import ROUNDED_BITS
from lapbtw.result import Interrupted, Progress, Result
from lapbtw.solver.initial import Initial, require_allowed
from lapbtw.solver.params import Params
from lapbtw.solver.pipeline import Orientation, Pipeline
from lapbtw.solver.settings import MethodName, RelaxationName, Settings, bytes_in
from lapbtw.solver.signals import StopFlag, StopRequest, check_flag, stop_request, watching
from lapbtw.solver.turning import turned

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from lapbtw.checkpoint import Checkpoint
    from lapbtw.problem.graph import Graph
    from lapbtw.solver.cluster import Cluster


def solve(
    graph: GraphLike,
    *,
    time_limit: float = 60,
    gap: float = 0,
    threads: int | None = None,
    seed: int = 0,
    memory_limit: float | str | None = None,
    initial: Iterable[Hashable] | None = None,
    progress: Callable[[Progress], object] | None = None,
    method: MethodName = "auto",
    relaxation: RelaxationName = "first-order",
    cuts: str | Iterable[str] = "all",
    scip_parameters: Mapping[str, object] | None = None,
    certificate: bool | str | os.PathLike[str] = False,
    verbose: bool = False,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Any = None,
    stop: StopFlag | None = None,
) -> Result:
    """Find an order of least cost, and a lower bound that proves it.

    Parameters
    ----------
    graph
        A `Graph`, a path, an iterable of ``(u, v)`` or ``(u, v, weight)``, a mapping of pairs
        or of neighbours, a data frame, a graph of NetworkX, igraph or rustworkx, or a matrix.
    time_limit
        Seconds for the whole call; ``float("inf")`` lifts the limit.
    gap
        Stop once ``(cost - lower_bound) / cost`` is at most this. See `Result.gap` for signs.
    threads
        How many to use; by default one for each core.
    seed
        The same seed and thread count give the same answer, unless the time limit cuts the run.
    memory_limit
        Bytes, or a size such as ``"2G"``, for the bounds; by default half of what is available.
    initial
        An order to start from, as labels. It must obey the rules. The result is no worse,
        and has its `initial_cost`.
    progress
        Called with a `Progress` whenever cost or bound improve, and now and then in between.
        What it raises ends the solve and reaches the caller.
    method
        ``"auto"``; ``"betweenness"``, which takes no shortcut; ``"semidefinite"``, the semidefinite
        engine with no shortcut, for components of up to 200 vertices; ``"grouped"``, a bound for
        large dense graphs; ``"distance"``, one for large sparse graphs; ``"heuristic"``, which only
        searches; or ``"dp"``, by subsets. For comparison:
        ``"xijkl"``, ``"assignment"`` and ``"binary-distance"``.
    relaxation
        How the betweenness bound is computed: ``"first-order"``, or ``"simplex"`` as in the thesis.
    cuts
        The cut families to separate, such as ``"triangle,star"`` or ``"thesis-3"``.
    scip_parameters
        Values for SCIP's parameters, by name.
    certificate
        True to get a proof for `verify` in ``result.certificate``; a path to also save it there.
    verbose
        Whether to write an iteration log to standard error. The logger ``lapbtw`` gets the same
        lines at the level INFO in either case.
    lengths
        A positive length for each vertex: a mapping or Series by label, a sequence in index order,
        or the name of a graph's node attribute. Distances then run from centre to centre. By
        default the graph's own, if it has any. A vertex pinned first or last may have length 0.
    pin
        The place of some vertices, as ``{v: place}``: a number from 1, ``"first"`` or ``"last"``.
    before
        Pairs ``(u, v)``, in each of which `u` must be somewhere left of `v`.
    together
        Groups of vertices, each of which must be consecutive, in any order.
    values
        ``"signed"`` lets negative weights keep their ends apart. ``"ratings"`` reads the
        closeness letters A, E, I, O, U and X as the signed weights 4, 3, 2, 1, 0 and -1.
        ``"magnitudes"`` counts signed values by their size. ``"distances"`` gives a pair at the
        distance d the weight max d - d. With any of these, the values of a matrix count.
    repeats
        ``"sum"`` counts an edge without a weight each time that it is listed.
    checkpoint
        A file in which the solve is saved as it goes, and from which it goes on if that exists.
        In the main thread, SIGTERM and SIGHUP then act as Ctrl-C does, unless they have a handler.
    executor
        A Dask client or a `concurrent.futures` executor, whose workers solve the subtrees.
    stop
        An object with ``is_set()``, such as a `threading.Event`. Within a second of its being set,
        the solve returns its best result, as ``interrupted``. Another thread looks at it.

    Returns
    -------
    Result
        The best order found, a lower bound, and why the solve ended. With rules, order and bound
        are for the orders that obey them.

    Raises
    ------
    InputError
        If the graph, a length, a rule, a setting or the checkpoint is bad, if rules clash, or if
        time runs out or `stop` is set before any order is found that obeys them.
    Interrupted
        On Ctrl-C. It is a `KeyboardInterrupt` that carries the best result so far.

    Examples
    --------
    >>> result = solve([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> print(result.status, result.cost)
    optimal 6
    """
    started = time.perf_counter()
    settings = Settings(
        time_limit,
        gap,
        threads,
        seed,
        method,
        relaxation,
        families(cuts),
        _checked(scip_parameters),
        bool(certificate),
        bytes_in(memory_limit),
        bool(verbose),
        Params.from_environment(),
        cluster=_cluster(executor),
    )
    check_controls(progress, stop)
    path = certificate_path(certificate)
    graph = as_graph(graph, lengths, Weighing(values, repeats))
    known_orders = [] if initial is None else [as_permutation(graph, initial)]
    rules = _rules(graph, pin, before, together)
    if initial is not None:
        require_allowed(graph, rules, known_orders[0])
    keeper = None
    if checkpoint is not None:
        settings = settings.resumable()
        keeper = _opened(checkpoint, path, graph, rules, settings)
        # With the same seed, the search would only repeat that of the last run.
        settings = replace(settings, seed=(int(seed) + keeper.runs) % 2**64)
        if keeper.order is not None:
            known_orders.append(keeper.order)
    allowed = _allowed(graph, rules, known_orders, started + time_limit, stop)
    problem = Problem.of(graph, rules, allowed, keeper.large_bits if keeper else ROUNDED_BITS)
    start = _cheapest(problem, known_orders)
    given = (
        None
        if initial is None
        else Initial(problem, known_orders[0], problem.cost(known_orders[0]))
    )
    pipeline = Pipeline(problem, METHODS[method], settings, start, progress, started, keeper)
    orient = given.orient if given else partial(turned, problem)
    return _finish(
        pipeline,
        graph,
        certificate,
        stop,
        terminations=keeper is not None,
        orient=orient,
        initial=given,
    )


def solve_graph(
    graph: Graph,
    rules: Rules,
    settings: Settings,
    *,
    progress: Callable[[Progress], object] | None,
    stop: StopFlag | None,
    certificate: bool | str | os.PathLike[str],
    orient: Orientation | None,
) -> Result:
    """Do as `solve` does, for an entry point that has read and checked its own arguments."""
    started = time.perf_counter()
    allowed = _allowed(graph, rules, [], started + settings.time_limit, stop)
    problem = Problem.of(graph, rules, allowed, ROUNDED_BITS)
    pipeline = Pipeline(problem, METHODS[settings.method], settings, None, progress, started)
    return _finish(pipeline, graph, certificate, stop, orient=orient)


def check_controls(progress: object, stop: object) -> None:
    """Raise `InputError` unless the arguments `progress` and `stop` can be called."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {type(progress).__name__}")
    check_flag(stop)


def certificate_path(certificate: object) -> str | os.PathLike[str] | None:
    """Return the file that the argument `certificate` names, if any. It must be writable."""
    if not isinstance(certificate, str | os.PathLike):
        return None
    check_writable(certificate)
    return certificate


def _finish(
    pipeline: Pipeline,
    graph: Graph,
    certificate: bool | str | os.PathLike[str],
    stop: StopFlag | None,
    *,
    terminations: bool = False,
    orient: Orientation | None = None,
    initial: Initial | None = None,
) -> Result:
    """Run the solve, save its certificate if that is a path, and return or raise its result."""
    path = certificate if isinstance(certificate, str | os.PathLike) else None
    with stop_request(terminations=terminations) as request:
        is_interrupted = _run(pipeline, request, stop)
        result = pipeline.result(
            certify=bool(certificate), interrupted=is_interrupted, orient=orient
        )
        result = initial.added_to(result) if initial else result
        # Results get stored, and writers such as YAML's refuse a subclass of `str`.
        result = _saved(replace(result, notes=tuple(map(str, graph.notes))), path)
        if is_interrupted or request.number is not None:
            raise Interrupted(result)
        request.raises = True
    return result


def _rules(
    graph: Graph, pin: PinsLike | None, before: ListsLike | None, together: ListsLike | None
) -> Rules:
    if pin is None and before is None and together is None:
        return Rules()
    from lapbtw.inputs.objects.rule_objects import as_rules

    return as_rules(graph.labels, pin, before, together)


def _allowed(
    graph: Graph,
    rules: Rules,
    known_orders: list[NDArray[np.intp]],
    deadline: float,
    stop: StopFlag | None,
) -> NDArray[np.integer] | None:
    """Return an order that obeys the rules, if there are any. The known orders all do."""
    if not rules:
        return None
    if known_orders:
        return known_orders[0]
    from lapbtw.problem.clash import allowed_order

    return allowed_order(
        graph.labels, rules, deadline - time.perf_counter(), partial(watching, stop)
    )


def _cheapest(problem: Problem, orders: list[NDArray[np.intp]]) -> NDArray[np.intp] | None:
    """Return the first of the cheapest orders, if any. A lone order is not evaluated."""
    if len(orders) > 1:
        return min(orders, key=problem.cost)
    return orders[0] if orders else None


def _run(pipeline: Pipeline, request: StopRequest, stop: StopFlag | None) -> bool:
    """Run and save the solve, and tell whether it was interrupted. No signal raises after this."""
    try:
        with watching(stop, pipeline.halt):
            pipeline.run(request)
        request.raises = False
    except KeyboardInterrupt:
        return True
    finally:
        request.raises = False
        pipeline.save()
    return False


def _cluster(executor: Any) -> Cluster | None:
    if executor is None:
        return None
    from lapbtw.solver.cluster import Cluster

    return Cluster(executor)


def _opened(
    path: object,
    certificate: str | os.PathLike[str] | None,
    graph: Graph,
    rules: Rules,
    settings: Settings,
) -> Checkpoint:
    """Return the checkpoint at `path`, which must not be where the certificate goes."""
    from lapbtw.checkpoint import Checkpoint

    if not isinstance(path, str | os.PathLike):
        raise InputError(f"checkpoint must be a path, not {type(path).__name__}")
    if certificate is not None and os.path.realpath(certificate) == os.path.realpath(path):
        raise InputError("the certificate would overwrite the checkpoint", os.fspath(path))
    return Checkpoint(path, graph, rules, settings)


def _saved(result: Result, path: str | os.PathLike[str] | None) -> Result:
    """Write the result's certificate to `path`, if there is one, and return the result."""
    if path is not None and result.certificate is not None:
        try:
            write_atomically(path, result.certificate)
        except InputError as error:
            # Raising would lose the result, and the certificate with it.
            warnings.warn(f"{error}; it is still in result.certificate", stacklevel=4)
    return result


def _checked(scip_parameters: Mapping[str, object] | None) -> dict[str, bool | float | str]:
    if not scip_parameters:
        return {}
    from lapbtw.scip.parameters import checked

    return checked(scip_parameters)
