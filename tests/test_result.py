import json
import pickle

import numpy as np
import pytest

import lapbtw
from lapbtw import Result, Status


def result(cost, lower_bound, n=3):
    order = list(range(n))
    return Result(Status.TIME_LIMIT, cost, lower_bound, order, np.arange(n), n, 2, 1.5, 0, "degree")


def test_summary():
    assert result(8, 6).summary().splitlines() == [
        "status       time_limit",
        "cost         8",
        "lower bound  6 (degree)",
        "gap          25.00%",
        "time         1.50 s",
        "order        0 1 2",
    ]


def test_the_summary_shows_the_graphs_notes():
    result = lapbtw.solve([(0, 0), (0, 1)])
    for same in (result, Result.from_json(result.to_json()), pickle.loads(pickle.dumps(result))):
        assert same.summary().endswith("\nnote         1 loop dropped")
    assert "1 loop dropped" in result._repr_html_()


def test_an_open_gap_never_reads_as_zero():
    assert "<0.01%" in result(10**9, 10**9 - 1).summary()


def test_a_long_order_is_cut_short():
    assert result(8, 6, n=100).summary().endswith("38 39 ... (60 more)")


def test_the_dict_is_plain_json():
    fields = result(8, 6).to_dict()
    assert json.loads(json.dumps(fields)) == fields
    assert (fields["status"], fields["gap"], fields["order"]) == ("time_limit", 0.25, [0, 1, 2])


def test_json_and_pickle_keep_everything():
    result = lapbtw.solve([((0, (1, 2)), "a", 0.5), ("a", frozenset({1, 2}), 2)], certificate=True)
    for again in (lapbtw.Result.from_json(result.to_json()), pickle.loads(pickle.dumps(result))):
        assert again == result
        assert (again.order, again.history) == (result.order, result.history)


def test_format_version_1_is_read(root):
    result = lapbtw.Result.from_json((root / "tests/fixtures/result-v1.json").read_text())
    assert (result.status, result.cost, result.n) == ("optimal", 78, 14)
    assert lapbtw.cost(root / "tests/fixtures/hubs.lap", result.order) == 78


@pytest.mark.parametrize("text", ["", "[]", '{"version": 1}', '{"version": 99}'])
def test_other_json_is_refused(text):
    with pytest.raises(lapbtw.InputError):
        lapbtw.Result.from_json(text)


def test_labels_stay_text_in_a_notebook_and_a_terminal():
    result = lapbtw.solve([("<b>$x$", "\x1b[2J")])
    assert "&lt;b&gt;<span>$</span>x" in result._repr_html_()
    assert "\x1b" not in str(result)
