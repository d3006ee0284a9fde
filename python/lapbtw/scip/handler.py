"""The common part of constraint handlers for constraints that SCIP cannot see."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pyscipopt

from lapbtw.scip.instance import Instance

LAST = -9_000_000
"""A handler's priority that makes it run after integrality and all of SCIP's own constraints."""


class Handler(pyscipopt.Conshdlr):
    """Adds itself to the model with one constraint, which locks `variables` both ways."""

    def __init__(
        self, instance: Instance, name: str, variables: Sequence[pyscipopt.Variable]
    ) -> None:
        self.instance = instance
        self._variables = variables
        instance.scip.includeConshdlr(self, name, name, enfopriority=LAST, chckpriority=LAST)
        instance.scip.addPyCons(instance.scip.createCons(self, name, propagate=False))

    def conslock(self, constraint: Any, kind: int, positive: int, negative: int) -> None:
        """Tell SCIP that changing any variable may break the constraint."""
        scip, locks = self.instance.scip, positive + negative
        for variable in self._variables:
            current = variable if constraint.isOriginal() else scip.getTransformedVar(variable)
            scip.addVarLocksType(current, kind, locks, locks)
