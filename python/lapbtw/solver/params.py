"""Tuning values. They are no public interface, and one set of them serves all graphs.

Each component has one section. A benchmark overrides values through the environment, as in
``LAPBTW_PARAMS="scheduler.search_share=0.2,linear.schedule.max_sweeps=4"``. A section with a field
`core` passes the names that it lacks on to the core, whose defaults stand in its own ``Params``
structures. Sections are named tuples, which take less of the start-up than dataclasses.

*Work* is the unit of time of `lapbtw.engines.protocol`: about a nanosecond of one core. A component
has n vertices and m edges.
"""

from __future__ import annotations

import os
from typing import NamedTuple, get_type_hints

from lapbtw import _core
from lapbtw.engines.params import NO_OVERRIDES, LinearParams, SemidefiniteParams
from lapbtw.errors import InputError

VARIABLE = "LAPBTW_PARAMS"


class PresolveParams(NamedTuple):
    """What is settled before any method starts."""

    max_tiny: int = 16
    """A component of up to this many vertices is *tiny*: dynamic programming over subsets solves
    it at once, in about a millisecond at most."""


class SearchParams(NamedTuple):
    """When the local search counts as *stale*, that is, unlikely to find a better order."""

    patience: int = 20_000
    """The search is not stale until it has found nothing for this much work times n * m."""
    dense_share: float = 0.25
    """The share of `patience` that a dense graph gets, whose search does more with its work."""
    confirmed_patience: int = 1_000_000_000
    """Once searches from random orders keep ending at the best cost, the search is stale as soon
    as it has found nothing for this much work."""
    stale_factor: float = 4
    """The search is not stale until it has found nothing for this many times the work that its
    best order took. More finds late improvements, and delays the end of a solve."""
    small_size: int = 13_000
    """A search is *small* if there are no rules and n * m is less than this. It mostly finds the
    optimum at once, so its `patience` shrinks in proportion to n * m, and runs from its start."""
    min_share: float = 0.05
    """The least share of `patience` that a small search keeps, enough for a few restarts."""
    small_stale_factor: float = 0.25
    """Takes the place of `stale_factor` in a small search, which would else outlast a proof."""
    step_share: float = 0.15
    """A step of the search alone takes at most this share of its patience. A better order counts as
    found at the end of its step, so a long step would prolong the wait."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/search``, by dotted path."""


class SchedulerParams(NamedTuple):
    """How long a step is, and how work is shared between an engine and the search."""

    max_step_work: int = 50_000_000
    """The most work of one step: enough to hide its overhead, yet little for live progress."""
    step_work: int = 1000
    """An engine's step takes this much work times n * m, up to `max_step_work`. Steps are thus
    short on a small graph, where a better order from the search may end the solve."""
    turn_work: int = 10_000
    """A tree pauses for the pipeline after this much work for each of its closed nodes. A pause
    visits all nodes, and so costs more than solving a small one."""
    turn_nodes: int = 100
    """The fixed cost of a tree's pause, counted as this many further closed nodes."""
    search_share: float = 0.07
    """The work that the search usually gets for each unit of an engine's work."""
    improving_share: float = 0.25
    """The search's work for each unit of an engine's, while it still finds better orders."""
    suspect_share: float = 1.5
    """The search's work for each unit of an engine's, while the bound converges below the cost,
    which suggests that a better order exists."""
    near: float = 1e-3
    """The bound counts as converging once the engine's estimate is within this share of the
    cutoff, even if the engine does not yet report that it is tailing off."""
    wind_up: float = 3e-7
    """The seconds kept back from the time limit to stop and build the result, times n + m."""
    wind_up_edges: int = 10
    """How many edges a vertex count in `wind_up`. More are summed at the speed of a matrix."""
    pair_wind_up: float = 1e-8
    """The seconds kept back for each further edge. A certificate takes three times as many."""


