"""What a solve reports: while it runs, and when it ends."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_cost, format_gap, format_order, format_rows


class Status(StrEnum):
    """Why a solve ended. Each member equals its name in lower case."""

    OPTIMAL = "optimal"
    """The lower bound meets the cost."""
    GAP_LIMIT = "gap_limit"
    """Within the gap asked for, or within 1e-6 for weights that do not scale to integers."""
    FEASIBLE = "feasible"
    """The method ended without a proof."""
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    INTERRUPTED = "interrupted"


def relative_gap(cost: float, lower_bound: float) -> float:
    """Return the share of `cost` that the bound leaves unproved."""
    return (cost - lower_bound) / cost if cost > lower_bound else 0.0


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as given to the `progress` callback."""

    seconds: float
    cost: float
    lower_bound: float
    nodes: int

    @property
    def gap(self) -> float:
        """``(cost - lower_bound) / cost``."""
        return relative_gap(self.cost, self.lower_bound)


@dataclass(frozen=True, eq=False)
class Result:
    """An order of a graph's vertices, and what is proved about it.

    Attributes
    ----------
    status
        Why the solve ended.
    cost
        The total weighted edge length of `order`; an `int` if the weights are integers.
    lower_bound
        No order costs less.
    order
        The vertex labels, left to right.
    permutation
        The same as vertex indices: ``A[p][:, p]`` reorders a matrix.
    n, m
        The numbers of vertices and edges.
    seconds
        Wall-clock time of the solve.
    nodes
        Nodes of the branch-and-bound trees; 0 if no component needed a tree.
    bound_method
        What proved the bound. Several names are joined by ``+`` if components differ.
    certificate
        What `verify` checks, if the solve was asked for it.
    """

    status: Status
    cost: float
    lower_bound: float
    order: list[Hashable] = field(repr=False)
    permutation: NDArray[np.intp] = field(repr=False)
    n: int
    m: int
    seconds: float
    nodes: int
    bound_method: str
    certificate: bytes | None = field(default=None, repr=False)

    @property
    def gap(self) -> float:
        """``(cost - lower_bound) / cost``."""
        return relative_gap(self.cost, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        """Return the object that ``lapbtw solve --json`` prints."""
        return {
            "status": self.status.value,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "n": self.n,
            "m": self.m,
            "seconds": self.seconds,
            "nodes": self.nodes,
            "bound_method": self.bound_method,
            "order": list(self.order),
        }

    def summary(self) -> str:
        """Return a few lines for people to read."""
        return format_rows(
            [
                ("status", self.status.value),
                ("cost", format_cost(self.cost)),
                ("lower bound", f"{format_cost(self.lower_bound)} ({self.bound_method})"),
                ("gap", format_gap(self.gap)),
                ("time", f"{self.seconds:.2f} s"),
                ("order", format_order(self.order)),
            ]
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` holds the best order and a valid bound."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
