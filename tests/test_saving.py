import json
import pickle
import random

import numpy as np
import pytest

import lapbtw
from lapbtw import Result

PATH = [("a", "b", 5), ("b", "c", 2), ("c", "d", 1), ("d", "e", 1)]


def test_the_summary_tells_the_saving():
    result = lapbtw.solve(PATH, initial=list("bacde"))
    assert (result.initial_cost, result.to_dict()["initial_cost"], result.cost) == (11, 11, 9)
    assert "initial cost 11\nsaving       2 (18.2%)\nmoved        2 of 5 vertices\n" in str(result)


def test_a_vertex_that_keeps_its_place_may_shift():
    result = lapbtw.solve(PATH, initial=list("cbade"), lengths=[0.1, 0.2, 0.3, 0.1, 0.1])
    assert "saving       0.3 (16.2%)\nmoved        2 of 5 vertices; 1 more only" in str(result)


def test_without_an_initial_order_there_is_no_saving():
    result = lapbtw.solve(PATH)
    assert result.initial_cost is result.to_dict()["initial_cost"] is None
    assert "saving" not in str(result)


@pytest.mark.parametrize("seed", range(10))
def test_of_two_mirror_images_the_one_with_fewer_moves_is_taken(seed):
    initial = random.Random(seed).sample("abcde", 5)
    result = lapbtw.solve(PATH, initial=initial, certificate=True)
    moves = [sum(map(str.__ne__, order, initial)) for order in (result.order, result.order[::-1])]
    assert moves[0] <= moves[1]
    assert result.initial_cost == lapbtw.cost(PATH, initial)
    assert lapbtw.verify(PATH, result.certificate).order == result.order


def test_the_mirror_image_must_obey_the_rules():
    result = lapbtw.solve(PATH, initial=list("edcab"), before=[("a", "b")])
    assert result.order == list("abcde")


def test_the_saving_is_stored():
    result = lapbtw.solve(PATH, initial=list("bacde"))
    for copy in (Result.from_json(result.to_json()), pickle.loads(pickle.dumps(result))):
        assert (copy, str(copy)) == (result, str(result))
    printed = Result.from_json(json.dumps(result.to_dict()))
    assert "saving       2" in str(printed)
    earlier = {key: value for key, value in result.to_dict().items() if key != "initial_cost"}
    assert Result.from_json(json.dumps(earlier)).initial_cost is None


def test_the_picture_has_the_initial_order_before_and_a_ruler():
    result = lapbtw.solve(PATH, initial=list("cbade"), lengths=[10, 20, 30, 10, 10])
    figure = lapbtw.plot(PATH, result)
    row, before = figure.axes[:2]
    assert before.get_title() == f"Before: cost {result.initial_cost}"
    assert [label.get_text() for label in before.get_yticklabels()] == list("cbade")
    assert np.ma.filled(before.images[0].get_array(), 0)[0].tolist() == [0, 2, 0, 1, 0]
    figure.draw_without_rendering()
    assert {0, 40, 80} <= set(row.child_axes[0].get_xticks())
