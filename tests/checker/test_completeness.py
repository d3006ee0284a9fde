"""However a bound is reached, its certificate proves all of it."""

import itertools
import random

import pytest
from oracles import LENGTHS, WEIGHTS, grid, obeys, random_graph, random_rules

import lapbtw
from lapbtw.checker import semidefinite, subsets
from lapbtw.methods.semidefinite import MAX_VERTICES
from lapbtw.methods.subsets import MAX_CERTIFIED_VERTICES

SHAPES = [
    lambda rng: [(rng.randrange(v), v) for v in range(1, rng.randint(17, 200))],
    lambda rng: [(v, (v + 1) % 140) for v in range(140)],
    lambda rng: list(itertools.combinations(range(rng.randint(17, 24)), 2)),
    lambda rng: list(itertools.product(range(rng.randint(1, 5)), range(5, 25))),
    lambda rng: [(v, v | 1 << bit) for v in range(32) for bit in range(5) if not v >> bit & 1],
    lambda rng: grid(rng.randint(2, 3), rng.randint(7, 8)).edges.tolist(),
    lambda rng: random_graph(rng.random(), (4, 9), density=0.7).edges.tolist(),
]


def assert_proved(graph, options, **stated):
    result = lapbtw.solve(graph, certificate=True, threads=1, **options, **stated)
    verified = lapbtw.verify(graph, result.certificate, **stated)
    assert verified.lower_bound == result.certified_bound == result.lower_bound
    assert verified.optimal or result.status != "optimal"
    return result


@pytest.mark.parametrize("seed", range(8))
def test_components_that_each_have_their_own_weight_and_length(seed):
    rng, edges, lengths = random.Random(seed), [], {}
    for at, shape in enumerate(rng.sample(SHAPES, 3)):
        weight, length = WEIGHTS["decimal" if seed % 2 else "small"](rng), rng.randint(1, 4)
        edges += [((at, u), (at, v), weight) for u, v in shape(rng)]
        lengths |= {v: length for edge in edges for v in edge[:2] if v[0] == at}
    edges.append((edges[0][0], edges[-1][0], 0))
    rng.shuffle(edges)
    assert assert_proved(edges, {}, lengths=lengths).status == "optimal"


@pytest.mark.parametrize("method", ["auto", "betweenness", "semidefinite", "distance", "dp"])
def test_each_method_with_lengths_and_rules(method):
    for seed in range(6):
        rng = random.Random(seed)
        graph = random_graph(seed, (4, 6), rng.choice(list(WEIGHTS)))
        lengths = [LENGTHS["small"](rng) for _ in range(graph.n)] if seed % 2 else None
        rules = random_rules(graph.n, seed)
        if not any(obeys(order, **rules) for order in itertools.permutations(range(graph.n))):
            rules = {}
        assert_proved(graph, {"method": method}, lengths=lengths, **rules)


def test_a_tree_with_a_rule_gets_no_theorem():
    path = [(v, v + 1) for v in range(17)]
    assert assert_proved(path, {}, together=[[0, 2]]).cost == 18


@pytest.mark.parametrize(
    "first", [{}, {"gap": 0.1}, {"method": "dp"}, {"cuts": "star,cycle", "gap": 0.3}]
)
def test_after_a_run_that_was_asked_for_no_certificate(first, tmp_path):
    # Beyond the size at which the checker repeats subsets.
    tree = [(f"t{v // 2}", f"t{v}") for v in range(2, 22)]
    edges = [*grid(3, 7).edges.tolist(), *tree]
    lapbtw.solve(edges, checkpoint=tmp_path / "saved", threads=1, **first)
    assert assert_proved(edges, {"checkpoint": tmp_path / "saved"}).status == "optimal"


def test_a_theorem_outlasts_a_checkpoint(tmp_path):
    tree = [(v // 2, v) for v in range(2, 256)]
    lapbtw.solve(tree, checkpoint=tmp_path / "saved")
    result = assert_proved(tree, {"checkpoint": tmp_path / "saved", "method": "heuristic"})
    assert (result.status, result.bound_method) == ("optimal", "tree")


def test_the_solver_knows_the_checkers_limits():
    assert MAX_CERTIFIED_VERTICES == subsets.MAX_SUBSET_VERTICES
    assert MAX_VERTICES == semidefinite.MAX_VERTICES
