"""The cut-profile bound, which starts from the spectral bound and wins on expanders."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps
from lapbtw.solver.params import ProfileParams


def memory(n: int, params: ProfileParams) -> int:
    """Return the bytes that the profile of `n` vertices takes."""
    return n * (params.bytes_per_entry * n + params.bytes_per_vertex)


def steps(component: Component, wanted: int, wanted_spectral: int = 0) -> Steps:
    """Take the spectral bound, and then the whole profile.

    The first is given up once it cannot exceed `wanted_spectral`, and the second once it cannot
    exceed `wanted`. A component that is too large gets neither.
    """
    n, context, params = component.problem.n, component.context, component.context.params.profile
    size = memory(n, params)
    if n > params.max_vertices or size > context.memory.limit:
        return
    yield from component.wait_for_memory(size)
    with context.memory.reserve(size):
        yield from _iterate(component, wanted, wanted_spectral)


def _iterate(component: Component, wanted: int, wanted_spectral: int) -> Steps:
    context, bound, incumbent = component.context, component.bound, component.incumbent
    profile = _core.CutProfile(
        component.problem.core, incumbent.cost, context.settings.seed, context.params.profile.core
    )
    with context.log.timing("spectral"):
        profile.add_spectral(context.pool, max(wanted_spectral, bound.value))
    _claim(component, profile, "spectral")
    wanted = max(wanted, bound.value)
    while wanted < component.cutoff and not profile.is_done:
        yield
        with context.log.timing("cut-profile"):
            profile.run(context.pool, context.params.scheduler.max_step_work, wanted)
        if profile.bound > bound.value:
            _claim(component, profile, "cut-profile")
            incumbent.budget += context.params.profile.search_work * component.problem.n**3
            incumbent.spend_budget()
    yield


def _claim(component: Component, profile: _core.CutProfile, method: str) -> None:
    entries = profile.entries()
    component.bound.raise_to(profile.bound, method, lambda _: entries)
