"""Writes certificates, in the format that ``docs/certificates.md`` describes."""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw import checker
from lapbtw.checker.scaling import ROUNDINGS, rounded
from lapbtw.label_json import label_to_json
from lapbtw.problem.decimals import blocks
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules
from lapbtw.problem.units import Multiples
from lapbtw.solver.dual_bound import Claim

_INTEGER_TYPES = [
    (kind, np.iinfo(kind).min, np.iinfo(kind).max) for kind in ("u1", "u2", "u4", "i4")
]
"""The types of arrays that are narrower than ``i8``, each with its least and greatest value."""


def write_certificate(
    problem: Problem,
    order: NDArray[np.integer],
    bound: int,
    parts: Sequence[tuple[NDArray[np.integer], Claim]],
) -> bytes:
    """Return a certificate for `bound`, from claims on disjoint sets of vertices."""
    graph, units, weights = problem.graph, problem.units, problem.units.weights
    uniform, lengths = {}, {}
    if (restated := problem.restated) is not None:
        graph, weights = restated.image, replace(weights, unit=weights.unit / restated.unit)
        if restated.uniform:
            uniform["uniform"] = {"factor": _ratio(restated.uniform), "unit": _ratio(restated.unit)}
    if graph.lengths is not None:
        listed = _listed(graph.lengths, units.lengths)
        lengths = {"length_unit": _ratio(units.lengths.unit), "lengths": listed}
    return pack(
        {
            "problem": carried(problem.graph, problem.rules),
            **uniform,
            "order": order,
            "unit": _ratio(weights.unit),
            "weights": _listed(graph.weights, weights),
            **lengths,
            "bound": bound,
            "parts": [claim.entry(vertices) for vertices, claim in parts],
        }
    )


def carried(graph: Graph, rules: Rules) -> dict[str, Any]:
    """Return the entry by which a certificate carries its problem."""
    tails, heads = graph.edges.T
    previous = tails.copy()
    goes_on = tails[1:] == tails[:-1]
    np.copyto(previous[1:], heads[:-1], where=goes_on)
    entry = {
        "labels": _labels(graph.labels),
        "degrees": np.diff(np.searchsorted(tails, np.arange(graph.n + 1, dtype=tails.dtype))),
        "gaps": np.subtract(heads, previous, out=previous),
    }
    if graph.weights.dtype.kind == "f" or (graph.weights != 1).any():
        entry["weights"] = graph.weights
    if graph.lengths is not None:
        entry["lengths"] = graph.lengths
    lists = {
        "pins": chain.from_iterable(rules.pins),
        "before": chain.from_iterable(rules.before),
        "group_sizes": map(len, rules.groups),
        "group_members": chain.from_iterable(rules.groups),
    }
    arrays = {key: np.fromiter(items, np.int64) for key, items in lists.items()}
    return entry | {key: array for key, array in arrays.items() if len(array)}


def _labels(labels: Sequence[Hashable]) -> Any:
    """Return the labels for JSON, or only the first if they count up from it."""
    if isinstance(labels, range) and labels.step == 1 and abs(labels.start) < 2**63:
        return labels.start
    listed = list(map(label_to_json, labels))
    if listed and set(map(type, listed)) == {int}:
        first = listed[0]
        counts_up = abs(first) < 2**63 and listed == list(range(first, first + len(listed)))
        return first if counts_up else listed
    return listed


def _listed(true: NDArray[Any], multiples: Multiples) -> Any:
    """Return the integers that the proof is for, or the name of a rounding that gives them."""
    for rounding in ROUNDINGS:
        with suppress(ArithmeticError, checker.CertificateError):
            if all(
                np.array_equal(rounded(true[at], multiples.unit, rounding), multiples.values[at])
                for at in blocks(len(true))
            ):
                return rounding
    return multiples.values


def for_checker(graph: Graph, rules: Rules) -> checker.Problem:
    """Return a problem in the plain form that the checker takes."""
    labels = graph.labels
    labels = labels if isinstance(labels, range) else list(map(label_to_json, labels))
    plain_rules = checker.Rules(rules.pins, rules.before, rules.groups)
    edges = graph.edges.astype(np.int64)
    return checker.Problem(labels, edges, graph.weights, graph.lengths, plain_rules)


def fingerprint_of(graph: Graph, rules: Rules) -> dict[str, Any]:
    """Return the sizes and the digests by which a checkpoint names its problem."""
    return checker.fingerprint(for_checker(replace(graph, labels=range(graph.n)), rules))


def _ratio(unit: Fraction) -> list[int]:
    return [unit.numerator, unit.denominator]


def pack(content: dict[str, Any], version: int = checker.VERSION) -> bytes:
    """Return the file that holds `content`."""
    return b"".join([checker.MAGIC, b"%d\n" % version, *packed(content)])


def packed(content: dict[str, Any]) -> list[bytes | memoryview]:
    """Return `content` as a line of JSON, followed by its arrays in the narrowest types."""
    arrays = []

    def reference(array: NDArray[Any]) -> dict[str, Any]:
        kind = "f8"
        if array.dtype.kind != "f":
            low, high = int(array.min(initial=0)), int(array.max(initial=0))
            kinds = (name for name, least, most in _INTEGER_TYPES if least <= low and high <= most)
            kind = next(kinds, "i8")
        arrays.append(np.ascontiguousarray(array, f"<{kind}").reshape(-1).view(np.uint8).data)
        return {"array": kind, "length": array.size}

    header = json.dumps(content, default=reference, separators=(",", ":"))
    return [f"{header}\n".encode(), *arrays]
