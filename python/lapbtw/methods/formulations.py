"""The thesis's other formulations as methods. Their models are in `lapbtw.models`."""

from __future__ import annotations

import importlib
from collections.abc import Callable

from lapbtw.errors import InputError
from lapbtw.solver.component import Component, Turns
from lapbtw.solver.method import Method

BYTES_PER_NONZERO = 1000
"""About what SCIP, its LP and PySCIPOpt take together."""

MOST_NONZEROS = 2_000_000
"""A larger model takes longer to build than the default time limit, let alone to solve."""


def _method(module: str, nonzeros: Callable[[int, int], int]) -> Method:
    def size(component: Component) -> int:
        return nonzeros(component.graph.n, component.graph.m)

    def check(component: Component) -> None:
        context, graph = component.context, component.graph
        if size(component) > (
            limit := min(MOST_NONZEROS, context.memory_limit // BYTES_PER_NONZERO)
        ):
            raise InputError(
                f"the {context.settings.method} model of a component with {graph.n:,} vertices and "
                f"{graph.m:,} edges has about {size(component):,} nonzeros, and only {limit:,} fit"
            )

    def turns(component: Component) -> Turns:
        yield from component.wait_for_memory(BYTES_PER_NONZERO * size(component))
        with component.context.reserve(BYTES_PER_NONZERO * size(component)):
            yield from importlib.import_module(f"lapbtw.models.{module}").Program(component).turns()

    return Method(turns, check=check)


XIJKL = _method("xijkl", lambda n, m: m * n**3)
ASSIGNMENT = _method("assignment", lambda n, m: 3 * m * n**2)
BINARY_DISTANCE = _method("binary_distance", lambda n, _: 3 * n**3)
