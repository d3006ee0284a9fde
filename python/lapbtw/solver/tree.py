"""The nodes of the first-order tree, with their bounds as exact integers.

SCIP chooses the next node. Its floating-point bounds only guide that choice: whether a node is
closed, and what the tree proves, is decided here.
"""

from __future__ import annotations

from lapbtw import _core
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.node import Node, Triple
from lapbtw.solver.rounds import Rounds


class Tree:
    """Solves and splits nodes, and keeps the component's bound at the least of the open ones."""

    def __init__(self, component: Component, model: _core.Model, rounds: Rounds) -> None:
        self._component = component
        self._model = model
        self._rounds = rounds
        self._relaxation = rounds.relaxation
        self._certify = component.context.settings.certify
        self.root = component.root = Node(self._relaxation.region, component.bound)
        self._open = {self.root}

    def solve_root(self) -> Turns:
        """Raise the root's bound until it stalls. Most components close before that."""
        yield from self._settle(self.root)
        cost = self._component.cost
        yield from self._rounds.search_alone()
        if self._component.cost < cost and not self._component.is_closed:
            yield from self._settle(self.root)

    def process(self, node: Node) -> Turns:
        """Solve `node`, and give it children unless it is closed."""
        if node.start is not None and not self._is_closed(node):
            self._relaxation.enter(self._component.context.workers, node.region, node.start)
            yield from self._settle(node)
        children = None
        while children is None and not self._is_closed(node):
            if (children := self._split(node)) is None:
                yield from self._settle(node)
        node.start, node.children = None, children or []
        self._open.remove(node)
        self._open.update(node.children)
        self._component.nodes += 1
        self._publish_bound()
        yield

    def _settle(self, node: Node) -> Turns:
        while True:
            self._rounds.raise_bound()
            if self._relaxation.bound > node.bound:
                node.proof, node.bound = self._relaxation.proof, self._relaxation.bound
            self._publish_bound()
            yield
            self._rounds.improve_order()
            if self._is_closed(node) or self._relaxation.is_stalled(self._component.target):
                return

    def _split(self, node: Node) -> list[Node] | None:
        """Return the children of `node`, or None if its relaxation must first go on."""
        triples = self._relaxation.branching_candidates(1)
        if (point := self._relaxation.integral_point()) is not None:
            if (order := self._model.arrange(point)) is not None:
                self._component.search.offer(order)
            else:
                claims = {self._model.triple(c): point[c] for c in self._model.conflict(point)}
                decided = {t: node.region.decides(t) for t in claims if t is not None}
                # The checker has no PQ-tree; it needs the triangles to refute the node.
                if decided == claims and not self._certify:
                    return []
                triples = [t for t, value in decided.items() if value is None] or triples
        if self._is_closed(node) or not triples:
            return None
        return self._children(node, triples[0])

    def _children(self, node: Node, triple: Triple) -> list[Node]:
        context = self._component.context
        node.triple, region = triple, node.region
        if not self._certify:
            region = self._relaxation.fix_by_reduced_cost(context.workers, self._component.target)
        start = self._relaxation.warm_start()
        if node.start is not None and not context.has_free(start.memory * len(self._open)):
            # An ancestor's state serves too, if less well, and is in memory already.
            start = node.start
        return [Node(part, node.bound, start) for part in region.split(self._model, triple)]

    def _is_closed(self, node: Node) -> bool:
        return node.bound >= self._component.target

    def _publish_bound(self) -> None:
        # What is not in an open node has been shown to cost the target or more.
        bounds = [node.bound for node in self._open]
        self._component.raise_bound(min([self._component.target, *bounds]), "betweenness")
