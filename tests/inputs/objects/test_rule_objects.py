import numpy as np
import pytest

import lapbtw
from lapbtw.inputs.objects.rule_objects import as_arguments, as_rules
from lapbtw.problem.rules import Rules

LABELS = ("saw", "drill", "paint", "pack")
PATH = [("saw", "drill"), ("drill", "paint"), ("paint", "pack")]


def test_rules_are_canonical():
    rules = as_rules(
        LABELS,
        {"pack": "last", "saw": np.int64(1), "drill": 2.0},
        iter([("paint", "pack"), ["saw", "drill"], ("paint", "pack")]),
        [{"paint", "saw"}, ["saw", "paint", "saw"], ["drill"], []],
    )
    assert rules == Rules(((0, 0), (1, 1), (3, 3)), ((0, 1), (2, 3)), ((0, 2),))
    assert as_rules(LABELS, **as_arguments(rules, LABELS)) == rules
    assert not as_rules(LABELS, {}, [], None)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        *(({"pin": {"saw": bad}}, "from 1 to 4") for bad in (0, 5, -1, 1.5, True, None, "end")),
        ({"pin": ("saw", 1)}, "mapping from vertex to place"),
        ({"pin": {"sav": 1}}, "did you mean 'saw'"),
        ({"before": "saw"}, "list of pairs"),
        ({"before": ("saw", "drill")}, "list of pairs"),
        ({"before": {"saw": "drill"}}, "list of pairs"),
        ({"before": [{"saw", "drill"}]}, "list of pairs"),
        ({"before": [LABELS]}, "list of pairs"),
        ({"together": ["saw", "drill"]}, "list of groups"),
        ({"together": 3}, "list of groups"),
        ({"together": [["saw", ["drill"]]]}, "not a vertex"),
    ],
)
def test_malformed_rules(rules, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.cost(PATH, LABELS, **rules)


@pytest.mark.parametrize(
    ("rules", "broken"),
    [
        ({"pin": {"saw": "last"}}, "pin 'saw' at place 4"),
        ({"before": [("saw", "pack"), ("paint", "drill")]}, "'paint' before 'drill'"),
        ({"together": [["saw", "paint"]]}, "'saw', 'paint' together"),
    ],
)
def test_a_broken_rule_is_named(rules, broken):
    with pytest.raises(lapbtw.InputError, match=f"^the order breaks a rule: {broken}$"):
        lapbtw.cost(PATH, LABELS, **rules)
    with pytest.raises(lapbtw.InputError, match=f"^the initial order breaks a rule: {broken}; "):
        lapbtw.solve(PATH, initial=LABELS, **rules)


def test_a_refused_initial_order_has_its_cost_told_for_the_saving():
    flows, lengths = [("in", "a", 5), ("a", "b", -4)], {"in": 0, "a": 1, "b": 4}
    rules = {"pin": {"in": "first"}, "before": [("b", "a")]}
    with pytest.raises(lapbtw.InputError, match=r"for the saving, .* this order's -7\.5$"):
        lapbtw.solve(flows, values="signed", lengths=lengths, initial=["in", "a", "b"], **rules)


def test_rules_that_hold_leave_the_cost():
    assert lapbtw.cost(PATH, LABELS, pin={"saw": 1}, together=[LABELS[1:]]) == 3
