"""Tuning values. They are no public interface, and one set of them serves all graphs.

A benchmark overrides them through the environment, as in
``LAPBTW_PARAMS="scheduler.search_share=0.2,linear.schedule.max_sweeps=4"``. The sections that are
dictionaries here hold overrides for the core, whose defaults stand in its ``Params`` structures.
The others are named tuples, which take less of the start-up than dataclasses.
"""

from __future__ import annotations

import os
from typing import NamedTuple, get_type_hints

from lapbtw import _core
from lapbtw.errors import InputError

VARIABLE = "LAPBTW_PARAMS"

_NO_OVERRIDES: dict[str, float] = {}


class PresolveParams(NamedTuple):
    """What is settled before any method starts."""

    max_tiny: int = 16
    """Subsets solve a component of this size in about a millisecond."""


class SchedulerParams(NamedTuple):
    """How work is shared between the bounds and the search."""

    max_step_work: int = 50_000_000
    """Long enough to hide a step's overhead, and short enough for live progress."""
    step_work: int = 1000
    """For each vertex and edge: short on a small graph, where a better order may end it all."""
    turn_work: int = 10_000
    """A tree's work between two pauses, for each node: a pause costs more than a small node."""
    patience: int = 20_000
    """Work for each vertex and edge after which a search that finds nothing is unlikely to."""
    search_share: float = 0.07
    """The search's work per unit of an engine's."""
    improving_share: float = 0.25
    """The same while the search still finds better orders."""
    suspect_share: float = 1.5
    """The same while the order is what seems to be missing."""
    near: float = 1e-3
    """An engine that is within this share of the cost has little left to gain."""
    wind_up: float = 3e-7
    """The seconds that it takes to stop and build the result, for each vertex and edge."""


class AutoParams(NamedTuple):
    """Where ``auto`` changes from one method to another."""

    min_rounds: float = 4
    """With time for fewer linear rounds the distance bound wins, on grids and geometric graphs."""
    small_world: float = 1.2
    """Vertices are fewer hops apart than this times ln n in random graphs and those with hubs."""
    small_world_rounds: float = 30
    """The linear bound rises far more slowly there, and needs this many rounds instead."""
    ample_rounds: float = 100
    """Short of this many, it may still lose there, so the distance bound goes first."""
    first_share: float = 0.1
    """The share of all work that the distance bound then gets at most."""
    min_density: float = 0.4
    """With this share of all pairs joined, the semidefinite bound is the quicker from the start."""
    dense_rounds: float = 6
    """It beats the others on such a graph after this many rounds."""
    sparse_rounds: float = 18
    """On a sparse graph it needs this many."""
    wide_gap: float = 0.01
    """The linear tree does not close a gap of this share of the cost."""
    short_trial: float = 3
    """In semidefinite rounds, the work after which such a gap is believed in a small world."""
    long_trial: float = 60
    """The same after which the linear relaxation hands over in any case."""
    checker_slowdown: int = 100
    """The checker repeats subsets this many times more slowly, so other proofs get that long."""
    useful_threads: int = 4
    """More are not counted on to speed up an engine."""
    resumed_runs: float = 20
    """A solve with a checkpoint is planned for this many times its time limit."""


class CheckpointParams(NamedTuple):
    """How often a solve is saved."""

    age_share: float = 0.1
    """A run that is killed loses about this share of its time,"""
    min_period: float = 1
    """but at least these seconds,"""
    max_period: float = 60
    """and at most these."""
    max_load: float = 0.03
    """Yet saving takes no more than this share of the time."""


class ClusterParams(NamedTuple):
    """How long a worker keeps a subtree."""

    task_work: int = 2_000_000_000
    """It is handed back after the node that passes this; sending it takes a small part of that."""
    hungry_work: int = 200_000_000
    """The same while there are too few open nodes to go round."""
    nodes_per_thread: float = 2
    """Fewer than this many are too few."""
    max_work: int = 5_000_000_000
    """It is handed back even in mid-node after this, which is what a lost task can cost."""
    work_per_byte: int = 300
    """A large iterate is worth sending only for this much work."""


class BetweennessParams(NamedTuple):
    """What the linear relaxation needs before it starts."""

    max_columns: int = 2**23
    """Setting up more takes seconds, during which the clock is not watched."""
    round_work: float = 10
    """The work of a round, for each variable and vertex."""
    head_start: float = 0.2
    """The search goes first for this share of a round, which takes seconds on a large graph."""


