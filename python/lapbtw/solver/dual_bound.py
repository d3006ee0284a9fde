"""The best lower bound on a component, and its proof."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Evidence: TypeAlias = Callable[[int], dict[str, Any]]
"""Returns what a certificate holds to prove the given bound."""


class Claim(NamedTuple):
    """A bound, and what proves it."""

    value: int
    method: str
    evidence: Evidence = lambda _: {}

    def entry(self, vertices: NDArray[np.integer]) -> dict[str, Any]:
        """Return the part of a certificate that makes this claim on `vertices`."""
        return {"vertices": vertices, "method": self.method} | self.evidence(self.value)

    def under_rules(self) -> Claim:
        """Return the claim, marked as one that needs the rules among its vertices."""
        return self._replace(evidence=lambda bound: self.evidence(bound) | {"ruled": True})


class DualBound:
    """The best claim so far. It is replaced whole, so Ctrl-C cannot part a bound from its proof."""

    def __init__(self, value: int, method: str) -> None:
        self.best = Claim(value, method)

    @property
    def value(self) -> int:
        """The bound: no order of the component costs less."""
        return self.best.value

    def raise_to(self, value: int, method: str, evidence: Evidence | None = None) -> None:
        """Take `value` if it is better. Without `evidence`, the checker computes it again."""
        claim = Claim(value, method) if evidence is None else Claim(value, method, evidence)
        if value > self.best.value:
            self.best = claim
