"""What `auto` chooses, from facts alone."""

import math

import networkx as nx
import pytest

import lapbtw
from lapbtw.inputs.generators import generate
from lapbtw.methods.facts import Facts, TreeShape
from lapbtw.methods.plan import Standing, plan
from lapbtw.problem.problem import Problem
from lapbtw.solver.settings import Settings

SEMIDEFINITE_ROUND = 1300 * 50**3
"""The work of a semidefinite round on 50 vertices."""


def facts(n, m, *, seconds=60, hops=10.0, settings=None, **others):
    """Return the facts of a graph without symmetry, on two threads."""
    usual = {"memory_limit": 10 << 30, "count_orbits": lambda: n, "measure_hops": lambda: hops}
    return Facts(n, m, settings or Settings(), available_work=2e9 * seconds, **usual | others)


def recipes(given):
    return [stage.recipe for stage in plan(given).stages]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (facts(16, 120), ["subsets"]),
        (facts(22, 40), ["betweenness", "subsets"]),
        (facts(22, 200), ["semidefinite", "subsets"]),
        (facts(22, 40, memory_limit=2**22), ["profile", "betweenness"]),
        (facts(22, 40, settings=Settings(certify=True)), ["profile", "betweenness"]),
        (facts(50, 490), ["semidefinite"]),
        (facts(50, 489), ["profile", "betweenness"]),
        (
            facts(50, 100, has_rules=True, inner_pins=[(0, 7)]),
            ["without-rules", "distance-bound", "betweenness", "semidefinite"],
        ),
        (facts(50, 490, seconds=0.3), ["profile", "betweenness"]),
        (facts(50, 490, settings=Settings(families=["triangle"])), ["profile", "betweenness"]),
        (facts(50, 490, settings=Settings(relaxation="simplex")), ["profile", "betweenness"]),
        (facts(50, 900, tree=TreeShape(49, 300)), ["dendrogram", "semidefinite"]),
        (facts(100, 4000, tree=TreeShape(99, 700)), ["dendrogram", "semidefinite"]),
        (facts(500, 10**5, tree=TreeShape(499, 5000)), ["dendrogram", "heuristic"]),
        (
            facts(500, 10**5, tree=TreeShape(2000, 50_000)),
            ["dendrogram", "grouped-bound", "heuristic"],
        ),
        (facts(500, 10**5, tree=TreeShape(499, 10**9)), ["grouped-bound", "heuristic"]),
        (facts(75, 2000), ["semidefinite"]),
        (facts(100, 4000), ["grouped-bound", "semidefinite"]),
        (facts(100, 4000, seconds=5), ["grouped-bound", "heuristic"]),
        (facts(100, 4000, saved_engine="semidefinite"), ["semidefinite"]),
        (facts(100, 4000, settings=Settings(families=["triangle"])), ["profile", "betweenness"]),
        (facts(100, 495), ["grouped-bound", "profile", "betweenness"]),
        (facts(100, 494), ["profile", "betweenness"]),
        (facts(200, 8000), ["grouped-bound", "heuristic"]),
        (facts(200, 8000, seconds=math.inf), ["grouped-bound", "semidefinite"]),
        (
            facts(200, 8000, seconds=math.inf, has_rules=True),
            ["without-rules", "grouped-bound", "heuristic"],
        ),
        (facts(3000, 4_000_000), ["grouped-bound", "heuristic"]),
        (facts(3000, 4_000_000, memory_limit=2**26), ["grouped-bound", "distance"]),
        (facts(5000, 12_000_000, seconds=5), ["heuristic"]),
        (facts(50, 100, saved_engine="semidefinite"), ["semidefinite"]),
        (facts(50, 100, saved_engine="betweenness"), ["betweenness"]),
        (facts(50, 490, saved_engine="betweenness"), ["semidefinite"]),
        (facts(500, 1000, memory_limit=2**26), ["distance"]),
        (facts(5000, 10_000, seconds=math.inf), ["distance"]),
    ],
)
def test_the_choice_follows_size_density_options_and_memory(given, expected):
    assert recipes(given) == expected


