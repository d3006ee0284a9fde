import itertools

import networkx as nx
import numpy as np
import pytest
from oracles import random_graph

import lapbtw
from lapbtw import betweenness
from lapbtw.cli.describe import describe


def all_points(graph):
    return np.array(
        [betweenness.vector(graph, order) for order in itertools.permutations(graph.labels)]
    )


def test_the_dimension_is_that_of_the_points():
    for shape in nx.graph_atlas_g()[3:209:7]:
        graph = lapbtw.Graph.from_edges(shape.edges, labels=shape.nodes)
        points = (
            all_points(graph).reshape(-1, graph.m * graph.n or 1).astype(float)
            if graph.m
            else np.zeros((1, 1))
        )
        assert np.linalg.matrix_rank(points - points[0]) == describe(graph)["dimension"]


def test_a_point_prices_its_order_and_gives_it_back():
    for seed in range(30):
        graph = random_graph(seed, (2, 30), "small")
        order = np.random.default_rng(seed).permutation(graph.n).tolist()
        point = betweenness.vector(graph, order)
        assert graph.weights @ (1 + point.sum(axis=1)) == lapbtw.cost(graph, order)
        assert np.array_equal(betweenness.vector(graph, betweenness.order(graph, point)), point)


def test_exactly_the_points_of_orders_are_accepted():
    graph = lapbtw.Graph.from_edges([(0, 1), (1, 2), (1, 3)])
    real = {point.tobytes() for point in all_points(graph)}
    for bits in itertools.product([False, True], repeat=12):
        point = np.reshape(bits, (3, 4))
        assert (betweenness.order(graph, point) is not None) == (point.tobytes() in real)


def test_a_point_of_the_wrong_shape_is_refused():
    with pytest.raises(lapbtw.InputError, match="shape"):
        betweenness.order([(0, 1)], [0, 0])
