"""Checking a certificate, alone or against a graph."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import checker
from lapbtw.checker.container import refusing_faults
from lapbtw.display import format_cost, format_order
from lapbtw.errors import InputError, counted
from lapbtw.inputs.arguments import GraphLike, as_graph
from lapbtw.inputs.legacy.readings import read_as_certified
from lapbtw.inputs.objects.rule_objects import as_rules
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.weighing import Weighing
from lapbtw.label_json import label_from_json
from lapbtw.problem.clash import order_or_clash
from lapbtw.problem.decimals import widened
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.notes import warn_of
from lapbtw.problem.restatement import require_pinned_doors
from lapbtw.problem.rules import ListsLike, PinsLike, Rules
from lapbtw.problem.units import as_bound, as_number
from lapbtw.solver.certificate import for_checker

SHOWN_LABELS = 6
"""How many vertices the description of a problem names."""

SHOWN_CHARACTERS = 30
"""The most characters shown of a label, so that no certificate pushes the figures out of sight."""

TODAYS_READING = "today's reading of the file"


@dataclass(frozen=True)
class Verified:
    """What a certificate proves.

    Attributes
    ----------
    order
        The vertex labels, left to right.
    cost
        The cost of `order`.
    lower_bound
        No order costs less.
    optimal
        Whether the two are equal, in exact arithmetic.
    notes
        How the graph was read.
    problem
        A line on the problem that all this holds for: its vertices, edges, lengths and rules.
    reading
        With `earlier_reading`, the reading of the file that the certificate is for; else None.
    """

    order: list[Any] = field(repr=False)
    cost: float
    lower_bound: float
    optimal: bool
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    problem: str = field(default="", repr=False, compare=False)
    reading: str | None = field(default=None, repr=False, compare=False)

    def __repr__(self) -> str:
        reading = "" if self.reading is None else f", reading={self.reading!r}"
        figures = f"cost={self.cost!r}, lower_bound={self.lower_bound!r}, optimal={self.optimal}"
        return f"Verified({figures}{reading})"


def verify(
    graph: GraphLike | None = None,
    certificate: bytes | str | os.PathLike[str] | None = None,
    *,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
    earlier_reading: bool = False,
) -> Verified:
    """Check a certificate, without the solver.

    Parameters
    ----------
    graph
        Anything that `solve` takes, with the same vertex numbers and weights as in the solve.
        Without it, the certificate is checked for the problem that it carries.
    certificate
        A path, or ``result.certificate``. It may be the only argument.
    lengths
        The vertices' lengths, as in the solve.
    pin
        The pinned places, as in the solve.
    before, together
        The other rules, as in the solve.
    values, repeats
        How values and repeated edges become weights, as in the solve.
    earlier_reading
        Whether a version 1 certificate may be for the file as the release that wrote it read
        files. The result then names the reading, which may not be the graph that you mean.

    Returns
    -------
    Verified
        The order, its cost, and the bound that the certificate proves.

    Raises
    ------
    CertificateError
        If the certificate is damaged, is for another graph, other lengths or other rules, or does
        not prove its claim.
    InputError
        If the graph or the certificate's file cannot be read, a length or a rule is bad, or rules
        clash.
    """
    if certificate is None and isinstance(graph, bytes | str | os.PathLike):
        graph, certificate = None, graph
    if certificate is None:
        raise InputError("the certificate is missing: give a path, or result.certificate")
    data = certificate if isinstance(certificate, bytes) else read_certificate(certificate)
    if graph is None:
        of_a_graph = (lengths, pin, before, together, values, repeats, earlier_reading or None)
        if any(each is not None for each in of_a_graph):
            raise InputError(
                "a certificate is checked alone for the problem that it carries; to compare "
                "lengths, rules or a reading with that, give the graph too"
            )
        return verify_alone(data)
    if isinstance(graph, str | os.PathLike):
        reader = CertifiedFile(graph, None, data, earlier_reading, "earlier_reading=True")
        graph = as_graph(reader.read(ReadOptions(values=values, repeats=repeats)), lengths)
        warn_of(graph.notes)
        return reader.verify(graph, as_rules(graph.labels, pin, before, together))
    graph = as_graph(graph, lengths, Weighing(values, repeats))
    return _verify_for(graph, as_rules(graph.labels, pin, before, together), data, "the graph")


def verify_alone(data: bytes) -> Verified:
    """Check a certificate for the problem that it carries."""
    proved = checker.check(data)
    with refusing_faults():
        labels = proved.problem.labels
        return _verified(
            proved, labels if isinstance(labels, range) else [*map(label_from_json, labels)]
        )


@dataclass
class CertifiedFile:
    """A graph's file and a certificate, which may be for an earlier reading of it."""

    path: str | os.PathLike[str]
    index: int | None
    data: bytes
    allows_earlier: bool
    option: str
    """How the caller spells the option that allows an earlier reading."""
    reading: str = TODAYS_READING

    def read(self, options: ReadOptions) -> Graph:
        """Return the graph, or refuse a certificate for a reading that is not allowed."""
        graph, earlier = read_as_certified(self.path, options, self.index, self.data)
        if earlier is not None:
            self.reading = f"an earlier reading of the file: {earlier}"
            if not self.allows_earlier:
                raise checker.CertificateError(
                    f"it is only for {self.reading}; if that is the graph that you mean, "
                    f"{self.option} checks it"
                )
        return graph

    def verify(self, graph: Graph, rules: Rules) -> Verified:
        """Check the certificate for what `read` has returned, with any lengths added."""
        if not self.allows_earlier:
            return _verify_for(graph, rules, self.data, "the file")
        try:
            verified = _verify_for(graph, rules, self.data, "the file")
        except checker.CertificateError as error:
            raise checker.CertificateError(f"{error} (checked for {self.reading})") from None
        note = f"the certificate is for {self.reading}"
        if self.reading != TODAYS_READING:
            note += "; it says nothing of today's reading"
        return replace(verified, notes=(note, *verified.notes), reading=self.reading)


