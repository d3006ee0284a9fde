"""The thesis's branch-and-cut as it stands, on SCIP's LP."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lapbtw import _core
from lapbtw.scip.feasibility import Feasibility
from lapbtw.scip.heuristic import LocalSearch
from lapbtw.scip.lp_model import LpModel
from lapbtw.scip.separation import Separation
from lapbtw.solver.component import Component


class BetweennessProgram(LpModel):
    """A variable for each column of the model, and an equation for each triangle."""

    def __init__(self, component: Component, model: _core.Model) -> None:
        super().__init__(component, "betweenness", constant=component.problem.core.base_cost)
        self._model = model

    def build(self) -> None:
        """Add the variables, constraints and plugins."""
        for cost in self._model.costs().tolist():
            # Void columns are kept, fixed to 0, so that both sides number the variables alike.
            self.add_variable(cost, upper=1 if cost else 0)
        for columns in self._model.triangles():
            self.add_constraint(self.sum((column, 1) for column in columns) == 1)
        Feasibility(self, self._model)
        Separation(self, self._model)
        LocalSearch(self)

    def values(self, order: NDArray[np.uint32]) -> NDArray[np.bool_]:
        """Return the betweenness vector of `order`."""
        return self._model.betweenness(order)
