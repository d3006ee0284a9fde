import random
from itertools import permutations

import numpy as np
import pytest

import lapbtw
from lapbtw.problem import clash
from lapbtw.problem.rules import Rule, Rules


def is_possible(n, rules):
    return any(all(rule.holds(places) for rule in rules) for places in permutations(range(n)))


def random_rule(rng, n):
    kind = rng.choice(["pin", "before", "together"])
    size = {"pin": 1, "before": 2, "together": rng.randint(2, 3)}[kind]
    return Rule(kind, tuple(rng.sample(range(n), size)), rng.randrange(n))


@pytest.mark.parametrize("seed", range(40))
def test_an_order_or_a_minimal_clash_is_found(seed):
    rng, n = random.Random(seed), 6
    rules = Rules.of(random_rule(rng, n) for _ in range(rng.randint(2, 8)))
    if is_possible(n, list(rules)):
        order = clash.allowed_order(range(n), rules, 10)
        assert sorted(order) == list(range(n))
        assert rules.broken_by(order) is None
        return
    with pytest.raises(lapbtw.InputError, match="clash") as caught:
        clash.allowed_order(range(n), rules, 10)
    worded = caught.value.cause.partition(": ")[2].split("; ")
    named = [rule for rule in rules if rule.worded(range(n)) in worded]
    assert not is_possible(n, named)
    assert all(is_possible(n, [rule for rule in named if rule != spared]) for spared in named)


def test_a_clash_is_found_among_many_unrelated_rules():
    before = [(v, v + 1) for v in range(10, 400, 2)] + [(0, 1), (1, 2)]
    groups = [(v, v + 1, v + 2) for v in range(400, 490, 3)] + [(0, 2)]
    with pytest.raises(lapbtw.InputError, match=r"clash: 0 before 1; 1 before 2; 0, 2 together$"):
        lapbtw.solve([(v, v + 1) for v in range(500)], before=before, together=groups)


def test_a_rule_can_be_impossible_alone():
    with pytest.raises(lapbtw.InputError, match="no order obeys the rule 'a' before 'a'"):
        lapbtw.solve([("a", "b")], before=[("a", "a")])


def test_easy_rules_need_no_time():
    assert lapbtw.solve([(1, 2), (2, 3)], pin={2: "last"}, time_limit=0).order[-1] == 2


def test_an_undecided_first_try_is_followed_by_a_full_search(monkeypatch):
    attempt = clash._Search.attempt
    monkeypatch.setattr(
        clash._Search,
        "attempt",
        lambda search, rules, steps=0: attempt(search, rules, steps) if steps else (False, None),
    )
    order = clash.allowed_order("abc", Rules(before=((1, 0), (2, 1))), float("inf"))
    assert np.array_equal(order, [2, 1, 0])


def test_running_out_of_time_is_said(monkeypatch):
    monkeypatch.setattr(clash._Search, "attempt", lambda *_: (False, None))
    with pytest.raises(lapbtw.InputError, match="time ran out"):
        lapbtw.solve([(1, 2)], before=[(2, 1)])
    assert lapbtw.solve([(1, 2)], before=[(2, 1)], initial=[2, 1]).order == [2, 1]