def _verify_for(graph: Graph, rules: Rules, data: bytes, source: str) -> Verified:
    require_pinned_doors(graph, rules)
    try:
        proved = checker.check(data, for_checker(graph, rules), source)
    except checker.CertificateError:
        if rules:
            # If they clash, no certificate could pass, and the fault is not this one's.
            order_or_clash(graph.labels, rules, seconds=0)
        raise
    with refusing_faults():
        return replace(_verified(proved, graph.labels), notes=graph.notes)


def _verified(proved: checker.Proved, labels: Sequence[Hashable]) -> Verified:
    problem, bound = proved.problem, proved.bound
    whole = problem.weights.dtype.kind == problem.all_lengths.dtype.kind == "i"
    if whole:
        # Whole weights and lengths make every cost a multiple of a half, or without lengths of 1.
        steps = 1 if problem.lengths is None else 2
        bound = Fraction(math.floor(steps * bound), steps)
    cost = as_number(proved.cost, whole=whole)
    lower_bound = cost if proved.is_optimal else min(cost, as_bound(bound, whole=whole))
    order = [labels[index] for index in proved.order.tolist()]
    return Verified(order, cost, lower_bound, proved.is_optimal, (), _described(problem, labels))


def _described(problem: checker.Problem, labels: Sequence[Hashable]) -> str:
    shown = [str(label)[:SHOWN_CHARACTERS] for label in labels[:SHOWN_LABELS]]
    names = format_order(shown) + (" ..." if problem.n > SHOWN_LABELS else "")
    parts = [f"{counted(problem.n, 'vertex', 'vertices')} ({names})"]
    parts.append(counted(len(problem.edges), "edge"))
    if (problem.weights != 1).any():
        parts[-1] += f" of total weight {_total(problem.weights)}"
    if negative := int(np.count_nonzero(problem.weights < 0)):
        parts[-1] += f" ({negative:,} negative)"
    if problem.lengths is not None:
        parts.append(f"total length {_total(problem.lengths)}")
    pins, before, groups = problem.rules
    rules = Rules(tuple(pins), tuple(before), tuple(map(tuple, groups)))
    return ", ".join([*parts, *rules.counts()])


def _total(numbers: NDArray[Any]) -> str:
    if numbers.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return format_cost(float(numbers.sum()))
    return str(widened(numbers, len(numbers)).sum())


def read_certificate(path: object) -> bytes:
    """Return the bytes of a certificate's file, or raise `InputError`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a certificate is bytes or a path, not {type(path).__name__}")
    try:
        with Path(path).open("rb") as file:
            # What is no certificate is not read to its end, which it may not have.
            start = file.read(len(checker.MAGIC))
            return start + file.read() if start == checker.MAGIC else start
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}", os.fspath(path)) from None
