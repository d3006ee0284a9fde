"""A node of the first-order tree."""

from __future__ import annotations

from dataclasses import dataclass, field

from lapbtw import _core

Triple = tuple[int, int, int]
"""The statement that the second vertex lies between the other two."""


@dataclass(eq=False)
class Node:
    """A region of orders, none of which costs less than `bound`."""

    region: _core.Region
    bound: int
    start: _core.WarmStart | None = None
    """Where the relaxation resumes; None for the node that it is at."""
    proof: _core.Proof | None = None
    """What proves `bound`, if a certificate is wanted and the parent's bound is lower."""
    triple: Triple | None = None
    children: list[Node] = field(default_factory=list)
    """Where `triple` does not hold, and where it does."""
