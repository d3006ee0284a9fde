"""Branch-and-bound on one component, in steps, within this process."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from lapbtw.engines.protocol import EngineConfig
from lapbtw.solver.component import Component, LatestTree
from lapbtw.solver.coroutine import Coroutine, Steps
from lapbtw.tree.state import Node, TreeState
from lapbtw.tree.subtree import UNLIMITED, Budget, solve_subtree
from lapbtw.tree.worker import Worker


class LocalTree:
    """Grows a tree with one engine, and passes what it proves on to the component.

    If the component has a tree of the same engine from a checkpoint, that tree is grown further.
    Within a ``with`` block, a checkpoint saves this tree as the component's latest.
    """

    def __init__(self, component: Component, config: EngineConfig) -> None:
        if component.tree is not None and component.tree.method == config.name:
            self.state: TreeState = component.tree.snapshot()
            self.state.resume(config, component.cutoff)
        else:
            root = Node(config, config.root_region(component.problem), component.bound.value)
            self.state = TreeState.of(root, component.cutoff)
        self.component = component
        self._name = config.name
        self._worker = Worker(component, config)
        self._earlier_nodes = component.nodes - len(self.state.closed)
        settings = component.context.settings
        self._is_saved = settings.is_resumable and settings.certify

    def __enter__(self) -> LocalTree:
        if self._is_saved:
            self.component.tree = LatestTree(self._name, self._snapshot)
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_saved:
            # The snapshot keeps only the state, so that the engine's memory can be freed.
            state = self.state
            if self.component.bound.value < self.component.incumbent.cost:
                self._worker.suspend(state)
            self.component.tree = LatestTree(self._name, lambda: state)

    def solve_root(self) -> Steps:
        """Raise the root's bound until it stalls. Most components close before that."""
        if self.state.root not in self.state.open:
            return
        incumbent = self.component.incumbent
        yield from self._raise_root()
        cost = incumbent.cost
        yield from self._worker.scheduler.search_alone()
        if incumbent.cost < cost and not self.component.is_closed:
            yield from self._raise_root()

    def branch(self) -> Steps:
        """Solve the subtree of each open node, on the cluster if there is one."""
        if not self.component.can_start_scip():
            return
        self.component.note(f"the {self._name} bound has stalled; branching")
        if (cluster := self.component.context.settings.cluster) is not None:
            from lapbtw.tree.distributed import DistributedTree

            if root := self.state.open.get(self.state.root):
                yield from self.solve_subtrees([root], Budget(nodes=1))
            yield from DistributedTree(self, cluster).steps()
        if nodes := self.waiting_nodes():
            yield from self.solve_subtrees(nodes)
        self.publish()

    def waiting_nodes(self) -> list[Node]:
        """Prune what the cutoff allows, and return the other open nodes, lowest bound first."""
        state = self.state
        state.cutoff = min(state.cutoff, self.component.cutoff)
        for path in [path for path, node in state.open.items() if node.bound >= state.cutoff]:
            state.prune(path)
        return sorted(state.open.values(), key=lambda node: node.bound)

    def solve_subtrees(self, nodes: Sequence[Node], budget: Budget = UNLIMITED) -> Steps:
        """Work below open nodes in this process. SCIP is loaded only now."""
        state, component = self.state, self.component
        coroutine, params = Coroutine(component.context), component.context.params.scheduler
        next_pause = 0

        def after_step(subtree: TreeState) -> None:
            nonlocal next_pause
            if component.work >= next_pause or coroutine.is_abandoned:
                size = params.turn_nodes + len(subtree.closed)
                next_pause = component.work + params.turn_work * size
                state.graft(subtree)
                self.publish()
                coroutine.pause()

        def solve() -> None:
            grow = partial(
                solve_subtree, others=nodes[1:], worker=self._worker, after_step=after_step
            )
            state.graft(grow(component.problem, nodes[0], state.cutoff, budget))

        memory = component.context.memory
        while not memory.has_room_for_scip:
            yield
        with memory.reserve_scip():
            yield from coroutine.steps(solve)

    def publish(self) -> None:
        """Pass the tree's bound and size on to the component."""
        self.component.nodes = self._earlier_nodes + len(self.state.closed)
        self.component.bound.raise_to(self.state.bound, self._name, self.state.evidence)

    def _raise_root(self) -> Steps:
        for _ in self._worker.solve_node(self.state, self.state.root):
            self.publish()
            yield

    def _snapshot(self) -> TreeState:
        state = replace(self.state, open=dict(self.state.open))
        self._worker.suspend(state)
        return state
