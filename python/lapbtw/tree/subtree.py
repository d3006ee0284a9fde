"""The unit of work of every tree search, local or not."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lapbtw.problem.problem import Problem
from lapbtw.solver.settings import Settings
from lapbtw.tree.state import Node, Path, TreeState
from lapbtw.tree.worker import Worker


class Budget(NamedTuple):
    """How many nodes to close, and how much work the engine may spend."""

    nodes: float = math.inf
    work: float = math.inf
    last_start: float = math.inf
    """The work after which no further node is begun."""


UNLIMITED = Budget()

_START: Path = (-1,)
"""An artificial root for SCIP's tree, whose children are the open nodes that a search is given."""


class _BudgetSpentError(Exception):
    """Ends SCIP's search once the `Budget` is spent."""


def solve_subtree(
    problem: Problem,
    node: Node,
    cutoff: int,
    budget: Budget = UNLIMITED,
    *,
    others: Sequence[Node] = (),
    worker: Worker | None = None,
    after_step: Callable[[TreeState], None] = lambda _: None,
) -> TreeState:
    """Search below `node` for orders cheaper than `cutoff`, with SCIP choosing the nodes.

    Parameters
    ----------
    problem, node, cutoff
        The problem, the open node to search below, and the bound at which a node is pruned. None
        of them is changed.
    budget
        Limits the search. Whatever is unsolved once it is spent comes back as open nodes.
    others
        Further open nodes, whose subtrees share the search and the budget.
    worker
        The worker of a running solve, which saves starting another. Without it, the outcome
        depends on the other arguments alone.
    after_step
        Called with the subtree after each step. An exception from it ends the search.

    Returns
    -------
    TreeState
        The subtree, for `TreeState.graft` to put in the place of `node`.
    """
    from lapbtw.scip.driver import drive

    worker = worker or Worker.alone(problem, node.engine, Settings(threads=1))
    tree, component, start = TreeState.of(node, cutoff), worker.component, worker.component.work
    tree.open |= {other.path: other for other in others}

    def end_step(max_work: float) -> None:
        after_step(tree)
        if len(tree.closed) >= budget.nodes or component.work - start >= max_work:
            raise _BudgetSpentError

    def process(path: Path) -> tuple[int, list[Path]]:
        if path == _START:
            return 0, list(tree.open)
        for _ in worker.process(tree, path):
            end_step(budget.work)
        end_step(min(budget.work, budget.last_start))
        return tree.closed[path].bound - node.bound, tree.children(path)

    try:
        drive(_START if others else node.path, process, component.context.settings.scip_parameters)
    except _BudgetSpentError:
        worker.suspend(tree)
    return tree
