"""Small proofs that would take hours if the checker's loops were not bounded by their size."""

import itertools
import math
import random

import numpy as np
import pytest

from lapbtw.checker import families, profile, tree
from lapbtw.checker.classes import merged
from lapbtw.checker.container import CertificateError
from lapbtw.checker.counting import degree_bound
from lapbtw.checker.effort import Effort
from lapbtw.checker.flows import flow_bound
from lapbtw.checker.nesting import form_of
from lapbtw.checker.part import Part
from lapbtw.checker.rules import Rules
from lapbtw.checker.subsets import subsets_bound
from lapbtw.checker.symmetry import Symmetries
from lapbtw.checker.tree import tree_bound

EMPTY = np.zeros(0, dtype=np.int64)
NO_PROOF = {"kind": "none", "symmetries": EMPTY}
NO_ROWS = {"kind": "linear", "symmetries": EMPTY, "places": 0, "rows": []}


def part_of(n, edges, lengths=None, **rules):
    edges = np.array(edges, dtype=np.int64)
    lengths = np.ones(n, dtype=np.int64) if lengths is None else np.array(lengths)
    return Part(n, edges, np.ones(len(edges), dtype=np.int64), lengths, Rules(**rules))


def star(leaves, **rules):
    return part_of(leaves + 1, [(0, v) for v in range(1, leaves + 1)], **rules)


def rotation(*cycles):
    """The permutation of a star's vertices that turns blocks of leaves of these sizes by one."""
    image = [0]
    for size in cycles:
        image += [len(image) + (step + 1) % size for step in range(size)]
    return np.array(image)


def split(triple, symmetries=EMPTY):
    return {"symmetries": symmetries, "split": list(triple)}


class Tally(Effort):
    spent = 0

    def spend(self, steps):
        self.spent += steps


def test_a_long_orbit_takes_steps_in_proportion_to_its_length():
    tally = Tally()
    symmetries = Symmetries(star(114), rotation(37, 38, 39), EMPTY, tally)
    assert len(set(symmetries.orbit(1, 38, 76).tolist())) == 37 * 38 * 39
    assert tally.spent < 20 * 37 * 38 * 39


def test_splits_with_long_orbits_verify():
    part, nodes = star(76), [split((1, 25, 50), rotation(23, 25, 28)), NO_PROOF, NO_PROOF]
    assert tree_bound(part, {"nodes": nodes}) == degree_bound(part, None)


def test_identities_and_repeated_symmetries_take_no_steps():
    part, turn = star(300), rotation(300)
    once, often = Tally(), Tally()
    expected = Symmetries(part, turn, EMPTY, once).variable_orbits()
    listed = np.tile(np.append(turn, np.arange(301)), 2000)
    assert (Symmetries(part, listed, EMPTY, often).variable_orbits() == expected).all()
    assert once.spent == often.spent


def test_merged_classes_have_their_least_item_as_label():
    for seed in range(50):
        one, other = np.random.default_rng(seed).integers(30, size=(2, seed))
        expected = np.arange(30)
        for a, b in zip(one, other, strict=True):
            expected[expected == max(expected[[a, b]])] = min(expected[[a, b]])
        assert (merged(np.arange(30), one, other) == expected).all()


