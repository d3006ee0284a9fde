"""The bounds for large graphs, beside the search."""

from __future__ import annotations

import math

from lapbtw.bounds import distance, spectral
from lapbtw.methods import heuristic
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps


def steps(component: Component) -> Steps:
    """Work until the bound has converged and the search has long found nothing."""
    yield from bound_steps(component)
    yield from heuristic.steps(component)


def bound_steps(component: Component, max_work: float = math.inf) -> Steps:
    """Find a first order, and take the spectral bound and then the distance bound."""
    component.incumbent.improve(1)
    yield
    yield from spectral.steps(component)
    yield from distance.steps(component, max_work)
