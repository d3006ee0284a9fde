"""What all models on SCIP's own LP share: the objective, and bounds that allow for tolerances."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable

import numpy as np
import pyscipopt
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT

from lapbtw.scip.instance import Instance
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Coroutine

MAX_OBJECTIVE = 2**30
"""Costs are scaled down until the best order's is below this, as SCIP's tolerances need."""

TOLERANCE = 1e-7
"""SCIP's tolerance on dual feasibility, by which its bound may be too high."""

PARTS_PER_STEP = 5000
"""The variables and constraints that building a model adds between two looks at the clock."""

WIND_UP = 0.5
"""Seconds to wait for a stopped SCIP. Freeing a large model takes longer, and can go on alone."""

Row = tuple[Iterable[tuple[int, int]], int]
"""An inequality: pairs of a variable's index and coefficient, and the least value of the sum."""


class LpModel(ABC):
    """An integer program for one component, whose objective is `constant` plus its variables'."""

    instance: Instance
    """The run of SCIP, which `steps` creates once there is memory for it."""

    scip: pyscipopt.Model

    def __init__(self, component: Component, name: str, constant: int = 0) -> None:
        self.component = component
        self._coroutine = Coroutine(component.context)
        self.variables: list[pyscipopt.Variable] = []
        self._transformed: list[pyscipopt.Variable] = []
        self._name = name
        self._constant = constant
        self._unit = 1 + component.incumbent.cost // MAX_OBJECTIVE
        self._is_solved = False
        self._parts = 0

    @abstractmethod
    def build(self) -> None:
        """Add the variables, constraints and plugins."""

    @abstractmethod
    def values(self, order: NDArray[np.uint32]) -> NDArray[np.generic]:
        """Return the value of each variable for `order`."""

    def steps(self) -> Generator[None, None, bool]:
        """Build and solve the model. Returns whether SCIP finished."""
        memory = self.component.context.memory
        while not memory.has_room_for_scip:
            yield
        with memory.reserve_scip():
            self.instance = Instance()
            self.scip = self.instance.scip
            if self._unit == 1:
                self.scip.setObjIntegral()
            yield from self._coroutine.steps(self._solve, self.instance.abandon, WIND_UP)
        return self._is_solved

    def pause(self) -> None:
        """End a step. Plugins call this, and must not catch the `AbandonedError` it may raise."""
        self._coroutine.pause()

    def add_variable(self, cost: int = 0, kind: str = "B", upper: int = 1) -> int:
        """Add a variable that is at least 0, and return its index."""
        self._count_part()
        self.variables.append(self.scip.addVar(vtype=kind, ub=upper, obj=cost / self._unit))
        return len(self.variables) - 1

    def add_constraint(self, constraint: pyscipopt.scip.ExprCons) -> None:
        """Add a linear constraint to the model that is being built."""
        self._count_part()
        self.scip.addCons(constraint)

    def sum(self, entries: Iterable[tuple[int, int]]) -> pyscipopt.Expr:
        """Return the linear expression with these entries of variable and coefficient."""
        total: pyscipopt.Expr = pyscipopt.quicksum(a * self.variables[at] for at, a in entries)
        return total

    def read(self, solution: pyscipopt.scip.Solution | None = None) -> NDArray[np.float64]:
        """Return the value of each variable in `solution`, or else at the current node."""
        if solution is None:
            values = map(pyscipopt.Variable.getLPSol, self._current())
        else:
            values = map(solution.__getitem__, self.variables)
        return np.fromiter(values, float, len(self.variables))

    def read_enforced(self) -> NDArray[np.float64]:
        """Return the point under enforcement, which is not the LP's if that has failed."""
        return np.array([self.scip.getSolVal(None, variable) for variable in self.variables])

    def add_separator(self, separator: pyscipopt.Sepa, name: str, description: str) -> None:
        """Have `separator` called at every node."""
        self.scip.includeSepa(separator, name, description, priority=1000, freq=1)
        self.scip.setParam(f"separating/{name}/expbackoff", 1)

    def add_cuts(self, rows: Iterable[Row]) -> int:
        """Add rows to the LP, and return the result that a callback is to give."""
        scip, variables, result = self.scip, self._current(), SCIP_RESULT.DIDNOTFIND
        for entries, rhs in rows:
            row = scip.createEmptyRowUnspec(lhs=rhs, rhs=None, local=False, removable=True)
            scip.cacheRowExtensions(row)
            for index, coefficient in entries:
                scip.addVarToRow(row, variables[index], coefficient)
            scip.flushRowExtensions(row)
            is_infeasible = scip.addCut(row, forcecut=True)
            scip.releaseRow(row)
            if is_infeasible:
                return int(SCIP_RESULT.CUTOFF)
            result = SCIP_RESULT.SEPARATED
        return int(result)

    def report(self) -> None:
        """Pass SCIP's bound on to the component, and end the step."""
        self._take_bound(self.scip.getDualbound())
        self.pause()

    def _solve(self) -> None:
        parameters = self.component.context.settings.scip_parameters
        self.instance.solve(self.build, parameters, self._finish)

    def _count_part(self) -> None:
        self._parts += 1
        if self._parts % PARTS_PER_STEP == 0:
            self.pause()

    def _current(self) -> list[pyscipopt.Variable]:
        if not self._transformed:
            self._transformed = [self.scip.getTransformedVar(var) for var in self.variables]
        return self._transformed

    def _finish(self) -> None:
        self._is_solved = self.scip.getStatus() == "optimal"
        self._take_bound(self.scip.getDualbound())

    def _take_bound(self, dual_bound: float) -> None:
        self.component.nodes = self.scip.getNNodes()
        if not self.scip.isInfinity(abs(dual_bound)):
            margin = TOLERANCE * (abs(dual_bound) + len(self.variables))
            bound = self._constant + math.ceil((dual_bound - margin) * self._unit)
            self.component.bound.raise_to(min(bound, self.component.incumbent.cost), self._name)
