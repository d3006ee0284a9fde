"""Permutations of the vertices that map a node's orders to orders of that node, at equal cost."""

from __future__ import annotations

from typing import Any

import numpy as np

from .classes import merged
from .container import Integers, integers, require
from .effort import Effort
from .part import Part

MAX_IMAGES = 2**16
"""The most statements in the orbit of a split. The solver stops at half as many."""

STEPS_PER_IMAGE = 16
"""An image of one statement is computed in Python, which is this much slower than in an array."""


class Symmetries:
    """The group that the listed permutations generate. Checks each of them."""

    def __init__(self, part: Part, listed: Any, zeros: Integers, effort: Effort) -> None:
        self._part, self._effort = part, effort
        maps = integers(listed, "images of a symmetry", part.n).reshape(-1, part.n)
        maps = maps[(maps != np.arange(part.n)).any(axis=1)] if len(maps) else maps
        self._maps = list({image.tobytes(): image for image in maps}.values())
        if not self._maps:
            return
        effort.spend(len(self._maps) * (part.m + len(zeros)))
        zeros = np.unique(zeros)
        triples = np.array(part.triples(zeros))
        for image in self._maps:
            require(len(np.unique(image)) == part.n, "a symmetry is not a permutation")
            edge_image = self._on_edges(image)
            keeps_edges = (edge_image >= 0).all() and (part.costs[edge_image] == part.costs).all()
            require(keeps_edges, "a symmetry does not keep the edges and their weights")
            require((part.lengths[image] == part.lengths).all(), "a symmetry changes a length")
            keeps_zeros = (np.sort(part.key(*image[triples])) == zeros).all()
            require(keeps_zeros, "a symmetry does not keep its node")

    def orbit(self, i: int, j: int, k: int) -> Integers:
        """Return the keys of all images of the statement that j lies between i and k."""
        maps = [image.tolist() for image in self._maps]
        waiting = [(min(i, k), j, max(i, k))]
        found = set(waiting)
        while waiting:
            self._effort.spend(STEPS_PER_IMAGE * len(maps))
            i, j, k = waiting.pop()
            for image in maps:
                a, middle, b = image[i], image[j], image[k]
                if (triple := (a, middle, b) if a < b else (b, middle, a)) not in found:
                    found.add(triple)
                    waiting.append(triple)
            require(len(found) <= MAX_IMAGES, "a split has too many images")
        return self._part.key(*np.array(list(found), dtype=np.int64).T)

    def variable_orbits(self) -> Integers:
        """Label the variables, so that two have one label only if a symmetry links them."""
        n, m = self._part.n, self._part.m
        self._effort.spend((1 + len(self._maps)) * n * m)
        label = np.arange(n * m)
        for image in self._maps:
            target = (image[:, None] * m + self._on_edges(image)).ravel()
            moved = np.flatnonzero(label != label[target])
            label = merged(label, moved, target[moved])
        return label

    def _on_edges(self, image: Integers) -> Integers:
        """Return the number of each edge's image, or -1 where that is not an edge."""
        tails, heads = image[self._part.edges.T]
        return np.asarray(self._part.edge_between[tails, heads])
