"""The best order that keeps a tree of nested groups, and a bound if the tree is too deep."""

from __future__ import annotations

import math
from collections.abc import Generator

from lapbtw import _core
from lapbtw.methods.facts import Facts
from lapbtw.solver.component import Component
from lapbtw.solver.coroutine import Steps

MAX_VERTICES = 10_000
"""The most vertices of a dendrogram that the checker takes, and the most signs of a relaxation."""

MAX_COUPLINGS = 2**25
"""The most couplings that the checker is sure to take. It counts up to twice as many."""

MAX_STEPS, STEPS_PER_VERTEX = 2**23, 2**14
"""The most steps that the checker takes for the recursion: in all, and for each vertex."""


def fits(facts: Facts) -> bool:
    """Tell whether the groups form a tree of narrow nodes that fits in memory, and in a proof."""
    if facts.tree is None:
        return False
    is_provable = facts.n <= MAX_VERTICES and facts.tree.couplings <= MAX_COUPLINGS
    return _memory(facts) <= facts.memory_limit and (is_provable or not facts.settings.certify)


def steps(component: Component, max_work: float = math.inf) -> Steps:
    """Give the recursion a trial, take the relaxation, and give the recursion up to `max_work`."""
    facts, context = Facts.of(component), component.context
    assert facts.tree is not None
    params, signs = facts.params.dendrogram, facts.tree.signs
    yield from component.wait_for_memory(_memory(facts))
    with context.memory.reserve(_memory(facts)):
        with context.log.timing("dendrogram"):
            tree = _core.Dendrogram(context.pool, component.problem.core)
        relaxation_work = signs**2 * (params.sweep_work + signs / params.proof_speed)
        if (yield from _recurse(component, tree, min(max_work, relaxation_work))):
            return
        relaxation_bytes = params.bytes_per_entry * signs**2
        if signs <= MAX_VERTICES and context.memory.has_free(relaxation_bytes):
            with context.memory.reserve(relaxation_bytes):
                for rounds in (0, params.triangle_rounds):
                    _relax(component, tree, rounds)
                    yield
        yield from _recurse(component, tree, max_work)


def _memory(facts: Facts) -> int:
    assert facts.tree is not None
    params = facts.params.dendrogram
    return params.bytes_per_coupling * facts.tree.couplings + params.table_bytes


def _recurse(
    component: Component, tree: _core.Dendrogram, max_work: float
) -> Generator[None, None, bool]:
    """Run the recursion for up to `max_work`, and return whether it has solved the tree.

    A step that leaves a subtree unfinished must begin it again, so each step is twice as long.
    """
    context, work = component.context, component.context.params.scheduler.max_step_work
    max_steps = 2**63
    if context.settings.certify:
        max_steps = min(MAX_STEPS, STEPS_PER_VERTEX * component.problem.n)
    while not tree.is_done and max_work > 0:
        with context.log.timing("dendrogram"):
            spent = tree.run(context.pool, int(min(work, max_work)), max_steps)
        component.work += spent
        max_work, work = max_work - work, 2 * work
        if not tree.is_done:
            yield
    with context.log.timing("dendrogram"):
        found = tree.optimum(context.pool)
    if found is not None:
        component.incumbent.offer(found[1])
        component.bound.raise_to(found[0], "dendrogram")
        yield
    return found is not None


def _relax(component: Component, tree: _core.Dendrogram, rounds: int) -> None:
    context = component.context
    with context.log.timing("dendrogram"):
        seed, params = context.settings.seed, context.params.dendrogram.core
        order, claim = tree.relax(context.pool, rounds, seed, params)
    component.incumbent.offer(order)
    if claim is not None:
        component.bound.raise_to(claim[0], "dendrogram", lambda _: claim[1])