class AutoParams(NamedTuple):
    """Where the plan of ``auto`` changes from one method to another."""

    min_rounds: float = 4
    """With time for fewer rounds of the linear relaxation than this, the distance bound is taken
    instead. It wins then on grids and geometric graphs."""
    small_world: float = 1.2
    """A graph is a *small world* if its vertices are on average fewer hops apart than this times
    ln n. Random graphs and graphs with hubs are."""
    small_world_rounds: float = 30
    """In a small world, the distance bound is taken unless there is time for this many linear
    rounds, since the linear bound rises far more slowly there."""
    ample_rounds: float = 100
    """In a small world with time for fewer linear rounds than this, the linear bound may still
    lose, so the distance bound runs before it."""
    first_share: float = 0.1
    """The largest share of all work for a distance bound that runs before the linear one."""
    min_density: float = 0.4
    """A graph is *dense* if edges join this share of all pairs of vertices. The semidefinite
    engine is then quicker than the linear one from the start."""
    dense_rounds: float = 6
    """A dense graph starts with the semidefinite engine if there is time for this many of its
    rounds, after which it beats the other bounds."""
    sparse_rounds: float = 18
    """The linear engine hands over only if time is left for this many semidefinite rounds, which
    that engine needs to beat it on a sparse graph."""
    recursion_share: float = 0.1
    """The largest share of all work for the exact recursion on a tree of groups. Its time grows so
    fast with the depth that more seldom finishes it."""
    max_recursion_work: float = 3e10
    """The most work of that recursion, however long the time limit."""
    narrow_signs: float = 1.5
    """A tree of groups is *narrow* if it has at most this many pairs of siblings for each vertex. A
    binary tree has one. The relaxation of a wider tree may lose to bounds that ignore groups."""
    unruled_share: float = 0.25
    """The largest share of a run's work for solving a component without its rules."""
    max_unruled_work: float = 6e10
    """The most work for a component without its rules, however long the time limit."""
    unruled_orbits: float = 0.6
    """A connected graph is solved without its rules first if it then has at most this many orbits
    for each vertex. With less symmetry, an engine is about as quick with the rules."""
    quick_work: float = 5e9
    """If the semidefinite engine needs more work than this for its first good bound, the bound by
    groups of layers runs before it. That is so from about 80 vertices on."""
    grouped_share: float = 0.15
    """The work of a bound by groups that runs before the semidefinite engine, as a share of what
    that engine needs for its first good bound."""
    finish_rounds: float = 12
    """The semidefinite engine follows the bound by groups only if there is time for this many of
    its rounds. With fewer it cannot finish, and more groups would have proved more."""
    grouped_margin: float = 1.5
    """The bound by groups is begun only if there is time for this many times the work of its first
    bound. Otherwise the search gets all the time, and far less memory is taken."""
    grouped_density: float = 0.1
    """The bound by groups is taken only if edges join this share of all pairs of vertices. On far
    sparser graphs, the cut profile and the distance bound win."""
    wide_gap: float = 0.01
    """A gap above this share of the cost is too wide for the linear engine's tree to close."""
    short_trial: float = 3
    """Work, in semidefinite rounds, after which the linear engine hands over in a small world if
    its gap is still wide. On other graphs, a wide gap counts only once the engine branches."""
    long_trial: float = 60
    """Work, in semidefinite rounds, after which the linear engine hands over whatever its gap."""
    checker_slowdown: int = 100
    """The checker solves by subsets this many times more slowly than the core. For a certificate,
    an engine therefore gets this many times the work of subsets before they take over."""
    useful_threads: int = 4
    """Plans count on at most this many threads, since more may not speed up an engine."""
    resumed_runs: float = 20
    """A solve with a checkpoint is planned for this many times its time limit. More takes a strong
    bound for larger graphs, and leaves the first runs with a weaker one."""


class CheckpointParams(NamedTuple):
    """How often a solve is saved."""

    age_share: float = 0.1
    """The time between saves, which a killed run loses, as a share of the run's time so far."""
    min_period: float = 1
    """The fewest seconds between two saves, so that a short solve is saved only at its end."""
    max_period: float = 60
    """The most seconds between two saves, unless `max_load` calls for more."""
    max_load: float = 0.03
    """The largest share of a run's time that goes into saving. A large file is saved less often."""


