"""Exact answers and random graphs for the tests. Shares no code with the solver."""

import itertools
import random
from fractions import Fraction

import lapbtw

WEIGHTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 9),
    "zeros": lambda rng: rng.choice([0, 0, 1, 5]),
    "wide": lambda rng: rng.randint(1, 9) * 10 ** rng.randint(0, 7),
    "decimal": lambda rng: rng.randint(1, 999) / 100,
}


def random_graph(seed, sizes=(2, 10), weights="unit", density=None):
    """A seeded graph; the sparse ones are often disconnected."""
    rng = random.Random(f"{seed} {weights}")
    n = rng.randint(*sizes)
    density = density or rng.uniform(0.15, 0.9)
    pairs = [pair for pair in itertools.combinations(range(n), 2) if rng.random() < density]
    draw = WEIGHTS.get(weights, weights)
    return lapbtw.Graph.from_edges([(u, v, draw(rng)) for u, v in pairs], labels=range(n))


def exact_edges(graph):
    weights = (Fraction(repr(weight)) for weight in graph.weights.tolist())
    weights = (int(weight) if weight.denominator == 1 else weight for weight in weights)
    return [(u, v, weight) for (u, v), weight in zip(graph.edges.tolist(), weights, strict=True)]


def optimum(graph):
    """The least cost, exactly: each prefix of an order pays for the edges that leave it."""
    edges = exact_edges(graph)
    best = [0] * 2**graph.n
    for prefix in range(1, len(best)):
        cut = sum(weight for u, v, weight in edges if (prefix >> u ^ prefix >> v) & 1)
        best[prefix] = cut + min(best[prefix ^ 1 << v] for v in range(graph.n) if prefix >> v & 1)
    return best[-1]


def brute_force(graph):
    edges = exact_edges(graph)
    return min(
        sum(weight * abs(position[u] - position[v]) for u, v, weight in edges)
        for position in itertools.permutations(range(graph.n))
    )


def grid(rows, columns):
    across = [((r, c), (r, c + 1)) for r in range(rows) for c in range(columns - 1)]
    down = [((r, c), (r + 1, c)) for r in range(rows - 1) for c in range(columns)]
    return lapbtw.Graph.from_edges(across + down)


def hard_graph(seed=0, n=60):
    """A random graph whose gap stays open for far longer than any test runs."""
    return random_graph(seed, (n, n), density=0.3)


def assert_consistent(graph, result):
    assert sorted(result.permutation.tolist()) == list(range(graph.n))
    assert result.order == [graph.labels[index] for index in result.permutation]
    assert result.cost == lapbtw.cost(graph, result.order)
    assert result.lower_bound <= result.cost
