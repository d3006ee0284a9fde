"""Problems with rules and several components: what is split off, and what that proves."""

import itertools
import pickle

import numpy as np
import pytest
from oracles import exact_cost, grid, obeys, ruled_optimum, with_random_lengths

import lapbtw
from lapbtw import _core
from lapbtw.checker.container import unpack
from lapbtw.checkpoint import file
from lapbtw.problem.graph import Graph
from lapbtw.problem.problem import Problem
from lapbtw.problem.rules import Rules
from lapbtw.solver import presolve
from lapbtw.solver.certificate import pack
from lapbtw.solver.ties import part_ranks


def components(sizes, seed=0, shuffled=False):
    """Return connected pieces of these sizes with random weights, numbered in turn."""
    rng, n = np.random.default_rng(seed), sum(sizes)
    matrix = np.zeros((n, n), dtype=int)
    for end, size in zip(itertools.accumulate(sizes), sizes, strict=True):
        for u, v in itertools.combinations(range(end - size, end), 2):
            if v == u + 1 or rng.random() < 0.5:
                matrix[u, v] = matrix[v, u] = rng.integers(1, 9)
    names = rng.permutation(n) if shuffled else np.arange(n)
    edges = [
        (int(names[u]), int(names[v]), int(matrix[u, v])) for u, v in np.argwhere(np.triu(matrix))
    ]
    edges.sort(key=lambda edge: sorted(edge[:2]))
    ends = np.array([sorted(edge[:2]) for edge in edges], dtype=np.uint32).reshape(-1, 2)
    return Graph(range(n), ends, np.array([edge[2] for edge in edges]), weighted=True)


def rules_of_some_order(n, rng):
    order = rng.permutation(n).tolist()
    chances = {0: 0.4, n - 1: 0.4, int(rng.integers(n)): 0.1}
    pairs = [sorted(rng.choice(n, 2, replace=False)) for _ in range(rng.integers(4))]
    starts = rng.integers(n - 1, size=rng.integers(3))
    return {
        "pin": {order[at]: at + 1 for at, chance in chances.items() if rng.random() < chance},
        "before": [(order[a], order[b]) for a, b in pairs],
        "together": [order[at : at + rng.integers(2, 4)] for at in starts],
    }


def proved(graph, rules, **options):
    result = lapbtw.solve(graph, certificate=True, threads=1, **rules, **options)
    assert obeys(result.order, **rules)
    assert lapbtw.verify(graph, result.certificate, **rules).lower_bound == result.lower_bound
    return result


@pytest.mark.parametrize("seed", range(40))
def test_parts_agree_with_enumeration(seed):
    sizes = [(3, 3, 1), (4, 3), (2, 2, 2, 1), (3, 2, 1, 1), (4, 1, 1, 1)][seed % 5]
    graph = components(sizes, seed, shuffled=True)
    graph = with_random_lengths(graph, seed) if seed % 2 else graph
    rules = rules_of_some_order(graph.n, np.random.default_rng(seed))
    best = ruled_optimum(graph, rules)
    has_inner_pin = any(1 < place < graph.n for place in rules["pin"].values())
    for method in ["auto", "semidefinite", *([] if has_inner_pin else ["betweenness"])]:
        result = proved(graph, rules, method=method)
        assert result.lower_bound == best == exact_cost(graph, result.order)


@pytest.mark.parametrize("seed", range(60))
def test_parts_agree_with_subsets_on_the_whole(seed, monkeypatch):
    graph = with_random_lengths(components((4, 3, 3, 2, 1, 1), seed, shuffled=True), seed)
    rules = rules_of_some_order(graph.n, np.random.default_rng(seed))
    result = proved(graph, rules)
    monkeypatch.setattr(presolve, "part_ranks", lambda problem: np.zeros(problem.n, dtype=int))
    assert result.lower_bound == result.cost == lapbtw.solve(graph, method="dp", **rules).cost


@pytest.mark.parametrize(
    ("rules", "row"),
    [
        (Rules(pins=((0, 7), (6, 0))), [2, 1, 1, 0]),
        (Rules(pins=((0, 0), (1, 7))), [0, 0, 0, 0]),
        (Rules(pins=((0, 3),)), [0, 0, 0, 0]),
        (Rules(pins=((2, 0),), before=((0, 3),)), [0, 0, 1, 1]),
        (Rules(pins=((0, 0), (2, 7)), before=((3, 1),)), [0, 0, 0, 0]),
        (Rules(before=((2, 0), (4, 2), (6, 4))), [3, 2, 1, 0]),
        (Rules(before=((0, 2), (2, 4), (4, 1), (6, 0))), [1, 1, 1, 0]),
        (Rules(pins=((7, 0),), groups=((0, 6),)), [0, 1, 1, 0]),
    ],
)
def test_only_what_the_rules_tie_is_joined(rules, row):
    core = Problem.of(components([2] * 4)).core
    assert part_ranks(Problem(core, rules=rules)).tolist() == np.repeat(row, 2).tolist()