class ClusterParams(NamedTuple):
    """How long a cluster's worker keeps a subtree before it hands back the open nodes."""

    task_work: int = 2_000_000_000
    """After this much work, a task begins no further node. Sending a task and its outcome takes a
    small part of that."""
    hungry_work: int = 200_000_000
    """The work after which a task begins no further node while the cluster is *hungry*, so that
    open nodes come back soon for the idle threads."""
    nodes_per_thread: float = 2
    """The cluster is hungry while the tree has fewer open nodes than this for each thread."""
    max_work: int = 5_000_000_000
    """After this much work, a task ends even in mid-node. It limits what a lost task can cost."""
    work_per_byte: int = 300
    """A task may work this much for each byte of its iterate, even beyond `max_work`, so that a
    large iterate is worth sending."""


class SimplexParams(NamedTuple):
    """The betweenness model on SCIP's LP."""

    rows_per_variable: float = 0.25
    """The most rows that a round adds to the LP, for each variable. Fewer take more rounds, and
    more make each LP slower."""
    min_rows: int = 100
    """A round may add this many rows, however few variables the LP has."""
    bytes_per_variable: int = 5000
    """The memory of a variable in SCIP, measured with its share of the rows when there are most."""


class FormulationParams(NamedTuple):
    """The thesis's other integer programs, on SCIP's LP."""

    lazy_rows: int = 500
    """The most rows that a round adds to the LP. They are found in Python, which is slow."""
    max_nonzeros: int = 2_000_000
    """A model with more nonzeros is refused: building it outlasts the default time limit."""
    bytes_per_nonzero: int = 1000
    """The memory that SCIP, its LP and PySCIPOpt take together for each nonzero of a model."""


class ProfileParams(NamedTuple):
    """Where the cut-profile bound is taken, and what it leaves to the distance bound."""

    max_vertices: int = 3000
    """A component with more vertices gets no cut profile. Each of its parabolas needs a dense
    factorisation, which takes about half a second at this size."""
    search_work: float = 0.02
    """After each parabola that raises the bound, the search gets this much work times n³, which
    is about that of the factorisation."""
    good_share: float = 0.6
    """A profile that may exceed this share of the cost is computed even if the distance bound is
    forecast to be higher, since it may win all the same."""
    lead: float = 1.1
    """A bound of this many times the distance bound's forecast is unlikely to be overtaken, so
    the distance bound then gets only a trial."""
    trial_share: float = 0.03
    """The distance bound's trial against a leading profile, as a share of one thread's time."""
    bytes_per_entry: int = 4
    """The memory for each entry of the n by n matrix, of which one triangle of doubles is kept."""
    bytes_per_vertex: int = 4096
    """The memory of the factorisation's panel, the vectors and the parabolas, for each vertex."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/bounds/profile``, by dotted path."""


