import math
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lapbtw
from lapbtw.inputs.arguments import as_graph
from lapbtw.problem.lengths import centres

EDGES = [("saw", "drill", 5), ("drill", "paint", 2), ("saw", "paint", 1)]
WIDTHS = {"paint": 2, "saw": 4, "drill": 1}


def workshop():
    graph = nx.Graph()
    graph.add_weighted_edges_from(EDGES)
    nx.set_node_attributes(graph, WIDTHS, "length")
    return graph


@pytest.mark.parametrize(
    "lengths",
    [
        WIDTHS,
        pd.Series(WIDTHS),
        pd.Series(WIDTHS, dtype="Int64"),
        [4, 1, 2],
        (4.0, Decimal(1), Fraction(2)),
        np.array([4, 1, 2], dtype=np.uint8),
        "length",
    ],
)
def test_every_kind_gives_the_same_lengths(lengths):
    graph = pickle.loads(pickle.dumps(as_graph(workshop(), lengths)))
    assert (graph.lengths.tolist(), graph.lengths.dtype) == ([4, 1, 2], np.int64)
    assert not graph.lengths.flags.writeable


def test_an_attribute_is_not_used_unasked():
    assert as_graph(workshop()).lengths is None


def test_the_callers_array_stays_theirs():
    lengths = np.array([4, 1, 2])
    graph = as_graph(EDGES, lengths)
    lengths[0] = 9
    assert graph.lengths[0] == 4


def test_long_integers_and_decimals_stay_exact():
    assert as_graph(EDGES, [2**60 + 1, 1, 2]).lengths[0] == 2**60 + 1
    graph = as_graph(EDGES, [0.1, 0.2, Decimal("0.3")])
    assert centres(graph, np.arange(3)).tolist() == [0.05, 0.2, 0.45]
    assert centres(as_graph(EDGES, [2**62] * 3), np.arange(3))[2] == 5 * 2**61


@pytest.mark.parametrize(
    ("lengths", "cause"),
    [
        ({"saw": 1, "paint": 1}, "no length for 1 vertex, first 'drill'"),
        ({"saw": 1, "dril": 1, "paint": 1}, "'dril' is not a vertex; did you mean 'drill'"),
        (pd.Series([1, 2, 3], ["saw", "drill", "saw"]), "vertex 'saw' is repeated"),
        (pd.Series([1, None, 3], list(WIDTHS), dtype="Int64"), "vertex 'saw': the length is"),
        ([1, 0, 1], "vertex 'drill': the length is 0, and must be positive"),
        ([1, -2.5, 1], "vertex 'drill': the length is -2.5"),
        ([1, math.nan, 1], "vertex 'drill': the length is missing"),
        ([1, None, 1], "vertex 'drill': the length is missing"),
        ([1, math.inf, 1], "vertex 'drill': the length is infinite"),
        ([1, 10**400, 1], "vertex 'drill': the length is infinite"),
        ([1, True, 1], "vertex 'drill': the length is True, not a number"),
        (np.ones(3, dtype=bool), "vertex 'saw': the length is .*not a number"),
        ([1, "2", 1], "vertex 'drill': the length is '2', not a number"),
        ([1e308, 1, 1], "could overflow"),
        ([1, 2], "2 lengths for 3 vertices"),
        ({1, 2, 3}, "not this set"),
        (np.ones((3, 1)), "not this ndarray"),
        (3, "not this int"),
        ("width", "the attribute 'width' is missing on 3 vertices, first 'saw'"),
    ],
)
def test_bad_lengths_are_named(lengths, cause):
    with pytest.raises(lapbtw.InputError, match=cause):
        lapbtw.cost(workshop(), list(WIDTHS), lengths=lengths)


def test_only_networkx_has_attributes():
    with pytest.raises(lapbtw.InputError, match="only a NetworkX graph"):
        lapbtw.solve(EDGES, lengths="widths.csv")


def test_a_number_given_as_text_is_pointed_out():
    with pytest.raises(lapbtw.InputError, match=r"'7' is not a vertex; did you mean 7\?"):
        lapbtw.solve([(7, 8)], lengths={"7": 1, "8": 2})


def test_equal_lengths_count_as_given():
    assert lapbtw.solve(EDGES, lengths=[3, 3, 3]).cost == 3 * lapbtw.solve(EDGES).cost


def test_halves_survive_verify_and_json():
    result = lapbtw.solve(EDGES, lengths=WIDTHS, certificate=True)
    verified = lapbtw.verify(EDGES, result.certificate, lengths=WIDTHS)
    assert (verified.cost, verified.lower_bound, verified.optimal) == (19.5, 19.5, True)
    again = lapbtw.Result.from_json(result.to_json())
    assert again.positions.tolist() in ([2, 4.5, 6], [1, 2.5, 5])


def test_solve_many_applies_them_to_each_graph():
    good, bad = lapbtw.solve_many([workshop(), EDGES], lengths="length", return_errors=True)
    assert good.cost == 19.5
    assert isinstance(bad, lapbtw.InputError)
    with pytest.raises(lapbtw.InputError, match="not this generator"):
        lapbtw.solve_many([], lengths=(length for length in [1]))
