"""Union-find on whole arrays: each item is labelled with the least item of its class."""

from __future__ import annotations

import numpy as np

from .container import Integers


def merged(label: Integers, one: Integers, other: Integers) -> Integers:
    """Return the labels once each item of `one` shares a class with that of `other`.

    This overwrites `label`, which starts as ``arange``. Each round points every class at the least
    one that it meets, so two rounds at least halve the classes that have yet to merge.
    """
    while (differing := np.flatnonzero(label[one] != label[other])).size:
        one, other = label[one[differing]], label[other[differing]]
        np.minimum.at(label, np.maximum(one, other), np.minimum(one, other))
        while ((jumped := label[label]) != label).any():
            label = jumped
    return label
