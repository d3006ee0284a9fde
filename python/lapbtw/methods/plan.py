"""What ``auto`` will run on a component, and why.

`plan` is a pure function of `Facts`. It goes by the time limit and never by the clock, so that runs
repeat, and its choices can be tested without solving. `lapbtw.methods.auto` runs the plan.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, TypeAlias

from lapbtw.methods import betweenness, dendrogram, grouped, semidefinite, subsets
from lapbtw.methods.facts import Facts

Recipe: TypeAlias = Literal[
    "subsets",
    "betweenness",
    "semidefinite",
    "distance",
    "distance-bound",
    "profile",
    "grouped-bound",
    "heuristic",
    "dendrogram",
    "without-rules",
]
"""The name of something that a plan can run: a key of `lapbtw.methods.auto.RECIPES`."""


class Stage(NamedTuple):
    """One step of a plan. It runs until its recipe ends, its work is spent or it hands over."""

    recipe: Recipe
    max_work: float = math.inf
    hand_over: HandOver | None = None


class Plan(NamedTuple):
    """Stages to run in turn, for as long as the component is open."""

    stages: tuple[Stage, ...]
    reason: str = ""
    """What the log says when the plan starts. If it is empty, the log says nothing."""


class Standing(NamedTuple):
    """How far a solve of a component has come."""

    work: int
    """The work that the engines and the search have spent, in earlier runs too."""
    bound: int
    cutoff: int
    nodes: int
    """The closed nodes of the tree. There are none until the engine branches."""


class HandOver(NamedTuple):
    """The rule by which the linear engine is left for a plan with the semidefinite one."""

    facts: Facts
    to: Plan

    def is_due(self, standing: Standing) -> bool:
        """Tell whether the linear engine has had its trial, and time is left for the other."""
        facts, params = self.facts, self.facts.params.auto
        trial = standing.work / semidefinite.config(facts).round_work(facts)
        is_wide = standing.bound < (1 - params.wide_gap) * standing.cutoff
        has_stalled = standing.nodes > 0 or (trial > params.short_trial and _is_small_world(facts))
        has_failed = trial > params.long_trial or (is_wide and has_stalled)
        # With a checkpoint, the work includes that of earlier runs, which took no time of this run.
        spent = 0 if facts.settings.is_resumable else standing.work
        return has_failed and _affords_semidefinite(facts, params.sparse_rounds, spent)


def plan(facts: Facts) -> Plan:
    """Return the plan for a component. The first case that applies decides."""
    if facts.n <= facts.params.presolve.max_tiny:
        return Plan((Stage("subsets"),))
    if dendrogram.fits(facts) and facts.saved_engine is None:
        return _dendrogram_first(facts)
    then = _without_dendrogram(facts)
    return Plan((*_without_rules(facts), *then.stages), then.reason)


def _without_rules(facts: Facts) -> tuple[Stage, ...]:
    """Return the stage that drops the rules, if any. With no work, it only presolves."""
    if not facts.has_rules:
        return ()
    params = facts.params.auto
    has_model = betweenness.can_be_built(facts)
    is_worthwhile = (
        facts.saved_engine is None
        and not _suits_subsets(facts)
        and (
            facts.is_joined
            or (has_model and facts.free_orbit_count <= params.unruled_orbits * facts.n)
        )
    )
    # A checkpoint keeps the stage's bound but not its progress, so it must end within one run.
    runs = params.resumed_runs if facts.settings.is_resumable else 1
    work = min(params.unruled_share * facts.available_work / runs, params.max_unruled_work)
    return (Stage("without-rules", work if is_worthwhile else 0),)


def _dendrogram_first(facts: Facts) -> Plan:
    """Solve the tree of groups. What that leaves open goes on to the other methods."""
    assert facts.tree is not None
    params, then = facts.params.auto, _without_dendrogram(facts).stages
    work = min(params.recursion_share * facts.available_work, params.max_recursion_work)
    # Bounds that ignore the groups stay far below that of a narrow tree.
    if facts.tree.signs <= params.narrow_signs * facts.n:
        has_engine = _affords_semidefinite(facts, params.finish_rounds)
        useful = tuple(stage for stage in then if stage.recipe != "grouped-bound")
        then = useful if has_engine else (Stage("heuristic"),)
    stages = (Stage("dendrogram", work), *_without_rules(facts), *then)
    return Plan(stages, "auto takes the tree that the groups form")


def _without_dendrogram(facts: Facts) -> Plan:
    if _suits_subsets(facts):
        return _engine_then_subsets(facts)
    if facts.saved_engine == "semidefinite":
        reason = "auto goes on with the checkpoint's semidefinite bound"
        return Plan((Stage("semidefinite"),), reason)
    if _suits_groups(facts) and facts.saved_engine is None:
        return _groups_first(facts)
    then = _engine_or_distance(facts)
    return _cheap_bounds_first(facts, then) if _takes_cheap_bounds(facts) else then


def _takes_cheap_bounds(facts: Facts) -> bool:
    """Tell whether the bounds of shorter limits come first. Each resumed run would repeat them."""
    return facts.has_rules and facts.saved_engine is None and not facts.settings.is_resumable


def _cheap_bounds_first(facts: Facts, then: Plan) -> Plan:
    """Put before an engine the bounds that a shorter limit would take, each with the same work.

    Under rules an engine may be slow to prove anything, and a longer limit must not prove less.
    """
    params, engine = facts.params.auto, then.stages[-1]
    if engine.recipe == "distance":
        return then
    rounds = params.small_world_rounds if _is_small_world(facts) else params.min_rounds
    work = rounds * betweenness.config(facts).round_work(facts)
    if engine.recipe == "betweenness":
        if then.stages[0].recipe == "distance-bound":
            work = max(work, then.stages[0].max_work)
        return Plan((Stage("distance-bound", work), engine), then.reason)
    threshold = _first_semidefinite_work(facts)
    if work >= threshold or not betweenness.fits(facts):
        return Plan((Stage("distance-bound", threshold), engine), then.reason)
    cheap = Stage("distance-bound", work), Stage("betweenness", threshold)
    return Plan((*cheap, engine), then.reason)


def _groups_first(facts: Facts) -> Plan:
    """Take the bound by groups: briefly if an engine can finish, and else for good."""
    params = facts.params.auto
    if not grouped.fits(facts):
        then = _engine_or_distance(facts)  # The first stage only records the lack of memory.
        return Plan((Stage("grouped-bound"), *then.stages), then.reason)
    if _affords_semidefinite(facts, params.finish_rounds):
        then = _engine_or_distance(facts)
        work = params.grouped_share * _first_semidefinite_work(facts)
        if _takes_cheap_bounds(facts):
            # The longest limit that leaves the engine out gives the groups this much.
            work = _semidefinite_work(facts, params.finish_rounds)
        first = Stage("grouped-bound", work)
        return Plan((first, *then.stages), f"after a short bound by groups, {then.reason}")
    if facts.available_work < params.grouped_margin * grouped.first_work(facts):
        return Plan((Stage("heuristic"),), "auto only searches, since no bound has time")
    reason = "auto takes grouped, since no engine can finish a dense graph of this size in time"
    return Plan((Stage("grouped-bound"), Stage("heuristic")), reason)


def _engine_or_distance(facts: Facts) -> Plan:
    if _prefers_semidefinite(facts):
        reason = "auto takes semidefinite, which suits dense graphs and pins"
        return Plan((Stage("semidefinite"),), reason)
    if facts.saved_engine == "betweenness":
        return Plan((_linear_stage(facts),), "auto goes on with the checkpoint's linear bound")
    if betweenness.fits(facts):
        return _linear_or_distance(facts)
    reason = "auto takes distance, since the betweenness model is too large"
    return Plan((Stage("distance"),), reason)


def _engine_then_subsets(facts: Facts) -> Plan:
    """Let an engine try for as long as subsets would take, which at worst doubles the time."""
    engine: Recipe = "semidefinite" if _prefers_semidefinite(facts) else "betweenness"
    work = subsets.work(facts.n)
    if facts.settings.certify:
        work *= facts.params.auto.checker_slowdown
    reason = f"auto takes {engine}, which is mostly quicker, then subsets, which must end"
    return Plan((Stage(engine, work), Stage("subsets")), reason)


def _linear_or_distance(facts: Facts) -> Plan:
    """Choose by the number of linear rounds that the time limit allows."""
    params = facts.params.auto
    rounds = facts.available_work / betweenness.config(facts).round_work(facts)
    is_slow = rounds < params.ample_rounds and _is_small_world(facts)
    cause = f"since there is time for {rounds:,.0f} rounds of the linear relaxation"
    cause += ", which is slow where paths are this short" if is_slow else ""
    if rounds < (params.small_world_rounds if is_slow else params.min_rounds):
        return Plan((Stage("distance"),), f"auto takes distance, {cause}")
    linear = _linear_stage(facts)
    if is_slow:
        first = Stage("distance-bound", params.first_share * facts.available_work)
        return Plan((first, linear), f"auto takes distance and then betweenness, {cause}")
    return Plan((Stage("profile"), linear), f"auto takes betweenness, {cause}")


def _linear_stage(facts: Facts) -> Stage:
    """Return the linear engine's stage, with a hand-over if the semidefinite one is an option."""
    if not _affords_semidefinite(facts, rounds=0):
        return Stage("betweenness")
    reason = "auto hands over to semidefinite, since the linear bound is not closing the gap"
    return Stage("betweenness", hand_over=HandOver(facts, Plan((Stage("semidefinite"),), reason)))


