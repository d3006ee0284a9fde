"""The local search as a SCIP heuristic."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_HEURTIMING, SCIP_RESULT

from lapbtw.scip.instance import callback
from lapbtw.scip.lp_model import LpModel


class LocalSearch(pyscipopt.Heur):
    """Searches a little after each LP. Being called so often, it also ends SCIP's steps."""

    def __init__(self, program: LpModel) -> None:
        self.instance = program.instance
        self._program = program
        self._given: int | None = None
        timing = SCIP_HEURTIMING.BEFORENODE | SCIP_HEURTIMING.DURINGLPLOOP
        program.scip.includeHeur(self, "search", "multilevel annealing", "L", timingmask=timing)

    @callback()
    def heurexec(self, _timing: int, _is_node_infeasible: bool) -> dict[str, Any]:
        """Hand SCIP the best order, if it is new."""
        program, component = self._program, self._program.component
        program.report()
        if not component.incumbent.is_stale:
            component.incumbent.improve(component.step_work)
        if component.incumbent.cost == self._given:
            return {"result": SCIP_RESULT.DIDNOTFIND}
        self._given = component.incumbent.cost
        solution = program.scip.createOrigSol(self)
        values = program.values(component.incumbent.order)
        for index in np.flatnonzero(values).tolist():
            solution[program.variables[index]] = float(values[index])
        is_stored = program.scip.trySol(solution, printreason=False)
        return {"result": SCIP_RESULT.FOUNDSOL if is_stored else SCIP_RESULT.DIDNOTFIND}
