"""What is known of a component before any method has run on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from lapbtw.solver.component import Component
from lapbtw.solver.settings import Settings


class TreeShape(NamedTuple):
    """The size of the tree that nested groups form."""

    signs: int
    """The number of pairs of siblings."""
    couplings: int
    """The number of products of signs in the cost."""


class Facts:
    """The plain values by which methods are chosen and sized. None of them reads the clock.

    Parameters
    ----------
    n, m
        The numbers of vertices and edges.
    settings
        The options of the solve, with its tuning values.
    available_work
        The work that the time limit allows in all.
    memory_limit
        The bytes that the bounds may take.
    threads
        The threads that the solve uses.
    count_orbits, count_free_orbits, measure_hops
        Find `orbit_count`, `free_orbit_count` and `mean_hops`. All search the graph, so each is
        called only when its fact is first needed.
    has_rules
        Whether there are placement rules.
    is_joined
        Whether rules have tied several components into this one.
    inner_pins
        The vertices that are pinned away from the ends, each with its place.
    tree
        The tree of the groups, if there are any and no node has more than 16 children.
    saved_engine
        The name of the engine whose tree a checkpoint has restored, if any.
    """

    def __init__(
        self,
        n: int,
        m: int,
        settings: Settings,
        *,
        available_work: float,
        memory_limit: int,
        threads: int = 1,
        count_orbits: Callable[[], int],
        measure_hops: Callable[[], float],
        count_free_orbits: Callable[[], int] | None = None,
        has_rules: bool = False,
        is_joined: bool = False,
        inner_pins: Sequence[tuple[int, int]] = (),
        tree: TreeShape | None = None,
        saved_engine: str | None = None,
    ) -> None:
        self.n, self.m = n, m
        self.settings, self.params = settings, settings.params
        self.available_work, self.memory_limit = available_work, memory_limit
        self.threads = threads
        self.has_rules, self.is_joined, self.inner_pins = has_rules, is_joined, inner_pins
        self.tree, self.saved_engine = tree, saved_engine
        self._count_orbits, self._measure_hops = count_orbits, measure_hops
        self._count_free_orbits = count_free_orbits or count_orbits

    @staticmethod
    def of(component: Component) -> Facts:
        """Return the facts of `component`, without searching its graph."""
        problem, context = component.problem, component.context
        return Facts(
            problem.n,
            problem.m,
            context.settings,
            available_work=context.available_work,
            memory_limit=context.memory.limit,
            threads=context.threads,
            count_orbits=lambda: problem.orbit_count,
            measure_hops=problem.core.mean_hops,
            count_free_orbits=lambda: problem.without_rules().orbit_count,
            has_rules=bool(problem.rules),
            is_joined=bool(problem.rules) and problem.core.component_count() > 1,
            inner_pins=problem.inner_pins,
            tree=problem.tree_shape and TreeShape(*problem.tree_shape),
            saved_engine=None if component.tree is None else component.tree.method,
        )

    @cached_property
    def orbit_count(self) -> int:
        """The number of classes of vertices that symmetries exchange."""
        return self._count_orbits()

    @cached_property
    def free_orbit_count(self) -> int:
        """The number of classes of vertices that symmetries would exchange without the rules."""
        return self._count_free_orbits()

    @cached_property
    def mean_hops(self) -> float:
        """The mean number of edges on a shortest path, from a sample of the vertices."""
        return self._measure_hops()
