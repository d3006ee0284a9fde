"""The thesis's other formulations as methods. Their models are in `lapbtw.scip`."""

from __future__ import annotations

import importlib
from collections.abc import Callable

from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.method import Method

BYTES_PER_NONZERO = 1000
"""About what SCIP, its LP and PySCIPOpt take together."""

MAX_NONZEROS = 2_000_000
"""A larger model takes longer to build than the default time limit, let alone to solve."""


def _method(module: str, nonzeros: Callable[[int, int], int]) -> Method:
    def size(component: Component) -> int:
        return nonzeros(component.problem.n, component.problem.m)

    def check(component: Component) -> None:
        context, problem = component.context, component.problem
        if problem.core.has_lengths:
            raise InputError(
                f"method {context.settings.method} needs vertices of equal length; "
                "use auto, betweenness, semidefinite or dp"
            )
        if size(component) > (
            limit := min(MAX_NONZEROS, context.memory.limit // BYTES_PER_NONZERO)
        ):
            raise InputError(
                f"the {context.settings.method} model of a component with {problem.n:,} vertices "
                f"and {problem.m:,} edges has about {size(component):,} nonzeros, "
                f"and only {limit:,} fit"
            )

    def steps(component: Component) -> Steps:
        yield from component.wait_for_memory(BYTES_PER_NONZERO * size(component))
        if not component.can_start_scip():
            yield from heuristic.steps(component)
            return
        with component.context.memory.reserve(BYTES_PER_NONZERO * size(component)):
            yield from (
                importlib.import_module(f"lapbtw.scip.formulations.{module}")
                .Program(component)
                .steps()
            )

    return Method(steps, check=check)


XIJKL = _method("xijkl", lambda n, m: m * n**3)
ASSIGNMENT = _method("assignment", lambda n, m: 3 * m * n**2)
BINARY_DISTANCE = _method("binary_distance", lambda n, _: 3 * n**3)
