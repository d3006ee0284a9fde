"""The optimum of a tree, by Shiloach (1979) as corrected by Esteban and Ferrer-i-Cancho (2017).

A rooted tree is *anchored* if a further edge leads from its root to beyond one end of the order.
It then also pays for the vertices that this edge passes. A *free* tree is rooted at its centroid.

Let the root's subtrees have n0 >= n1 >= ... vertices. The theorem says that one of two layouts is
optimal:

A. Subtree 0 is at one end.
B. Subtrees 1 to q are at the two ends in turn, with the largest outermost. Here q is odd for an
   anchored tree and even for a free one, and nq >= (n0 + 2)//2 + (z + 2)//2, where z counts the
   root and the vertices of the subtrees after q.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator
from typing import TypeAlias

Task: TypeAlias = tuple[int, bool]
"""A tree, and whether it is anchored."""

Recursion: TypeAlias = Generator[Task, int, int]
"""A call that yields the tasks that it needs, is sent their optima, and returns its own."""

VERTEX = 0
"""The tree that is only a root."""


class Forest:
    """Rooted trees, by number. Each is a smaller one with a largest subtree added to its root.

    Trees that are built alike get the same number, and so are solved once.
    """

    def __init__(self) -> None:
        self._numbers: dict[tuple[int, int], int] = {}
        self._halves = [(VERTEX, VERTEX)]
        """For each tree, its largest subtree and the tree that is left without that."""
        self._size = [1]
        self._degree = [0]
        self._steep = [VERTEX]
        """The first of a tree, its rest, the rest of that and so on, whose largest subtree is more
        than half as large as its rest. Only such a subtree can be number q, and there are few."""

    def plant(self, parents: dict[int, int]) -> int:
        """Return the tree in which vertices have these parents. Parents are listed first."""
        subtrees: dict[int, list[int]] = defaultdict(list)
        for v, parent in reversed(parents.items()):
            tree = VERTEX
            for subtree in sorted(subtrees.pop(v, ()), key=lambda it: (self._size[it], it)):
                tree = self._join(subtree, tree)
            subtrees[parent].append(tree)
        return tree

    def optimum(self, tree: int) -> int:
        """Return the least cost of a free tree. The recursion is deep, so it has its own stack."""
        known = {(VERTEX, False): 0, (VERTEX, True): 0}
        stack = [((tree, False), self._solve(tree, False))]
        answer: int | None = None
        while stack:
            task, recursion = stack[-1]
            try:
                needed = next(recursion) if answer is None else recursion.send(answer)
            except StopIteration as end:
                answer = known[task] = end.value
                stack.pop()
                continue
            if (answer := known.get(needed)) is None:
                stack.append((needed, self._solve(*needed)))
        return known[tree, False]

    def _solve(self, tree: int, is_anchored: bool) -> Recursion:
        if not is_anchored:
            tree = self._centred(tree)
        largest, rest = self._halves[tree]
        # Layout A. The anchor's edge and that to subtree 0 together span the rest.
        link = self._size[rest] if is_anchored else 1
        one_end = (yield largest, True) + (yield rest, not is_anchored) + link
        if (inner := self._after_q(tree, is_anchored)) is None:
            return one_end

        # Layout B. The edges to both ends pair up, and each pair spans all that is inside it.
        both_ends = (yield self._join(largest, inner), False) - is_anchored
        while rest != inner:
            outer, rest = self._halves[rest]
            both_ends += yield outer, True
            if (self._degree[rest] - self._degree[inner]) % 2 == 0:
                both_ends += self._size[largest] + self._size[rest] + 1
        return min(one_end, both_ends)

    def _after_q(self, tree: int, is_anchored: bool) -> int | None:
        """Return the tree without subtrees 0 to q, if there is a q. There cannot be two."""
        size, (largest, rest) = self._size, self._halves[tree]
        while (steep := self._steep[rest]) != VERTEX:
            subtree, rest = self._halves[steep]
            q = self._degree[tree] - self._degree[steep]
            needed = (size[largest] + 2) // 2 + (size[rest] + 2) // 2
            if q % 2 == is_anchored and size[subtree] >= needed:
                return rest
        return None

    def _centred(self, tree: int) -> int:
        """Move the root until no subtree has more than half of the vertices."""
        size = self._size
        while size[(halves := self._halves[tree])[0]] > size[halves[1]]:
            tree, behind = halves
            larger = []
            while tree != VERTEX and size[self._halves[tree][0]] > size[behind]:
                subtree, tree = self._halves[tree]
                larger.append(subtree)
            for subtree in [behind, *reversed(larger)]:
                tree = self._join(subtree, tree)
        return tree

    def _join(self, largest: int, rest: int) -> int:
        tree = self._numbers.setdefault(halves := (largest, rest), len(self._size))
        if tree == len(self._size):
            is_steep = 2 * self._size[largest] > self._size[rest]
            self._halves.append(halves)
            self._size.append(self._size[largest] + self._size[rest])
            self._degree.append(self._degree[rest] + 1)
            self._steep.append(tree if is_steep else self._steep[rest])
        return tree
