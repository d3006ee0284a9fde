"""The feasibility handler: an integral point need not be the betweenness vector of any order."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT

from lapbtw import _core
from lapbtw.scip.handler import Handler
from lapbtw.scip.instance import callback
from lapbtw.scip.lp_model import LpModel


class Feasibility(Handler):
    """Asks the PQ-tree, and cuts a point that it rejects off by a no-good on a small conflict."""

    def __init__(self, program: LpModel, model: _core.Model) -> None:
        super().__init__(program.instance, "pqtree", program.variables)
        self._program = program
        self._model = model

    @callback(SCIP_RESULT.INFEASIBLE)
    def conscheck(self, _constraints: Any, solution: Any, *_flags: bool) -> dict[str, Any]:
        """Accept a solution if it is the betweenness vector of an order."""
        is_order = self._accept(self._program.read(solution) > 0.5)
        return {"result": SCIP_RESULT.FEASIBLE if is_order else SCIP_RESULT.INFEASIBLE}

    @callback(SCIP_RESULT.CUTOFF)
    def consenfolp(self, _constraints: Any, _useful: int, *objections: bool) -> dict[str, Any]:
        """Judge the node's point, which is integral unless another handler has objected."""
        return {"result": SCIP_RESULT.INFEASIBLE if objections[0] else self._enforce()}

    consenfops = consenfolp

    def _accept(self, point: NDArray[np.bool_]) -> bool:
        order = self._model.arrange(point)
        if order is not None:
            self._program.component.incumbent.offer(order)
        return order is not None

    def _enforce(self) -> int:
        program = self._program
        point = program.read_enforced() > 0.5
        if self._accept(point):
            return int(SCIP_RESULT.FEASIBLE)
        conflict = self._model.conflict(point)
        changes = program.sum((column, -1 if point[column] else 1) for column in conflict)
        program.scip.addCons(changes >= 1 - int(point[conflict].sum()), removable=True)
        return int(SCIP_RESULT.CONSADDED)
