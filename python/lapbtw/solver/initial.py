"""A result beside the order that the solve started from."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lapbtw.display import format_cost
from lapbtw.errors import InputError
from lapbtw.problem.cost import true_cost
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import centres
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules
from lapbtw.result import Result
from lapbtw.saving import InitialLayout
from lapbtw.solver.turning import is_one_stretch, lined_up, turned


def require_allowed(graph: Graph, rules: Rules, permutation: NDArray[np.intp]) -> None:
    """Raise `InputError` if the initial order breaks a rule, and tell how to get the saving."""
    if (broken := rules.broken_by(permutation)) is not None:
        raise InputError(
            f"the initial order breaks a rule: {broken.worded(graph.labels)}; for the saving, "
            "solve without an initial order, and subtract the cost from this order's "
            f"{format_cost(true_cost(graph, permutation))}"
        )


@dataclass(frozen=True, eq=False)
class Initial:
    """The user's initial order for `problem`, as vertex indices, and its cost."""

    problem: Problem
    permutation: NDArray[np.intp]
    cost: float

    def orient(self, order: NDArray[np.intp]) -> NDArray[np.intp]:
        """Return `order`, or its mirror image if that is allowed and nearer to the initial order.

        The nearer one moves fewer vertices, or as many by fewer places. Of several components,
        each is turned to run as it does in the initial order, and only their row is chosen so:
        as it is, backwards, or as in the initial order.
        """
        places, mirror = np.argsort(self.permutation), order[::-1].copy()

        def upheaval(each: NDArray[np.intp]) -> tuple[int, int]:
            steps = np.abs(places[each] - np.arange(len(each)))
            return int(np.count_nonzero(steps)), int(steps.sum())

        can_mirror = self.problem.rules.broken_by(mirror) is None
        choices = [order, mirror] if can_mirror else [order]
        if not is_one_stretch(self.problem, order):
            choices = [turned(self.problem, choice, places) for choice in choices]
            choices.append(lined_up(self.problem, choices[0], places))
        return min(choices, key=upheaval)

    def added_to(self, result: Result) -> Result:
        """Return `result` with the initial cost, and with where each of its vertices stood."""
        places = np.argsort(self.permutation)[result.permutation]
        layout = InitialLayout(places, centres(self.problem.graph, self.permutation)[places])
        return replace(result, initial_cost=self.cost, _initial=layout)
