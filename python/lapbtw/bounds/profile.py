"""The cut-profile bound, which starts from the spectral bound and wins on expanders."""

from __future__ import annotations

from lapbtw import _core
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps

BYTES_PER_ENTRY = 4
"""The factorisation keeps one triangle."""

BYTES_PER_VERTEX = 4096
"""Its panel at work, the vectors and the parabolas."""


def steps(component: Component, wanted: int, wanted_spectral: int = 0) -> Steps:
    """Take the spectral bound and then the whole profile, each if it may exceed what is wanted."""
    n, context = component.problem.n, component.context
    size = n * (BYTES_PER_ENTRY * n + BYTES_PER_VERTEX)
    if n > context.params.parabolas.max_vertices or size > context.memory.limit:
        return
    yield from component.wait_for_memory(size)
    with context.memory.reserve(size):
        yield from _iterate(component, wanted, wanted_spectral)


def _iterate(component: Component, wanted: int, wanted_spectral: int) -> Steps:
    context, bound, incumbent = component.context, component.bound, component.incumbent
    profile = _core.CutProfile(
        component.problem.core, incumbent.cost, context.settings.seed, context.params.profile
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
            incumbent.budget += context.params.parabolas.search_work * component.problem.n**3
            incumbent.spend_budget()
    yield


def _claim(component: Component, profile: _core.CutProfile, method: str) -> None:
    entries = profile.entries()
    component.bound.raise_to(profile.bound, method, lambda _: entries)