class GroupedParams(NamedTuple):
    """The stages of the bound by groups of layers, when it is proved, and its cost model."""

    first_groups: int = 12
    """The groups of the first stage. They are runs of the best order, which later stages split."""
    growth: float = 1.5
    """Each stage has this many times the groups of the last."""
    max_groups: int = 320
    """The most groups. Their triples take about 1 GB then, and 40 MB of a certificate."""
    row_groups: int = 27
    """Rows join after the first stage with this many groups. Until then, more groups gain more."""
    max_row_size: int = 7
    """The most vertices in a row. Rows of more than three are sought only once groups give out."""
    first_rank: int = 16
    """The entries of each vector while there are no rows."""
    row_rank: int = 32
    """The entries of each vector once there are rows. With fewer, the proof lags far behind."""
    stage_rounds: int = 5
    """The rounds of a stage without rows. Its multipliers need not converge, since the next stage
    goes on from them."""
    rounds_per_group: float = 0.25
    """A stage with rows has this many further rounds for each group, as rows converge slowly."""
    min_trial: int = 10
    """The fewest rounds by which a stage can be judged. Without time for them, none is begun."""
    min_gain: float = 0.02
    """The last stage has converged once a stage's rounds close less than this share of the gap."""
    stage_proof_share: float = 0.6
    """A stage ends in a proof if that takes at most this share of the work since the last proof."""
    proof_share: float = 0.15
    """Within a stage, a proof is due once it takes only this share of the work since the last. More
    keeps the bound more recent for a solve that is stopped, and slows its rise."""
    promising_gain: float = 0.3
    """A proof is *promising* if the relaxation's value closes this share of the proved gap."""
    promising_proof_share: float = 0.6
    """The share that takes the place of `proof_share` while a proof is promising."""
    proof_reserve: float = 1.4
    """The last proof begins this many times its expected time before the limit, since it is lost
    if it comes late."""
    flat_gain: float = 0.15
    """A graph is like a random one if the stages without rows close less than this share of the
    first stage's gap. The cut profile then beats them, and is overtaken only by rows."""
    overtaking_stages: float = 10
    """Rows overtake the cut profile once they have had this many times the work of their first
    stage. With less work in all, ``auto`` takes the cut profile of a random graph too."""
    search_share: float = 0.2
    """The work that the search gets for each unit of the rounds' work."""
    stale_share: float = 0.03
    """The search's work for each unit of the rounds' work, once the search is stale."""
    round_work: float = 0.14
    """The work of a round, for each entry of the vectors and each vertex of the graph."""
    work_per_group: int = 6
    """Each group adds as much work to a round as this many more vertices would, for its triples."""
    work_per_entry: int = 250
    """L-BFGS and the rows add as much work to a round as this many more vertices would."""
    proof_work: int = 15
    """The work of a proof for each entry of each layer's matrix, to build it and for Lanczos."""
    sweep_work: float = 1.2
    """The work of a proof's sweeps, for each entry of each layer's matrix and of a vector."""
    proof_speed: int = 120
    """The work of a layer's factorisation is n³ divided by this."""
    bytes_per_entry: int = 52
    """The memory for each entry of the vectors, with L-BFGS's copies."""
    row_bytes_per_vector: int = 1500
    """The memory of the rows when there are most, in the relaxation and two proofs, per vector."""
    bytes_per_triple: int = 28
    """The memory of the multipliers and of two proofs is this many bytes times the groups cubed."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/bounds/grouped``, by dotted path."""


class DendrogramParams(NamedTuple):
    """The cost model of orders that keep a tree of groups. Its *signs* order each two siblings."""

    sweep_work: int = 250
    """The work of the relaxation for each two signs, apart from the factorisation. The recursion
    first gets as much work as the relaxation would take."""
    proof_speed: int = 100
    """The work of the relaxation's factorisation is the number of signs cubed, divided by this."""
    triangle_rounds: int = 100
    """The rounds in which rows tighten the relaxation, after a first bound without them. Each takes
    about a tenth as long as that bound."""
    bytes_per_coupling: int = 32
    """The memory for each product of signs in the cost, with the fields of the recursion."""
    table_bytes: int = 1 << 20
    """The memory of the tables by which nodes with many children are ordered."""
    bytes_per_entry: int = 16
    """The memory of the relaxation, for each two signs."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/dendrogram``, by dotted path."""