@pytest.mark.parametrize(
    "rules",
    [
        {"pin": {500: 1}},
        {"pin": {500: 1050, 3: 1}},
        {"before": [(900, 3)]},
        {"before": [(900, 3), (4, 901)]},
        {"together": [(3, 900)]},
        {"together": [range(70)]},
    ],
)
def test_many_components_are_proved_without_branching(rules):
    result = proved(components([7] * 150), rules)
    assert (result.status, result.bound_method, result.nodes) == ("optimal", "subsets", 0)


def test_a_tree_of_groups_is_solved_in_its_part():
    graph = components([24, 5, 1])
    groups = [range(at, at + size) for size in (2, 4, 8) for at in range(0, 24, size)]
    result = proved(graph, {"together": groups, "pin": {9: 30}, "before": [(25, 3), (20, 2)]})
    assert (result.status, result.bound_method) == ("optimal", "dendrogram+subsets")


def test_a_part_is_refused_a_bound_that_its_rules_do_not_give():
    graph = [(v, v + 1) for v in range(14) if v % 5 < 4]
    result = proved(graph, {"pin": {7: 1}})
    assert result.cost > lapbtw.solve(graph).cost
    forged = unpack(result.certificate)
    (ruled,) = (part for part in forged["parts"] if "ruled" in part)
    ruled["ruled"] = 1
    with pytest.raises(lapbtw.CertificateError, match="not true"):
        lapbtw.verify(graph, pack(forged), pin={7: "first"})
    del ruled["ruled"]
    with pytest.raises(lapbtw.CertificateError, match="proves only"):
        lapbtw.verify(graph, pack(forged), pin={7: "first"})


def test_an_inner_pin_does_not_hold_in_a_part():
    graph = components([5, 1, 1])
    forged = unpack(proved(graph, {"pin": {2: 1}}).certificate)
    assert forged["bound"] > lapbtw.solve(graph).cost
    forged["problem"]["pins"] = np.array([2, 1])
    forged["order"] = np.roll(forged["order"], 1)
    with pytest.raises(lapbtw.CertificateError, match="proves only"):
        lapbtw.verify(graph, pack(forged), pin={2: 2})


def stopped_at(bound, graph, rules, **options):
    """Solve until the bound is reached, and return the result at that moment."""

    def stop(progress):
        if progress.lower_bound >= bound:
            raise KeyboardInterrupt

    try:
        return lapbtw.solve(
            graph, certificate=True, progress=stop, time_limit=20, **rules, **options
        )
    except lapbtw.Interrupted as interrupt:
        return interrupt.result


@pytest.mark.parametrize(
    ("graph", "rules"),
    [
        (components([6] * 40), {"pin": {100: 30}}),
        (components([18, *[6] * 20]), {"pin": {0: "first", 5: "last"}}),
        ([(v, (v - 1) // 3) for v in range(1, 300)], {"pin": {0: "first"}}),
        (grid(5, 5), {"pin": {(2, 2): "first"}}),
    ],
    ids=["inner pin", "both ends", "tree", "symmetric"],
)
def test_the_bound_without_rules_holds_and_is_kept(graph, rules, tmp_path):
    free, path = lapbtw.solve(graph).cost, tmp_path / "checkpoint"
    result = stopped_at(free, graph, rules, checkpoint=path)
    assert (result.lower_bound, result.bound_method) == (free, "without-rules")
    resumed = lapbtw.solve(graph, checkpoint=path, time_limit=0, certificate=True, **rules)
    assert lapbtw.verify(graph, resumed.certificate, **rules).lower_bound == free
    forged = unpack(result.certificate)
    (part,) = forged["parts"]
    for inner, cause in (part["parts"][1:], "proves only"), ([dict(part)], "nested"):
        with pytest.raises(lapbtw.CertificateError, match=cause):
            lapbtw.verify(graph, pack(forged | {"parts": [part | {"parts": inner}]}), **rules)


@pytest.mark.parametrize("is_joined", [False, True])
def test_a_checkpoint_goes_on_with_the_parts_that_it_has(is_joined, tmp_path, monkeypatch):
    graph, rules, path = components([5, 4, 1]), {"pin": {2: 10}}, tmp_path / "checkpoint"
    with monkeypatch.context() as patch:
        if is_joined:  # Release 032a095 joins all components.
            patch.setattr(presolve, "part_ranks", lambda problem: np.zeros(problem.n, dtype=int))
        first = proved(graph, rules, method="betweenness", checkpoint=path)
    assert max(len(part["vertices"]) for part in file.read(path)["parts"]) == (
        10 if is_joined else 5
    )
    resumed = proved(graph, rules, checkpoint=path, time_limit=0)
    assert resumed.lower_bound == first.cost


def test_a_part_with_rules_can_be_sent():
    core = _core.Graph(2, np.array([[0, 1]], dtype=np.uint32), np.array([3]), np.array([1, 1]))
    part = Problem.of_core(core, Rules(before=((1, 0),)), np.array([1, 0]))
    assert pickle.loads(pickle.dumps(part)).rules == part.rules
