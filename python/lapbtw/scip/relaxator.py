"""SCIP's tree over the first-order relaxation, without an LP.

Nodes are regions of orders, set apart by triples that need not have a variable, so SCIP is not
given the betweenness variables. Its one variable is the cost above the root's bound.
"""

from __future__ import annotations

from typing import Any

import pyscipopt
from pyscipopt import SCIP_RESULT

from lapbtw.scip.handler import Handler
from lapbtw.scip.runner import Runner, callback
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.node import Node
from lapbtw.solver.tree import Tree

PARAMETERS = {
    "lp/solvefreq": -1,
    # Best first, without dives: the search finds the orders, and the tree is for the bound.
    "nodeselection/bfs/stdpriority": 10**6,
    "nodeselection/bfs/maxplungedepth": 0,
}


class Relaxator(pyscipopt.scip.Relax):
    """Solves the node that SCIP has chosen, and keeps its children for `Branching`."""

    def __init__(self, runner: Runner, tree: Tree) -> None:
        self.runner = runner
        self.waiting = {1: tree.root}
        """The nodes not yet solved, by SCIP's number."""
        self.children: list[Node] = []
        self._tree = tree
        self._origin = tree.root.bound
        runner.scip.includeRelax(self, "first-order", "proximal steps on the covering LP")

    @callback(SCIP_RESULT.CUTOFF)
    def relaxexec(self) -> dict[str, Any]:
        """Return the node's bound, or cut the node off."""
        current = self.runner.scip.getCurrentNode()
        node = None if current is None else self.waiting.pop(current.getNumber(), None)
        if node is None:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        for _ in self._tree.process(node):
            self.runner.pause()
        self.children = node.children
        if not self.children:
            return {"result": SCIP_RESULT.CUTOFF}
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": float(node.bound - self._origin)}


class Branching(Handler):
    """Accepts no solution, since orders are kept outside SCIP, and branches instead."""

    def __init__(self, relaxator: Relaxator, cost: pyscipopt.Variable) -> None:
        super().__init__(relaxator.runner, "triples", [cost])
        self._relaxator = relaxator

    def conscheck(self, *_arguments: Any) -> dict[str, Any]:
        """Refuse."""
        return {"result": SCIP_RESULT.INFEASIBLE}

    @callback(SCIP_RESULT.CUTOFF)
    def consenfops(self, *_arguments: Any) -> dict[str, Any]:
        """Create the children of the node just solved."""
        scip = self.runner.scip
        for child in self._relaxator.children:
            created = scip.createChild(0, scip.getLocalEstimate())
            self._relaxator.waiting[created.getNumber()] = child
        return {"result": SCIP_RESULT.BRANCHED}

    consenfolp = consenfops


def turns(component: Component, tree: Tree) -> Turns:
    """Search the tree, whose root has stalled."""
    runner = Runner(component)

    def build() -> None:
        runner.scip.setParams(PARAMETERS)
        Branching(Relaxator(runner, tree), runner.scip.addVar("cost", obj=1))

    yield from runner.turns(build)