def test_signs_are_tied_along_a_long_chain():
    n = 700
    part = star(n - 1)
    # Each zero ties (j, i) to (j, k). A staircase of them runs through the pairs of two halves.
    i, j = (grid.ravel() for grid in np.mgrid[: n // 2 - 1, n // 2 : n])
    turns = np.arange(n // 2, n - 1)
    zeros = np.append(part.key(i, j, i + 1), part.key(turns, turns % 2 * (n // 2 - 1), turns + 1))
    with part.equal_signs(zeros) as label:
        assert (label[n // 2 :, : n // 2] == n // 2 * n).all()
    with part.equal_signs(EMPTY) as label:
        assert (label.ravel() == np.arange(n * n)).all()


def test_leaves_without_a_proof_take_no_time_for_the_pairs_of_vertices():
    part = star(3000)
    nodes = [NO_PROOF]
    for level in range(11):
        nodes = [split((3 * level, 3 * level + 1, 3 * level + 2)), *nodes, *nodes]
    assert tree_bound(part, {"nodes": nodes}) == degree_bound(part, None)


def test_a_tree_that_is_too_deep_is_refused():
    nodes = [split((0, 1, 2))] * (tree.MAX_DEPTH + 1) + [NO_PROOF] * (tree.MAX_DEPTH + 2)
    with pytest.raises(CertificateError, match="too deep"):
        tree_bound(star(3), {"nodes": nodes})


def test_many_nodes_that_inherit_many_zeros_are_refused(monkeypatch):
    monkeypatch.setattr("lapbtw.checker.effort.STEPS_PER_NUMBER", 2**10)
    nodes = [split((1, 25, 50), rotation(23, 25, 28))] + [split((0, 1, 2))] * 500
    with pytest.raises(CertificateError, match="too much work for its size"):
        tree_bound(star(76), {"nodes": nodes + [NO_PROOF] * 502})


def test_symmetries_on_more_variables_than_they_pay_for_are_refused():
    n = 600
    part = part_of(n, list(itertools.combinations(range(n), 2)))
    rng = np.random.default_rng(0)
    shuffles = np.concatenate([rng.permutation(n) for _ in range(400)])
    with pytest.raises(CertificateError, match="too much work for its size"):
        tree_bound(part, {"nodes": [NO_ROWS | {"symmetries": shuffles}]})


def test_a_leaf_of_an_unknown_kind_is_refused():
    with pytest.raises(CertificateError, match="unknown kind"):
        tree_bound(star(3), {"nodes": [NO_PROOF | {"kind": "quadratic"}]})


def test_nested_groups_and_repeated_pins_give_few_zeros():
    n = 200
    rules = Rules(pins=[(0, 0)] * 10_000, groups=[range(size) for size in range(2, n)])
    assert len(rules.zeros(n)) < n * n


def test_the_zeros_of_groups_allow_just_the_orders_that_the_groups_do():
    for seed in range(20):
        rng = random.Random(seed)
        rules = Rules(groups=[rng.sample(range(5), rng.randint(2, 4)) for _ in range(seed % 4)])
        i, j, k = rules.zeros(5).T
        for order in itertools.permutations(range(5)):
            at = np.append(np.argsort(order), -1)
            assert ((at[i] < at[j]) == (at[k] < at[j])).all() == rules.allows(np.array(order))


def test_repeated_rules_count_once_in_subsets():
    rules = {"pins": [(1, 3)], "before": [(2, 0)], "groups": [(4, 5)]}
    repeated = {key: value * 5000 for key, value in rules.items()}
    assert subsets_bound(star(15, **repeated), None) == subsets_bound(star(15, **rules), None)


def test_a_listed_row_that_recurs_is_solved_once():
    group = {"family": "listed", "classes": [1] * 16, "terms": [[0, 1, 2, 7]]}
    before = families._least_value.cache_info().misses
    assert {families.derive(group, 16, 1)[1] for _ in range(1000)} == {0}
    assert families._least_value.cache_info().misses <= before + 1


def test_a_row_is_not_expanded_beyond_its_paths():
    with pytest.raises(CertificateError, match="do not match"):
        families.derive({"family": "biclique", "hubs": 5000}, 10_000, 3)


def flows_from_all(part, flows, cliques=(), scale=(1, 1)):
    flows = np.asarray(flows, dtype=np.int32)
    return {"sources": np.arange(part.n), "flows": flows, "cliques": cliques, "scale": scale}


def test_flows_take_no_time_for_vertices_without_edges():
    n = 30_000
    part, everyone = part_of(n, [(0, 1)], lengths=[2] * n), np.arange(n)
    clique = {"members": everyone, "owners": everyone, "demand": 1}
    # Each source demands 1 of each other vertex, which counts as 2n - 2 away.
    expected = 2 + (n**3 - n) // 3 - n * (n - 1) * (2 * n - 2)
    assert flow_bound(part, flows_from_all(part, np.zeros(n), [clique])) == expected


def test_flows_with_vertices_without_edges_stay_below_the_optimum():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        part = part_of(6, [(0, 2), (2, 3), (3, 5)], lengths=rng.integers(1, 2 + seed % 3, 6))
        clique = {"members": rng.permutation(6)[:3], "owners": rng.integers(6, size=3), "demand": 1}
        entry = flows_from_all(part, rng.integers(-9, 9, 18), [clique], (1, 400))
        assert flow_bound(part, entry) <= subsets_bound(part, None)


@pytest.mark.parametrize("scale", [(10**4000, 1), (1, 10**4000)], ids=["above", "below"])
def test_a_scale_with_huge_numbers_is_refused(scale):
    with pytest.raises(CertificateError, match="scale is out of range"):
        flow_bound(star(2), flows_from_all(star(2), np.zeros(6), scale=scale))


def test_too_many_parabolas_are_refused_before_any_is_factored():
    shape = (profile.MAX_PARABOLAS + 1, 10_000)
    entry = {"penalties": np.zeros(shape[0], "u1"), "diagonals": np.zeros(math.prod(shape), "u1")}
    with pytest.raises(CertificateError, match="too many parabolas"):
        profile.profile_bound(star(9999), entry)


def test_before_rules_do_not_each_walk_down_a_deep_dendrogram():
    n = 800
    groups = [range(size) for size in range(2, n)]
    before = list(itertools.combinations(range(n), 2))
    nodes, _ = form_of(part_of(n, [(0, 1)], groups=groups, before=before))
    assert [node.earlier for node in nodes if node.children] == [[0, 1]] * (n - 1)
