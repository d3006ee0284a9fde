import json

import numpy as np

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


def test_an_open_gap_never_reads_as_zero():
    assert "<0.01%" in result(10**9, 10**9 - 1).summary()


def test_a_long_order_is_cut_short():
    assert result(8, 6, n=100).summary().endswith("38 39 ... (60 more)")


def test_the_dict_is_plain_json():
    fields = result(8, 6).to_dict()
    assert json.loads(json.dumps(fields)) == fields
    assert (fields["status"], fields["gap"], fields["order"]) == ("time_limit", 0.25, [0, 1, 2])