class DistanceParams(NamedTuple):
    """How large the distance relaxation is made, and how long it runs.

    It keeps a flow on each edge for each *centre*, a vertex from which shortest paths are grown.
    A *pass* visits every centre once.
    """

    max_flows: int = 20_000_000
    """The most flows, as centres times edges. More would make a pass too slow, so the centres of
    a larger graph are a sample of its vertices."""
    bytes_per_flow: int = 28
    """The memory for each centre and edge: the star's and cliques' flows, and rounded copies."""
    min_centres: int = 100
    """The fewest centres in a sample, since fewer are not worth taking time from the search. If
    their flows do not fit, the bound comes from routing instead."""
    planned_passes: int = 170
    """The sample of centres is kept small enough for about this many passes in the time limit."""
    centres_per_edge: float = 3
    """Whatever the time limit, the sample has this many centres for each edge across a mean cut of
    the best order. With fewer, the centres' own edges limit the flows."""
    all_centres: float = 0.4
    """If there is time for this share of the vertices as centres, all are taken, since a sample
    weakens the clique rows."""
    step_work: int = 2000
    """A step of the relaxation takes this much work times n * m, which is a few passes."""
    search_share: float = 1.0
    """The work that the search gets for each unit of the distance bound's work."""
    stale_share: float = 0.2
    """The search's work for each unit of the distance bound's, once the search is stale."""
    min_passes: int = 200
    """The passes before the bound may count as converged. It can rest early on and rise again."""
    converged: float = 2e-4
    """The bound has converged once doubling the passes gains less than this share of it."""
    catch_up_doublings: float = 3
    """The relaxation is left if this many doublings of the passes, each gaining as much as the
    last, would not overtake the best bound. More spends time on a slimmer chance."""
    core: dict[str, float] = NO_OVERRIDES
    """Overrides for the values in ``rust/core/src/bounds/distance``, by dotted path."""


class RoutingParams(NamedTuple):
    """The distance bound by routing, which keeps no flows and adds a ball of centres at a time."""

    max_share: float = 0.13
    """The largest share of all work that routing takes. The rest is left to the search."""
    min_balls: int = 4
    """The balls of centres that are routed before the bound is first evaluated."""
    ball_growth: float = 1.5
    """The bound is evaluated again whenever the number of balls has grown by this factor. Less
    notices convergence sooner, and spends more on evaluations."""
    min_gain: float = 0.004
    """Routing ends once the bound gains less than this share of the cost between evaluations."""
    bytes_per_vertex: int = 8
    """The memory that all threads share, for each vertex."""
    bytes_per_edge: int = 80
    """The memory that all threads share, for each edge."""
    thread_bytes_per_vertex: int = 60
    """The memory of each thread, for each vertex."""
    thread_bytes_per_edge: int = 16
    """The memory of each thread, for each edge."""


class SeriationParams(NamedTuple):
    """When `seriate` ends if it is given no gap, and how its two axes share the time."""

    proof_work: float = 1e9
    """The work that is spent on a proof before a gap is accepted. It takes about a second."""
    settled_gap: float = 1e-3
    """The gap that is accepted after `proof_work`, once the order has stopped improving."""
    min_share: float = 0.2
    """The least share of the time limit that is kept for each axis."""


class Params(NamedTuple):
    """The tuning values of all components."""

    presolve: PresolveParams = PresolveParams()
    search: SearchParams = SearchParams()
    scheduler: SchedulerParams = SchedulerParams()
    auto: AutoParams = AutoParams()
    checkpoint: CheckpointParams = CheckpointParams()
    cluster: ClusterParams = ClusterParams()
    linear: LinearParams = LinearParams()
    semidefinite: SemidefiniteParams = SemidefiniteParams()
    simplex: SimplexParams = SimplexParams()
    formulations: FormulationParams = FormulationParams()
    profile: ProfileParams = ProfileParams()
    grouped: GroupedParams = GroupedParams()
    dendrogram: DendrogramParams = DendrogramParams()
    distance: DistanceParams = DistanceParams()
    routing: RoutingParams = RoutingParams()
    seriation: SeriationParams = SeriationParams()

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
        """Return a copy in which `name`, written ``section.path``, has `value`."""
        section, _, path = name.partition(".")
        values = getattr(self, section)
        kind = get_type_hints(type(values)).get(path)
        if kind in (int, float):
            values = values._replace(**{path: kind(value)})
        else:
            _core.check_params(section, {path: value})
            values = values._replace(core=values.core | {path: value})
        return self._replace(**{section: values})
