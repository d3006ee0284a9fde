"""One tree on a cluster. Workers grow subtrees for a while, and hand back what is left open."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from typing import NamedTuple, Protocol

from lapbtw.solver.cluster import Cluster
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import POLL_PERIOD, Steps
from lapbtw.solver.release import release
from lapbtw.tree.state import Node, Path, TreeState
from lapbtw.tree.subtree import Budget, solve_subtree
from lapbtw.tree.worker import Worker

MAX_FAILURES = 3
"""The cluster is given up once this many tasks in a row have failed, despite Dask's own retries."""


class Coordinator(Protocol):
    """The one copy of the tree, in the process that was asked to solve."""

    state: TreeState
    component: Component

    def waiting_nodes(self) -> list[Node]:
        """Return the open nodes that cannot be pruned, lowest bound first."""

    def solve_subtrees(self, nodes: Sequence[Node], budget: Budget) -> Steps:
        """Work below open nodes in this process."""

    def publish(self) -> None:
        """Pass the tree's bound and size on to the component."""


class Outcome(NamedTuple):
    """What a worker hands back: the subtree as it has grown, and the work that this took."""

    subtree: TreeState
    work: int
    release: str = ""
    """The worker's `release`. One that is too old to send it leaves the default."""


class Task:
    """Open nodes to solve, with all that a worker needs for them.

    It is no dataclass, since Dask would search a dataclass's fields for its own objects.
    """

    def __init__(
        self, component: Component, nodes: list[Node], cutoff: int, budget: Budget
    ) -> None:
        self._arguments = component.problem, nodes, cutoff, budget
        self._order, self._effort = component.incumbent.order, component.incumbent.effort
        self._settings = replace(
            component.context.settings,
            time_limit=float("inf"),
            threads=1,
            verbose=False,
            cluster=None,
        )

    def __call__(self) -> Outcome:
        """Grow the subtrees, and return what has changed."""
        problem, (node, *others), cutoff, budget = self._arguments
        worker = Worker.alone(problem, node.engine, self._settings)
        worker.component.incumbent.offer(self._order)
        worker.component.incumbent.resume(self._effort)
        subtree = solve_subtree(problem, node, cutoff, budget, others=others, worker=worker)
        for other in others:
            if subtree.open.get(other.path) is other:
                del subtree.open[other.path]
        return Outcome(subtree, worker.component.work, release())


class DistributedTree:
    """Keeps each thread of the cluster at work. A node stays open here until its task is back."""

    def __init__(self, tree: Coordinator, cluster: Cluster) -> None:
        self._tree, self._cluster, self._component = tree, cluster, tree.component
        self._params = tree.component.context.params.cluster
        self._running: dict[Future[Outcome], list[Path]] = {}
        self._subtree_work = float(self._params.task_work)
        """A running geometric mean of the work that the subtree of one node has taken."""
        self._failures = 0
        self._has_warned = False

    def steps(self) -> Steps:
        """Work until no node is open, or else the cluster has failed."""
        try:
            while self._tree.state.open:
                yield from self._round()
        except ClusterError as error:
            warnings.warn(f"{error}; the solve goes on in this process", stacklevel=1)
        finally:
            self._cluster.cancel(self._running)

    def _round(self) -> Steps:
        taken = {path for paths in self._running.values() for path in paths}
        waiting = [node for node in self._tree.waiting_nodes() if node.path not in taken]
        if not self._hand_out(waiting):
            yield from self._work_alone()
        elif self._running:
            for future in wait(self._running, POLL_PERIOD, FIRST_COMPLETED).done:
                self._take_back(future)
        self._tree.publish()
        yield

    def _hand_out(self, waiting: list[Node]) -> int:
        """Give nodes to each idle thread, and return the number of threads."""
        try:
            capacity = self._cluster.capacity()
            is_hungry = len(self._tree.state.open) < self._params.nodes_per_thread * capacity > 2
            idle = min(capacity - len(self._running), len(waiting))
            # Small subtrees go in bundles, but some are kept back for whoever is done first.
            size = min(self._params.task_work / self._subtree_work, len(waiting) / (capacity + 1))
            for first in range(idle):
                nodes = waiting[first::idle][: max(1, int(size))]
                budget = self._budget(nodes[0], is_hungry=is_hungry)
                task = Task(self._component, nodes, self._tree.state.cutoff, budget)
                self._running[self._cluster.submit(task)] = [node.path for node in nodes]
        except Exception as error:
            raise ClusterError(f"the cluster is lost ({error})") from None
        return capacity

    def _budget(self, node: Node, *, is_hungry: bool) -> Budget:
        params = self._params
        size = 0 if node.warm_start is None else node.warm_start.memory
        last_start = params.hungry_work if is_hungry else params.task_work
        return Budget(work=max(params.max_work, params.work_per_byte * size), last_start=last_start)

    def _take_back(self, future: Future[Outcome]) -> None:
        paths = self._running.pop(future)
        if future.cancelled() or future.exception() is not None:
            self._failures += 1
            if self._failures >= MAX_FAILURES:
                cause = "cancelled" if future.cancelled() else repr(future.exception())
                need = "the scheduler and all workers need this release of lapbtw"
                raise ClusterError(f"the cluster's tasks fail ({cause}); {need}")
            return
        subtree, work, their_release = future.result()
        if their_release != release():
            # Its regions and proofs may mean something else here.
            raise ClusterError("a worker has another release of lapbtw")
        self._failures = 0
        self._component.work += work
        solved = max(1, len(subtree.closed.keys() & paths))
        self._subtree_work = math.sqrt(self._subtree_work * max(1, work / solved))
        # The order is taken before the graft, or a checkpoint could have a cutoff that none meets.
        if subtree.order is not None:
            self._component.incumbent.offer(subtree.order)
        # If a better order has closed one of the nodes meanwhile, the others are done again.
        if all(path in self._tree.state.open for path in paths):
            self._tree.state.graft(subtree)

    def _work_alone(self) -> Steps:
        """Take back all tasks, and solve a node here while the cluster has no workers."""
        if not self._has_warned:
            warnings.warn("the cluster has no workers; solving here until one joins", stacklevel=1)
            self._has_warned = True
        self._cluster.cancel(self._running)
        self._running.clear()
        if nodes := self._tree.waiting_nodes():
            yield from self._tree.solve_subtrees(nodes, self._budget(nodes[0], is_hungry=False))


class ClusterError(Exception):
    """The cluster can do no more for this tree."""
