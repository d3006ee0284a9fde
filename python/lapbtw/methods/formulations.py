"""The thesis's other formulations as methods. Their models are in `lapbtw.scip`."""

from __future__ import annotations

import importlib
from collections.abc import Callable

from lapbtw.errors import InputError
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.method import Method


def _method(module: str, nonzeros: Callable[[int, int], int]) -> Method:
    """Return the method for the model in `module`, which has ``nonzeros(n, m)`` nonzeros."""

    def size(component: Component) -> int:
        return nonzeros(component.problem.n, component.problem.m)

    def check(component: Component) -> None:
        context, problem = component.context, component.problem
        if problem.core.has_lengths:
            raise InputError(
                f"method {context.settings.method} needs vertices of equal length; "
                "use auto, betweenness, semidefinite or dp"
            )
        params = context.params.formulations
        limit = min(params.max_nonzeros, context.memory.limit // params.bytes_per_nonzero)
        if size(component) > limit:
            raise InputError(
                f"the {context.settings.method} model of a component with {problem.n:,} vertices "
                f"and {problem.m:,} edges has about {size(component):,} nonzeros, "
                f"and only {limit:,} fit"
            )

    def steps(component: Component) -> Steps:
        memory = component.context.params.formulations.bytes_per_nonzero * size(component)
        yield from component.wait_for_memory(memory)
        if not component.can_start_scip():
            yield from heuristic.steps(component)
            return
        with component.context.memory.reserve(memory):
            yield from (
                importlib.import_module(f"lapbtw.scip.formulations.{module}")
                .Program(component)
                .steps()
            )

    return Method(steps, check=check)


XIJKL = _method("xijkl", lambda n, m: m * n**3)
ASSIGNMENT = _method("assignment", lambda n, m: 3 * m * n**2)
BINARY_DISTANCE = _method("binary_distance", lambda n, _: 3 * n**3)
