"""A branch-and-bound tree as plain data, which can be stored and sent."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from lapbtw.engines.protocol import Branching, EngineConfig, Order, Proof, Region, WarmStart

Path: TypeAlias = tuple[int, ...]
"""Names a node by the child taken at each level. The root's is empty."""


@dataclass(frozen=True, eq=False)
class Node:
    """A region of orders, none of which costs less than `bound`."""

    engine: EngineConfig
    region: Region
    bound: int
    path: Path = ()
    proof: Proof | None = None
    """The evidence for `bound`, if a certificate is wanted and the bound is above the parent's."""
    warm_start: WarmStart | None = None
    branching: Branching | None = None
    """How the node was split into children. It is None for a leaf."""


@dataclass(eq=False)
class TreeState:
    """A tree or a subtree, with bounds as exact integers.

    Nodes are added before others are removed, so that what `walk` reaches is a whole tree even if
    Ctrl-C cuts a change short.
    """

    root: Path
    cutoff: int
    """Every order outside the open nodes has been shown to cost this or more."""
    open: dict[Path, Node] = field(default_factory=dict)
    closed: dict[Path, Node] = field(default_factory=dict)
    """The nodes that were pruned or split."""
    order: Order | None = None
    """The best order known, which may lie outside the subtree."""
    cost: int | None = None

    @staticmethod
    def of(node: Node, cutoff: int) -> TreeState:
        """Return the tree that has only `node`."""
        return TreeState(node.path, cutoff, {node.path: node})

    @property
    def bound(self) -> int:
        """No order of the root's region costs less."""
        return min([self.cutoff, *(node.bound for node in self.open.values())])

    def offer(self, order: Order | None, cost: int | None) -> None:
        """Keep `order` if it is the best."""
        if cost is not None and (self.cost is None or cost < self.cost):
            self.order, self.cost = order, cost

    def prune(self, path: Path) -> None:
        """Close a node whose bound has reached the cutoff."""
        self.closed[path] = replace(self.open[path], warm_start=None)
        del self.open[path]

    def split(self, path: Path, branching: Branching, warm_start: WarmStart | None) -> None:
        """Close a node, and open its children."""
        node = self.open.pop(path)
        self.closed[path] = replace(node, warm_start=None, branching=branching)
        for child, region in zip(self.children(path), branching.regions, strict=True):
            self.open[child] = Node(node.engine, region, node.bound, child, warm_start=warm_start)

    def children(self, path: Path) -> list[Path]:
        """Return the children of a closed node."""
        branching = self.closed[path].branching
        return [(*path, at) for at in range(len(branching.regions) if branching else 0)]

    def graft(self, subtree: TreeState) -> None:
        """Put `subtree` in the place of the open node that it grew from, or of its earlier self."""
        self.cutoff = min(self.cutoff, subtree.cutoff)
        self.offer(subtree.order, subtree.cost)
        self.open |= subtree.open
        self.closed |= subtree.closed
        for path in self.open.keys() & subtree.closed.keys():
            del self.open[path]

    def resume(self, engine: EngineConfig, cutoff: int) -> None:
        """Go on with the settings `engine` and a new `cutoff`, reopening leaves pruned below it.

        This is valid only if no region was narrowed by the old cutoff. An engine that keeps proofs
        narrows none.
        """
        self.cutoff = cutoff
        for path, node in list(self.closed.items()):
            if node.branching is None and node.bound < cutoff:
                self.open[path] = node
                del self.closed[path]
        self.open = {path: replace(node, engine=engine) for path, node in self.open.items()}

    def walk(self, claim: float = math.inf) -> Iterator[Node]:
        """Yield the nodes in preorder, but none below one whose own bound reaches `claim`."""
        waiting = [self.root]
        while waiting:
            path = waiting.pop()
            yield (node := self.closed.get(path) or self.open[path])
            if node.bound < claim and node.branching is not None:
                waiting += reversed(self.children(path))

    def proves(self, claim: int) -> bool:
        """Tell whether there is `evidence` for `claim`."""
        return all(
            node.proof if node.bound >= claim else node.branching for node in self.walk(claim)
        )

    def evidence(self, claim: int) -> dict[str, Any]:
        """Return what a certificate holds to prove `claim`, which is at most `bound`."""
        return {"nodes": [_entries(node, claim) for node in self.walk(claim)]}


def _entries(node: Node, claim: int) -> dict[str, Any]:
    if node.bound < claim:
        assert node.branching is not None
        return node.branching.entries
    assert node.proof is not None
    return node.proof.entries()
