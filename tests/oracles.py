"""Exact answers and random graphs for the tests. Shares no code with the solver."""

import dataclasses
import itertools
import random
from fractions import Fraction

import numpy as np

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


LENGTHS = {
    "two": lambda rng: rng.randint(1, 2),
    "small": lambda rng: rng.randint(1, 12),
    "wide": lambda rng: rng.randint(1, 9) * 10 ** rng.randint(0, 5),
    "decimal": lambda rng: rng.randint(1, 999) / 100,
    "equal": lambda rng: 3,
}


def with_random_lengths(graph, seed, lengths="small"):
    rng, draw = random.Random(f"{seed} lengths"), LENGTHS.get(lengths, lengths)
    return dataclasses.replace(graph, lengths=np.array([draw(rng) for _ in range(graph.n)]))


def complete_graph(weights, lengths):
    """The graph with these weights, which may be 0, on all pairs u < v in turn."""
    n, edges = (
        len(lengths),
        np.array(list(itertools.combinations(range(len(lengths)), 2)), np.uint32),
    )
    return lapbtw.Graph(
        range(n), edges, np.array(weights), weighted=True, lengths=np.array(lengths)
    )


def exact_edges(graph):
    weights = (Fraction(repr(weight)) for weight in graph.weights.tolist())
    weights = (int(weight) if weight.denominator == 1 else weight for weight in weights)
    return [(u, v, weight) for (u, v), weight in zip(graph.edges.tolist(), weights, strict=True)]


def exact_lengths(graph):
    if graph.lengths is None:
        return [1] * graph.n
    return [Fraction(repr(length)) for length in graph.lengths.tolist()]


def optimum(graph):
    """The least cost, exactly: each half of a vertex pays for the edges that cross its end."""
    edges, lengths = exact_edges(graph), exact_lengths(graph)
    cuts, twice = [0] * 2**graph.n, [0] * 2**graph.n
    for prefix in range(1, len(cuts)):
        cut = cuts[prefix] = sum(w for u, v, w in edges if (prefix >> u ^ prefix >> v) & 1)
        steps = ((v, prefix ^ 1 << v) for v in range(graph.n) if prefix >> v & 1)
        twice[prefix] = min(twice[rest] + lengths[v] * (cuts[rest] + cut) for v, rest in steps)
    best = Fraction(twice[-1], 2)
    return int(best) if best.denominator == 1 else best


def exact_cost(graph, permutation):
    lengths, centre, end = exact_lengths(graph), {}, 0
    for v in permutation:
        centre[v], end = 2 * end + lengths[v], end + lengths[v]
    return Fraction(sum(w * abs(centre[u] - centre[v]) for u, v, w in exact_edges(graph)), 2)


def brute_force(graph):
    return min(exact_cost(graph, order) for order in itertools.permutations(range(graph.n)))


def grid(rows, columns):
    across = [((r, c), (r, c + 1)) for r in range(rows) for c in range(columns - 1)]
    down = [((r, c), (r + 1, c)) for r in range(rows - 1) for c in range(columns)]
    return lapbtw.Graph.from_edges(across + down)


def hard_graph(seed=0, n=60):
    """A random graph whose gap stays open for seconds, which is longer than tests wait."""
    return random_graph(seed, (n, n), density=0.3)


def assert_consistent(graph, result):
    assert sorted(result.permutation.tolist()) == list(range(graph.n))
    assert result.order == [graph.labels[index] for index in result.permutation]
    assert result.cost == lapbtw.cost(graph, result.order)
    assert result.lower_bound <= result.cost


def random_rules(n, seed, count=3):
    """Keyword arguments for `solve`, on the labels 0..n. They often clash."""
    rng, rules = random.Random(f"{seed} rules"), {"pin": {}, "before": [], "together": []}
    for kind in rng.choices(list(rules), k=rng.randint(1, count)):
        if kind == "pin":
            rules["pin"][rng.randrange(n)] = rng.randint(1, n)
        else:
            rules[kind].append(rng.sample(range(n), 2 if kind == "before" else rng.randint(2, 3)))
    return rules


def obeys(order, pin=(), before=(), together=()):
    place = {v: at for at, v in enumerate(order, 1)}
    spans = [sorted(place[v] for v in group) for group in together]
    return (
        all(place[v] == pin[v] for v in pin)
        and all(place[u] < place[v] for u, v in before)
        and all(span[-1] - span[0] == len(span) - 1 for span in spans)
    )


def ruled_optimum(graph, rules):
    """The least cost of all orders that obey the rules; None if there is none."""
    allowed = (order for order in itertools.permutations(range(graph.n)) if obeys(order, **rules))
    return min((exact_cost(graph, order) for order in allowed), default=None)
