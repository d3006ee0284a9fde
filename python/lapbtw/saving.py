"""What an order saves over the initial one, and how many vertices must move for it."""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_cost
from lapbtw.errors import counted


class InitialLayout(NamedTuple):
    """Where each vertex of a result's order stood in the initial order."""

    places: NDArray[np.intp]
    """Counted from 0."""
    centres: NDArray[np.float64]


class Saving(NamedTuple):
    """The difference between the initial order and a result's."""

    initial_cost: float
    amount: float
    share: float | None
    """Of the initial cost. None if that is 0, or if a cost is negative."""
    n: int
    moved: int | None
    """The vertices that have another place. None if only the initial cost was stored."""
    shifted: int
    """The vertices that keep their place, but not their centre, as other lengths precede them."""

    @staticmethod
    def of(
        before: float, after: float, centres: NDArray[np.float64], initial: InitialLayout | None
    ) -> Saving:
        """Compare the cost `before` with that `after`, when the vertices are at these `centres`."""
        amount, n = before - after, len(centres)
        if isinstance(amount, float):
            amount = float(Decimal(str(before)) - Decimal(str(after)))
        share = amount / before if before > 0 and after >= 0 else None
        if initial is None:
            return Saving(before, amount, share, n, None, 0)
        is_moved = initial.places != np.arange(n)
        is_shifted = ~is_moved & ~np.isclose(initial.centres, centres, rtol=1e-12, atol=0)
        return Saving(before, amount, share, n, int(is_moved.sum()), int(is_shifted.sum()))

    def __str__(self) -> str:
        return format_cost(self.amount) + ("" if self.share is None else f" ({self.share:.1%})")

    def rows(self) -> list[tuple[str, str]]:
        """Return the headings and lines of a summary."""
        rows = [("initial cost", format_cost(self.initial_cost)), ("saving", str(self))]
        if self.moved is not None:
            moved = f"{self.moved:,} of {counted(self.n, 'vertex', 'vertices')}"
            shifted = f"; {self.shifted:,} more only shifted" if self.shifted else ""
            rows.append(("moved", moved + shifted))
        return rows