@pytest.mark.parametrize(
    ("graph", "seconds", "expected"),
    [
        (generate("grid", 30, 30), 60, ["profile", "betweenness"]),
        (generate("grid", 44, 44), 60, ["distance"]),
        (generate("grid", 44, 44), 600, ["profile", "betweenness"]),
        (nx.barabasi_albert_graph(800, 2, seed=0), 60, ["distance"]),
        (nx.barabasi_albert_graph(800, 2, seed=0), 300, ["distance-bound", "betweenness"]),
        (nx.barabasi_albert_graph(100, 2, seed=0), 60, ["profile", "betweenness"]),
    ],
)
def test_the_choice_follows_shape_and_time(graph, seconds, expected):
    problem = Problem.of(lapbtw.Graph.from_edges(graph.edges))
    measures = {"count_orbits": lambda: problem.orbit_count, "measure_hops": problem.core.mean_hops}
    assert recipes(facts(problem.n, problem.m, seconds=seconds, **measures)) == expected


def test_a_first_stage_has_limited_work():
    assert plan(facts(20, 40)).stages[0].max_work == 20 * 2**20
    assert plan(facts(20, 40, settings=Settings(certify=True))).stages[0].max_work == 2000 * 2**20
    assert plan(facts(800, 1600, seconds=300, hops=4)).stages[0].max_work == pytest.approx(6e10)


def test_the_reason_names_the_deciding_fact():
    assert "time for 6 rounds" in plan(facts(1000, 2000)).reason
    assert "paths are this short" in plan(facts(1000, 2000, hops=4)).reason
    assert "too large" in plan(facts(5000, 10_000)).reason


@pytest.mark.parametrize(
    ("n", "m", "expected"),
    [
        (10, 20, []),
        (22, 40, []),
        (50, 490, []),
        (5000, 10_000, []),
        (50, 100, ["orbits"]),
        (1000, 2000, ["orbits", "hops"]),
    ],
)
def test_dear_facts_are_found_once_and_only_if_they_matter(n, m, expected):
    asked = []
    measures = {
        "count_orbits": lambda: asked.append("orbits") or n,
        "measure_hops": lambda: asked.append("hops") or 10.0,
    }
    plan(facts(n, m, **measures))
    assert asked == expected


@pytest.mark.parametrize(
    ("options", "rounds", "bound", "nodes", "is_due"),
    [
        ({}, 1, 900, 0, False),
        ({}, 1, 900, 1, True),
        ({}, 1, 995, 1, False),
        ({}, 4, 900, 0, False),
        ({"hops": 3}, 4, 900, 0, True),
        ({"hops": 3}, 2, 900, 0, False),
        ({}, 61, 999, 0, True),
        ({"seconds": 5}, 61, 999, 0, False),
        ({"seconds": 5, "settings": Settings(is_resumable=True)}, 61, 999, 0, True),
    ],
)
def test_the_linear_engine_hands_over_once_it_has_failed(options, rounds, bound, nodes, is_due):
    hand_over = plan(facts(50, 100, **options)).stages[-1].hand_over
    assert [stage.recipe for stage in hand_over.to.stages] == ["semidefinite"]
    assert hand_over.is_due(Standing(rounds * SEMIDEFINITE_ROUND, bound, 1000, nodes)) == is_due


def test_there_is_no_hand_over_to_an_engine_that_does_not_fit():
    assert plan(facts(201, 400)).stages[-1].hand_over is None


@pytest.mark.parametrize("pins", [(), [(0, 7)]])
@pytest.mark.parametrize("hops", [2.0, 10.0])
@pytest.mark.parametrize(("n", "m"), [(60, 120), (60, 1500), (150, 400), (150, 9000), (600, 1500)])
def test_under_rules_a_longer_limit_gives_each_cheap_bound_no_less_work(n, m, hops, pins):
    earlier = {}
    for seconds in (0.01 * 1.5**step for step in range(30)):
        given = facts(n, m, seconds=seconds, hops=hops, has_rules=True, inner_pins=pins)
        works = {
            stage.recipe.removesuffix("-bound"): min(stage.max_work, given.available_work)
            for stage in plan(given).stages
            if stage.recipe in ("distance", "distance-bound", "grouped-bound")
        }
        assert all(works.get(bound, 0) >= work for bound, work in earlier.items())
        earlier = works


@pytest.mark.parametrize(
    ("others", "gets_work"),
    [
        ({}, False),
        ({"is_joined": True}, True),
        ({"count_free_orbits": lambda: 15}, True),
        ({"is_joined": True, "saved_engine": "betweenness"}, False),
    ],
)
def test_rules_are_dropped_for_a_while_where_they_join_or_break_symmetry(others, gets_work):
    first = plan(facts(100, 180, has_rules=True, **others)).stages[0]
    assert (first.recipe, first.max_work > 0) == ("without-rules", gets_work)
