import numpy as np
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
    assert least_value(size, np.array(list(terms))) == rhs
