"""Which components the placement rules tie together, and in which row the resulting parts stand.

An allowed order leaves an order on each part that obeys the part's own rules, and costs no less
than those orders together. So nothing is lost if any such orders, set in a row, obey all rules.
That holds when each group lies in one part, and the other rules agree on the row.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rule, Rules

UNTOUCHED = -1
"""Stands for all the components that no rule names. They share one rank."""


def part_ranks(problem: Problem) -> NDArray[np.intp]:
    """Return for each vertex the place of its part in the row. Equal ranks make a part."""
    n, rules = problem.n, problem.rules
    # An inner pin counts the vertices of all components.
    if problem.inner_pins or problem.core.component_count() == 1:
        return np.zeros(n, dtype=np.intp)
    from lapbtw.checker.classes import merged

    links = [(group[0], member) for group in rules.groups for member in group[1:]]
    ends = np.vstack([problem.core.edges(), np.array(links, dtype=np.int64).reshape(-1, 2)])
    leader = merged(np.arange(n), *ends.T).tolist()

    blocks = [UNTOUCHED, *sorted({leader[v] for rule in rules for v in rule.vertices})]
    arcs = [(leader[u], leader[v]) for u, v in rules.before]
    for v, place in rules.pins:
        arcs += [(leader[v], other) if place == 0 else (other, leader[v]) for other in blocks]
    # Blocks on a cycle must interleave. One that holds both ends is on a cycle with all others.
    rank = _strong_components(blocks, arcs)
    ranks = [rank.get(block, rank[UNTOUCHED]) for block in leader]
    return np.unique(ranks, return_inverse=True)[1]


def own_rules(rules: Rules, ranks: NDArray[np.intp]) -> dict[int, Rules]:
    """Return by rank the rules that the row leaves to each part, on its vertices in rising order.

    Parts that have none are left out.
    """
    sizes = np.bincount(ranks)
    local = np.argsort(np.argsort(ranks, kind="stable")) - (np.cumsum(sizes) - sizes)[ranks]
    kept: defaultdict[int, list[Rule]] = defaultdict(list)
    for kind, vertices, place in rules:
        rank = int(ranks[vertices[0]])
        size = int(sizes[rank])
        is_settled = ranks[vertices[-1]] != rank or (kind == "together" and len(vertices) == size)
        if not is_settled:
            members = tuple(local[list(vertices)].tolist())
            kept[rank].append(Rule(kind, members, size - 1 if place else 0))
    return {rank: Rules.of(listed) for rank, listed in kept.items()}


def _strong_components(nodes: list[int], arcs: list[tuple[int, int]]) -> dict[int, int]:
    """Return the number of each node's strong component, such that no arc leads to a lower one."""
    heads: defaultdict[int, list[int]] = defaultdict(list)
    tails: defaultdict[int, list[int]] = defaultdict(list)
    for tail, head in arcs:
        heads[tail].append(head)
        tails[head].append(tail)
    finished = _postorder(nodes, heads, set())
    seen: set[int] = set()
    return {
        node: number
        for number, root in enumerate(reversed(finished))
        for node in _postorder([root], tails, seen)
    }


def _postorder(roots: Iterable[int], arcs: Mapping[int, list[int]], seen: set[int]) -> list[int]:
    """Return the nodes not yet `seen` that `roots` reach, as a depth-first search leaves them."""
    finished, stack = [], [(root, False) for root in roots]
    while stack:
        node, is_left = stack.pop()
        if is_left:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            stack += [(node, True), *((head, False) for head in arcs.get(node, ()))]
    return finished
