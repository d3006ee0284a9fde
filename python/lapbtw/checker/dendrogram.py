"""The least cost of the orders that keep a tree of groups: exactly, or by a relaxation.

Once the signs above a node are fixed, they act on the signs of its subtree as a linear *field*, and
its children affect each other only by their order. A subtree costs at least its *floor*: its
optimum without a field, less the sum of the field's magnitudes. The recursion goes below a node
only while the floors leave hope of a better value.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Generator, Iterator
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any, TypeAlias

import numpy as np

from .container import Integers, require
from .nesting import MAX_VERTICES, Node, form_of
from .odd_rows import rows_by_layer
from .part import Part
from .semidefinite import require_semidefinite, signed

MAX_STEPS = 2**23
"""The most steps of the recursion, which then takes about a minute."""

STEPS_PER_VERTEX = 2**14
"""The most steps for each vertex, so that a small certificate is quick to check."""

ENTRIES_PER_STEP = 1024
"""A trial takes one step, and one more for this many entries of a field that it computes."""

UNLIMITED = 2**100
"""A limit above every value."""

Call: TypeAlias = Generator["Call", int, int]
"""A call of the recursion. It yields further calls and is sent their values, so needs no stack."""


def dendrogram_bound(part: Part, entry: Any) -> int:
    """Repeat the recursion, or check the relaxation if the entry has a diagonal."""
    nodes, twice = form_of(part)
    if "diagonal" in entry:
        twice += _relaxed(nodes, entry)
    else:
        recursion = _Recursion(min(MAX_STEPS, STEPS_PER_VERTEX * part.n))
        twice += [recursion.solve(node) for node in reversed(nodes)][-1]
    return (twice - part.halves + 1) // 2


class _Recursion:
    def __init__(self, max_steps: int) -> None:
        self._steps_left = max_steps
        self._alone: dict[Node, int] = {}
        """Each solved subtree's optimum without a field."""
        self._binary: dict[Node, tuple[Integers, int]] = {}
        """The couplings of each node with two children, and the sum of their magnitudes."""

    def solve(self, node: Node) -> int:
        """Return the optimum of a subtree without a field. Those of its children must be known."""
        if len(node.children) == 2:
            couplings = np.concatenate([-node.couplings[0][1], node.couplings[1][0]])
            self._binary[node] = couplings, _magnitude(couplings)
        no_field = np.zeros(node.sign_count, dtype=np.int64)
        calls = [self._least(node, no_field, UNLIMITED)] if node.children else []
        value: Any = None
        while calls:
            try:
                calls.append(calls[-1].send(value))
                value = None
            except StopIteration as returned:
                calls.pop()
                value = returned.value
        self._alone[node] = value or 0
        return self._alone[node]

    def _least(self, node: Node, field: Integers, limit: int) -> Call:
        """Find the least value of a subtree in `field`, or `limit` if that is no higher."""
        of_node = self._least_of_two if len(node.children) == 2 else self._least_of_many
        return of_node(node, field, limit)

    def _least_of_two(self, node: Node, field: Integers, best: int) -> Call:
        own, (couplings, reach) = int(field[0]), self._binary[node]
        signs = [-1, 1] if own > 0 else [1, -1]
        if any(node.earlier):
            signs = [1 if node.earlier[1] else -1]
        elif abs(own) >= reach:
            signs.pop()  # The other sign cannot pay if its field outweighs all of its couplings.
        split = node.children[0].sign_count
        for sign in signs:
            self._spend(len(couplings))
            inner = field[1:] + couplings if sign > 0 else field[1:] - couplings
            fields = inner[:split], inner[split:]
            slacks = list(map(_magnitude, fields))
            value = sign * own + sum(map(self._alone.__getitem__, node.children)) - sum(slacks)
            for child, its_field, slack in zip(node.children, fields, slacks, strict=True):
                if slack and value < best:
                    floor = self._alone[child] - slack
                    value += (yield self._least(child, its_field, floor + best - value)) - floor
            best = min(best, value)
        return best

    def _least_of_many(self, node: Node, field: Integers, limit: int) -> Call:
        """Place the children from the left, by A* over the sets of those placed."""
        count, everyone = len(node.children), 2 ** len(node.children) - 1
        placings, rest = self._placings(node, field), [0] * (everyone + 1)

        def onward(placed: int) -> Iterator[tuple[int, int]]:
            for child, earlier in enumerate(node.earlier):
                if not placed >> child & 1 and not earlier & ~placed:
                    yield placings[child][placed] + rest[placed | 1 << child], child

        for placed in reversed(range(everyone)):
            rest[placed] = min(onward(placed), default=(UNLIMITED, 0))[0]
        # Each entry has an estimate, the children placed, and a next one at its floor or `count`.
        queue, reached = [(rest[0], 0, count)], set[int]()
        while queue and queue[0][0] < limit:
            estimate, placed, child = heapq.heappop(queue)
            if placed == everyone:
                return estimate
            if child == count and placed not in reached:
                reached.add(placed)
                for least, child in onward(placed):
                    heapq.heappush(queue, (estimate - rest[placed] + least, placed, child))
            elif child < count and placed | 1 << child not in reached:
                inner, its_field = node.children[child], _field_under(node, field, placed, child)
                if slack := _magnitude(its_field):
                    floor = self._alone[inner] - slack
                    estimate += yield self._least(inner, its_field, floor + limit - estimate)
                    estimate -= floor
                heapq.heappush(queue, (estimate, placed | 1 << child, count))
        return limit

    def _placings(self, node: Node, field: Integers) -> list[list[int]]:
        """Return for each child and each set of others the least that placing it next adds.

        That is for the edges that pass over it, for its signs with those placed, and for its floor.
        """
        count, placings = len(node.children), []
        weights = [[node.across.get((p, q), 0) for q in range(count)] for p in range(count)]
        toward, cuts = list(map(_subset_sums, weights)), [0]
        for sums in toward:
            cuts += [cut + sums[-1] - 2 * within for cut, within in zip(cuts, sums, strict=False)]
        for own, child in enumerate(node.children):
            self._spend(count * child.sign_count, trials=2 ** (count - 1))
            signs = (node.sign(other, own) if other != own else (0, 0) for other in range(count))
            fields = _subset_sums([value * int(field[sign]) for sign, value in signs])
            terms = zip(cuts, toward[own], fields, strict=True)
            row = [2 * child.length * (cut - within) + signed for cut, within, signed in terms]
            for placed in range(2**count) if child.sign_count else ():
                if not placed >> own & 1:
                    slack = _magnitude(_field_under(node, field, placed, own))
                    row[placed] += self._alone[child] - slack
            placings.append(row)
        return placings

    def _spend(self, entries: int, trials: int = 1) -> None:
        self._steps_left -= trials * (1 + entries // ENTRIES_PER_STEP)
        require(self._steps_left >= 0, "a dendrogram needs too much work for its size")


def _field_under(node: Node, field: Integers, placed: int, own: int) -> Integers:
    """Return the field on the signs under a child, if the siblings in `placed` precede it."""
    start, count = node.children[own].first_sign - node.first_sign, node.children[own].sign_count
    sides = np.array([2 * (placed >> other & 1) - 1 for other in range(len(node.children))])
    return np.asarray(field[start : start + count] + sides @ node.couplings[own])


def _magnitude(field: Integers) -> int:
    return int(np.add.reduce(np.abs(field))) if len(field) else 0


def _subset_sums(terms: list[int]) -> list[int]:
    sums = [0]
    for term in terms:
        sums += [total + term for total in sums]
    return sums


def _relaxed(nodes: list[Node], entry: Any) -> int:
    """Bound the terms in the signs f, which are a constant plus f'Bf / 2.

    If B + diag(d) - sum(u bb') is positive semidefinite, then f'Bf >= sum(u) - sum(d). Each sign
    that the rules fix is the first variable or its negative, and any other has a variable too.
    """
    fixed = [
        (node.earlier[q] >> p & 1) - (node.earlier[p] >> q & 1)
        for node in nodes
        for p, q in node.pairs()
    ]
    variables = np.where(fixed, 0, list(accumulate(int(not value) for value in fixed)))
    factors, count = np.where(fixed, fixed, 1), int(variables.max()) + 1
    require(count <= MAX_VERTICES, "a dendrogram has too many signs for its relaxation")
    diagonal = signed(entry["diagonal"], "entries of the diagonal", count)
    rows, exponent = next(rows_by_layer(entry, count, 1)), entry["exponent"]
    require(type(exponent) is int and abs(exponent) <= 64, "the exponent is out of range")

    coefficients, constant = np.zeros((count, count), dtype=np.int64), 0
    for sign, others, values, offset in chain.from_iterable(map(_terms, nodes)):
        values = values * factors[sign] * factors[others]
        np.add.at(coefficients[variables[sign]], variables[others], values)
        constant += offset
    constant += int(coefficients.trace())
    np.fill_diagonal(coefficients, 0)
    scaled = (coefficients + coefficients.T) * 2.0**exponent
    # Each entry is rounded at most four times, and the norms of the terms sum to `mass` at most.
    mass = np.abs(scaled).sum(axis=1).max() + rows.mass(diagonal)
    matrix = rows.matrix(diagonal) + scaled
    matrix[np.diag_indices(count)] -= 16 * 2.0**-52 * mass
    require_semidefinite(matrix)
    loss = int(diagonal.sum()) - int(rows.multipliers.sum())
    return int(constant - math.floor(loss / Fraction(2) ** (exponent + 1)))


def _terms(node: Node) -> Iterator[tuple[int, Integers, Integers, int]]:
    """Yield a sign, some others, the coefficients of its products with them, and a constant."""
    for p, q in node.pairs():
        sign = node.first_sign + node.sign(p, q)[0]
        for own, other, side in ((p, q, -1), (q, p, 1)):
            under = node.children[own].first_sign + np.arange(node.children[own].sign_count)
            yield sign, under, side * node.couplings[own][other], 0
        # A sibling lies between p and q if it follows one exactly when it precedes the other.
        for middle in set(range(len(node.children))) - {p, q}:
            (first, a), (second, b) = node.sign(p, middle), node.sign(middle, q)
            half = node.across[p, q] * node.children[middle].length
            others = np.array([node.first_sign + second])
            yield node.first_sign + first, others, np.array([a * b * half]), half
