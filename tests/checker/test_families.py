import itertools
import random

import pytest

from lapbtw.checker.families import FAMILIES
from lapbtw.checker.subsets import least_value

CASES = [
    ({"family": "triangle"}, 3),
    *(({"family": "star"}, size) for size in range(3, 12)),
    *(({"family": "double-star"}, size) for size in range(3, 12, 2)),
    *(
        ({"family": "biclique", "hubs": p}, size)
        for p in range(1, 6)
        for size in range(max(3, 2 * p), 12)
    ),
    ({"family": "cycle", "marked": [True, False]}, 3),
    ({"family": "cycle", "marked": [True, True, False, True]}, 5),
    ({"family": "cycle", "marked": [True] * 5}, 6),
]


@pytest.mark.parametrize(("group", "size"), CASES)
def test_each_formula_gives_the_least_value(group, size):
    terms, rhs = FAMILIES[group["family"]](group, size)
    assert least_value([1] * size, list(terms)) == rhs


def test_listed_rows_match_brute_force():
    for seed in range(40):
        rng = random.Random(seed)
        classes = [rng.randint(1, 2) for _ in range(3)]
        kinds = [[*rng.sample(range(3), 2), rng.randint(0, 9)] for _ in range(8)]
        group = {"classes": classes, "terms": [[i, rng.randrange(3), k, a] for i, k, a in kinds]}
        terms, rhs = FAMILIES["listed"](group, sum(classes))
        terms = list(terms)
        assert rhs == min(
            sum(a for i, j, k, a in terms if (at[i] < at[j]) != (at[k] < at[j]))
            for at in itertools.permutations(range(sum(classes)))
        )
