"""Branch-and-bound on one component, in steps, within this process."""

from __future__ import annotations

from lapbtw.engines.protocol import EngineConfig
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Coroutine, Steps
from lapbtw.tree.state import Node, TreeState
from lapbtw.tree.subtree import solve_subtree
from lapbtw.tree.worker import Worker


class LocalTree:
    """Grows a tree with one engine, and passes what it proves on to the component."""

    def __init__(self, component: Component, config: EngineConfig) -> None:
        root = Node(config, component.problem.root_region, component.bound.value)
        self.state = TreeState.of(root, component.cutoff)
        self._component = component
        self._name = config.name
        self._worker = Worker(component, config)
        self._earlier_nodes = component.nodes

    def solve_root(self) -> Steps:
        """Raise the root's bound until it stalls. Most components close before that."""
        incumbent = self._component.incumbent
        yield from self._raise_root()
        cost = incumbent.cost
        yield from self._worker.scheduler.search_alone()
        if incumbent.cost < cost and not self._component.is_closed:
            yield from self._raise_root()

    def branch(self) -> Steps:
        """Solve the subtree of each open node. SCIP is loaded only now."""
        self._component.note(f"the {self._name} bound has stalled; branching")
        for node in sorted(self.state.open.values(), key=lambda node: node.bound):
            yield from self._solve_subtree(node)

    def _raise_root(self) -> Steps:
        for _ in self._worker.solve_node(self.state, self.state.root):
            self._publish(self.state.bound, 0)
            yield

    def _solve_subtree(self, node: Node) -> Steps:
        state, coroutine = self.state, Coroutine(self._component.context)
        subtree = TreeState.of(node, state.cutoff)
        others = [other.bound for other in state.open.values() if other is not node]

        def after_step(grown: TreeState) -> None:
            nonlocal subtree
            subtree = grown
            self._publish(min([grown.bound, *others]), len(grown.closed))
            coroutine.pause()

        def solve() -> None:
            problem = self._component.problem
            solve_subtree(problem, node, state.cutoff, worker=self._worker, after_step=after_step)

        try:
            yield from coroutine.steps(solve)
        finally:
            state.graft(subtree)

    def _publish(self, bound: int, new_nodes: int) -> None:
        self._component.nodes = self._earlier_nodes + len(self.state.closed) + new_nodes
        self._component.bound.raise_to(bound, self._name, self.state.evidence)
