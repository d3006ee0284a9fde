"""What the other formulations share: rows added on demand, and orders read from solutions."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT

from lapbtw.scip.handler import Handler
from lapbtw.scip.heuristic import LocalSearch
from lapbtw.scip.instance import callback
from lapbtw.scip.lp_model import LpModel, Row
from lapbtw.solver.component import Component

VIOLATION = 1e-4
"""A row must be violated by this much to be added."""

Point = NDArray[np.float64]


class Formulation(LpModel):
    """An integer program that may leave some of its rows out until they are violated."""

    def __init__(self, component: Component) -> None:
        super().__init__(component, component.context.settings.method)
        self.n = component.problem.core.n
        self.edges: list[list[int]] = component.problem.core.edges().tolist()
        self.weights: list[int] = component.problem.core.weights().tolist()

    @abstractmethod
    def state(self) -> None:
        """Add the variables, and the constraints that are there from the start."""

    @abstractmethod
    def order(self, x: Point) -> NDArray[np.intp] | None:
        """Return the order that an integral point stands for, if it stands for one."""

    def violated_rows(self, x: Point) -> Iterable[Row]:
        """Yield rows that cut `x` off: at least one if it is integral and `order` refuses it."""
        return ()

    def build(self) -> None:
        """Add the variables, constraints and plugins."""
        self.state()
        _Enforcement(self)
        _Separation(self)
        LocalSearch(self)

    def accept(self, x: Point) -> bool:
        """Tell whether `x` is an order, and if so pass that on."""
        order = self.order(x)
        if order is not None:
            self.component.incumbent.offer(order.astype(np.uint32))
        return order is not None


class _Enforcement(Handler):
    def __init__(self, program: Formulation) -> None:
        super().__init__(program.instance, "lazy-rows", program.variables)
        self._program = program

    @callback(SCIP_RESULT.INFEASIBLE)
    def conscheck(self, _constraints: Any, solution: Any, *_flags: bool) -> dict[str, Any]:
        is_order = self._program.accept(self._program.read(solution))
        return {"result": SCIP_RESULT.FEASIBLE if is_order else SCIP_RESULT.INFEASIBLE}

    @callback(SCIP_RESULT.CUTOFF)
    def consenfolp(self, _constraints: Any, _useful: int, *objections: bool) -> dict[str, Any]:
        program = self._program
        if objections[0]:
            return {"result": SCIP_RESULT.INFEASIBLE}
        x = program.read_enforced()
        if program.accept(x):
            return {"result": SCIP_RESULT.FEASIBLE}
        entries, rhs = next(iter(program.violated_rows(x)))
        program.scip.addCons(program.sum(entries) >= rhs, removable=True)
        return {"result": SCIP_RESULT.CONSADDED}

    consenfops = consenfolp


class _Separation(pyscipopt.Sepa):
    def __init__(self, program: Formulation) -> None:
        self.instance = program.instance
        self._program = program
        program.add_separator(self, "lazy-rows", "rows left out at first")

    @callback()
    def sepaexeclp(self) -> dict[str, Any]:
        rows = self._program.violated_rows(self._program.read())
        limit = self._program.component.context.params.formulations.lazy_rows
        return {"result": self._program.add_cuts(islice(rows, limit))}