def _suits_subsets(facts: Facts) -> bool:
    return facts.n <= subsets.max_vertices(facts.settings) and subsets.fits(facts)


def _suits_groups(facts: Facts) -> bool:
    """Tell whether the graph is dense enough for groups, and too large for a proof in seconds."""
    params = facts.params.auto
    return (
        facts.m >= params.grouped_density * math.comb(facts.n, 2)
        and _first_semidefinite_work(facts) > params.quick_work
        and not facts.settings.tunes_linear
        and facts.n <= grouped.MAX_VERTICES
    )


def _first_semidefinite_work(facts: Facts) -> float:
    """Return the work that the semidefinite engine takes for its first good bound."""
    return _semidefinite_work(facts, facts.params.auto.dense_rounds)


def _semidefinite_work(facts: Facts, rounds: float) -> float:
    """Return the work of some `rounds` of the semidefinite engine, and of a proof."""
    config = semidefinite.config(facts)
    return rounds * config.round_work(facts) + config.proof_work(facts)


def _prefers_semidefinite(facts: Facts) -> bool:
    params = facts.params.auto
    is_dense = facts.m >= params.min_density * math.comb(facts.n, 2)
    is_suited = is_dense or bool(facts.inner_pins)
    return is_suited and _affords_semidefinite(facts, params.dense_rounds)


def _affords_semidefinite(facts: Facts, rounds: float, spent: int = 0) -> bool:
    """Tell whether the semidefinite engine fits, and `rounds` and a proof can follow `spent`."""
    # A user who chooses cuts or the simplex relaxation has asked for the linear engine.
    if facts.settings.tunes_linear or not semidefinite.fits(facts):
        return False
    return spent + _semidefinite_work(facts, rounds) <= facts.available_work


def _is_small_world(facts: Facts) -> bool:
    return facts.mean_hops < facts.params.auto.small_world * math.log(facts.n)
