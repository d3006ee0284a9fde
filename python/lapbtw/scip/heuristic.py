"""The local search as a SCIP heuristic."""

from __future__ import annotations

from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_HEURTIMING, SCIP_RESULT

from lapbtw.scip.lp_model import LpModel
from lapbtw.scip.runner import callback
from lapbtw.solver.rounds import turn_work


class LocalSearch(pyscipopt.Heur):
    """Searches a little after each LP. Being called so often, it also ends SCIP's turns."""

    def __init__(self, program: LpModel) -> None:
        self.runner = program.runner
        self._program = program
        self._given: int | None = None
        timing = SCIP_HEURTIMING.BEFORENODE | SCIP_HEURTIMING.DURINGLPLOOP
        program.scip.includeHeur(self, "search", "multilevel annealing", "L", timingmask=timing)

    @callback()
    def heurexec(self, _timing: int, _is_node_infeasible: bool) -> dict[str, Any]:
        """Hand SCIP the best order, if it is new."""
        program, component = self._program, self._program.component
        program.report()
        if not component.is_search_stale:
            component.improve_order(turn_work(component.graph))
        if component.cost == self._given:
            return {"result": SCIP_RESULT.DIDNOTFIND}
        self._given = component.cost
        solution = program.scip.createOrigSol(self)
        values = program.values(component.search.order)
        for index in np.flatnonzero(values).tolist():
            solution[program.variables[index]] = float(values[index])
        is_stored = program.scip.trySol(solution, printreason=False)
        return {"result": SCIP_RESULT.FOUNDSOL if is_stored else SCIP_RESULT.DIDNOTFIND}
