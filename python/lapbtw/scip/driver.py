"""SCIP's tree search over nodes that are solved elsewhere, without an LP.

Nodes are regions of orders, set apart by triples that need not have a variable, so SCIP is not
given the betweenness variables. Its one variable is the cost above the root's bound. It only
chooses the next node: whether one is closed, and what the tree proves, is decided in integers.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import pyscipopt
from pyscipopt import SCIP_RESULT

from lapbtw.scip.handler import Handler
from lapbtw.scip.instance import Instance, callback
from lapbtw.scip.parameters import Value

PARAMETERS = {
    "lp/solvefreq": -1,
    # Best first, without dives: the search finds the orders, and the tree is for the bound.
    "nodeselection/bfs/stdpriority": 10**6,
    "nodeselection/bfs/maxplungedepth": 0,
}

Name: TypeAlias = tuple[int, ...]

Process: TypeAlias = Callable[[Name], tuple[int, list[Name]]]
"""Solves the named node. Returns how far its bound is above the root's, and its children."""


def drive(root: Name, process: Process, parameters: Mapping[str, Value]) -> None:
    """Call `process` on `root` and its descendants, until it raises or SCIP meets a limit."""
    instance = Instance()

    def build() -> None:
        instance.scip.setParams(PARAMETERS)
        _Branching(_Relaxator(instance, root, process), instance.scip.addVar("cost", obj=1))

    instance.solve(build, parameters)


class _Relaxator(pyscipopt.scip.Relax):
    """Has the node that SCIP has chosen solved, and keeps its children for `_Branching`."""

    def __init__(self, instance: Instance, root: Name, process: Process) -> None:
        self.instance = instance
        self.names = {1: root}
        """The name of each node in SCIP's queue, by the number that SCIP has given it."""
        self.children: list[Name] = []
        self._process = process
        instance.scip.includeRelax(self, "engine", "the bounding engine")

    @callback(SCIP_RESULT.CUTOFF)
    def relaxexec(self) -> dict[str, Any]:
        """Return the node's bound, or cut the node off."""
        current = self.instance.scip.getCurrentNode()
        name = None if current is None else self.names.pop(current.getNumber(), None)
        if name is None:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        bound, self.children = self._process(name)
        if not self.children:
            return {"result": SCIP_RESULT.CUTOFF}
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": float(bound)}


class _Branching(Handler):
    """Accepts no solution, since orders are kept outside SCIP, and branches instead."""

    def __init__(self, relaxator: _Relaxator, cost: pyscipopt.Variable) -> None:
        super().__init__(relaxator.instance, "regions", [cost])
        self._relaxator = relaxator

    def conscheck(self, *_arguments: Any) -> dict[str, Any]:
        """Refuse every solution, so that SCIP goes on until no node is left."""
        return {"result": SCIP_RESULT.INFEASIBLE}

    @callback(SCIP_RESULT.CUTOFF)
    def consenfops(self, *_arguments: Any) -> dict[str, Any]:
        """Create the children of the node just solved."""
        scip = self.instance.scip
        for child in self._relaxator.children:
            created = scip.createChild(0, scip.getLocalEstimate())
            self._relaxator.names[created.getNumber()] = child
        return {"result": SCIP_RESULT.BRANCHED}

    consenfolp = consenfops
