"""Writes certificates, in the format that ``docs/certificates.md`` describes."""

from __future__ import annotations

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.checker import MAGIC, VERSION, fingerprint
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules
from lapbtw.solver.dual_bound import Claim


def write_certificate(
    problem: Problem,
    order: NDArray[np.integer],
    bound: int,
    parts: Sequence[tuple[NDArray[np.integer], Claim]],
) -> bytes:
    """Return a certificate for `bound`, from claims on disjoint sets of vertices."""
    graph, units = problem.graph, problem.units
    lengths = {}
    if graph.lengths is not None:
        lengths = {"length_unit": _ratio(units.lengths.unit), "lengths": units.lengths.values}
    return pack(
        {
            "graph": fingerprint_of(graph, problem.rules),
            "order": order,
            "unit": _ratio(units.weights.unit),
            "weights": units.weights.values,
            **lengths,
            "bound": bound,
            "parts": [
                {"vertices": vertices, "method": claim.method} | claim.evidence(claim.value)
                for vertices, claim in parts
            ],
        }
    )


def fingerprint_of(graph: Graph, rules: Rules) -> dict[str, Any]:
    """Return the sizes and the digest by which a stored file names its problem."""
    plain_rules = (rules.pins, rules.before, rules.groups)
    return fingerprint(graph.n, graph.edges, graph.weights, graph.lengths, plain_rules)


def _ratio(unit: Fraction) -> list[int]:
    return [unit.numerator, unit.denominator]


def pack(content: dict[str, Any]) -> bytes:
    """Return the file that holds `content`."""
    return b"".join([MAGIC, b"%d\n" % VERSION, *packed(content)])


def packed(content: dict[str, Any]) -> list[bytes]:
    """Return `content` as a line of JSON, followed by its arrays in the narrowest types."""
    blocks = []

    def reference(array: NDArray[np.integer]) -> dict[str, Any]:
        low, high = int(array.min(initial=0)), int(array.max(initial=0))
        kinds = (
            kind
            for kind in ("u1", "u2", "u4", "i4")
            if np.iinfo(kind).min <= low and high <= np.iinfo(kind).max
        )
        kind = next(kinds, "i8")
        blocks.append(array.astype(f"<{kind}").tobytes())
        return {"array": kind, "length": array.size}

    header = json.dumps(content, default=reference, separators=(",", ":"))
    return [f"{header}\n".encode(), *blocks]