class VectorParams(NamedTuple):
    """What the semidefinite relaxation may take."""

    rows_per_triple: float = 8
    """Separation pauses at this many rows. Most graphs stay below half of it."""


class SimplexParams(NamedTuple):
    """The rows that enter SCIP's LP in a round."""

    rows_per_variable: float = 0.25
    """Fewer take more rounds, and more make each LP slower."""
    min_rows: int = 100
    """A small LP takes this many regardless."""
    lazy_rows: int = 500
    """The other formulations find their rows in Python, and slowly."""


class ParabolaParams(NamedTuple):
    """Where the cut profile is taken, and what it leaves to the distance bound."""

    max_vertices: int = 3000
    """Each factorisation is dense, and takes about half a second at this size."""
    search_work: float = 0.02
    """The search's work after each parabola, for each n³: about that of the factorisation."""
    good_share: float = 0.6
    """A profile above this share of the cost may win, whatever the distance bound's forecast."""
    lead: float = 1.1
    """The distance bound is unlikely to overtake one that is this many times its forecast,"""
    trial_share: float = 0.03
    """and gets this share of one thread's time to show otherwise."""


class FlowParams(NamedTuple):
    """How large the distance relaxation is made, and how long it runs."""

    max_flows: int = 20_000_000
    """With more, a pass takes too long; the centres are then a sample of the vertices."""
    min_centres: int = 100
    """A smaller sample is not worth taking time from the search."""
    planned_passes: int = 170
    """The centres are also so few that the time limit allows about this many passes."""
    centres_per_edge: float = 3
    """Yet there are this many for each edge of a mean cut, or their own edges limit the flows."""
    all_centres: float = 0.4
    """If that leaves this share of the vertices, all are taken: owners weaken the clique rows."""
    step_work: int = 2000
    """For each vertex and edge: a few passes."""
    search_share: float = 1.0
    """The search's work per unit of the bound's."""
    stale_share: float = 0.2
    """The same once the search is stale."""
    min_passes: int = 200
    """The bound can rest early on and then rise again."""
    converged: float = 2e-4
    """The bound has converged once doubling the passes gains less than this share of it."""
    routing_share: float = 0.13
    """Where no flows can be kept, routing takes at most this share of all work."""
    min_balls: int = 4
    """Its bound is first evaluated after this many balls of centres,"""
    ball_growth: float = 1.5
    """and again whenever they have grown by this factor,"""
    routing_gain: float = 0.004
    """until that gains less than this share of the cost."""


class Params(NamedTuple):
    """The tuning values of all components."""

    presolve: PresolveParams = PresolveParams()
    scheduler: SchedulerParams = SchedulerParams()
    auto: AutoParams = AutoParams()
    checkpoint: CheckpointParams = CheckpointParams()
    cluster: ClusterParams = ClusterParams()
    betweenness: BetweennessParams = BetweennessParams()
    vectors: VectorParams = VectorParams()
    simplex: SimplexParams = SimplexParams()
    parabolas: ParabolaParams = ParabolaParams()
    flows: FlowParams = FlowParams()
    search: dict[str, float] = _NO_OVERRIDES
    linear: dict[str, float] = _NO_OVERRIDES
    semidefinite: dict[str, float] = _NO_OVERRIDES
    profile: dict[str, float] = _NO_OVERRIDES
    distance: dict[str, float] = _NO_OVERRIDES

    @staticmethod
    def from_environment() -> Params:
        """Return the defaults with the environment's overrides, or raise `InputError`."""
        params = Params()
        for assignment in filter(None, os.environ.get(VARIABLE, "").split(",")):
            name, _, value = assignment.strip().partition("=")
            try:
                params = params.with_value(name, float(value))
            except (AttributeError, OverflowError, TypeError, ValueError):
                raise InputError(f"{VARIABLE} cannot set {assignment!r}") from None
        return params

    def with_value(self, name: str, value: float) -> Params:
        """Return a copy in which ``section.path`` has `value`."""
        section, _, path = name.partition(".")
        values = getattr(self, section)
        if isinstance(values, dict):
            _core.check_params(section, {path: value})
            values = values | {path: value}
        else:
            is_whole = get_type_hints(type(values)).get(path) is int
            values = values._replace(**{path: int(value) if is_whole else value})
        return self._replace(**{section: values})
