"""Checking a certificate against a graph."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from lapbtw import checker
from lapbtw.errors import InputError
from lapbtw.formats.earlier_readings import read_as_certified
from lapbtw.formats.inputs import GraphLike, as_graph
from lapbtw.formats.options import ReadOptions
from lapbtw.problem.clash import order_or_clash
from lapbtw.problem.lengths import LengthsLike
from lapbtw.problem.rule_objects import as_rules
from lapbtw.problem.rules import ListsLike, PinsLike
from lapbtw.problem.weighing import Weighing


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
        How the graph was read. If the certificate is for an earlier reading of a file, they say so.
    """

    order: list[Hashable] = field(repr=False)
    cost: float
    lower_bound: float
    optimal: bool
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)


def verify(
    graph: GraphLike,
    certificate: bytes | str | os.PathLike[str],
    *,
    lengths: LengthsLike | None = None,
    pin: PinsLike | None = None,
    before: ListsLike | None = None,
    together: ListsLike | None = None,
    values: str | None = None,
    repeats: str | None = None,
) -> Verified:
    """Check a certificate, without the solver.

    Parameters
    ----------
    graph
        Anything that `solve` takes, with the same vertex numbers and weights as in the solve. A
        file is read as it was for a version 1 certificate, if that differs from today's reading.
    certificate
        A path, or ``result.certificate``.
    lengths
        The vertices' lengths, as in the solve.
    pin
        The pinned places, as in the solve.
    before, together
        The other rules, as in the solve.
    values, repeats
        How values and repeated edges become weights, as in the solve.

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
    data = certificate if isinstance(certificate, bytes) else read_certificate(certificate)
    if isinstance(graph, str | os.PathLike):
        as_read = read_as_certified(graph, ReadOptions(values=values, repeats=repeats), None, data)
        graph = as_graph(as_read, lengths)
    else:
        graph = as_graph(graph, lengths, Weighing(values, repeats))
    rules = as_rules(graph.labels, pin, before, together)
    plain_rules = (rules.pins, rules.before, rules.groups)
    try:
        order, cost, bound = checker.check(
            graph.n, graph.edges, graph.weights, data, graph.lengths, plain_rules
        )
    except checker.CertificateError:
        if rules:
            # If they clash, no certificate could pass, and the fault is not this one's.
            order_or_clash(graph.labels, rules, seconds=0)
        raise
    labels = [graph.labels[index] for index in order.tolist()]
    if any(each is not None and each.dtype.kind != "i" for each in (graph.weights, graph.lengths)):
        figures = float(cost), float(bound)
    elif graph.lengths is None:
        figures = int(cost), math.floor(bound)
    else:
        figures = _in_halves(cost), _in_halves(bound)
    return Verified(labels, *figures, cost == bound, graph.notes)


def _in_halves(value: Fraction) -> float:
    """Round down to a half, as the centres of whole lengths are. A whole number is an `int`."""
    halves = math.floor(2 * value)
    return halves / 2 if halves % 2 else halves // 2


def read_certificate(path: str | os.PathLike[str]) -> bytes:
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
