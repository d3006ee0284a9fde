"""Permutations of the vertices that map a node's orders to orders of that node, at equal cost."""

from __future__ import annotations

from typing import Any

import numpy as np

from .container import Integers, integers, require
from .part import Part

MAX_IMAGES = 2**22


class Symmetries:
    """The group that the listed permutations generate. Checks each of them."""

    def __init__(self, part: Part, listed: Any, zeros: Integers) -> None:
        self._part = part
        self._maps = list(integers(listed, "images of a symmetry", part.n).reshape(-1, part.n))
        self._edge_maps = [part.edge_between[tuple(image[part.edges.T])] for image in self._maps]
        for image, edge_image in zip(self._maps, self._edge_maps, strict=True):
            require(len(np.unique(image)) == part.n, "a symmetry is not a permutation")
            keeps_edges = (edge_image >= 0).all() and (part.costs[edge_image] == part.costs).all()
            require(keeps_edges, "a symmetry does not keep the edges and their weights")
            require((part.lengths[image] == part.lengths).all(), "a symmetry changes a length")
            require(
                np.isin(self._mapped(image, zeros), zeros).all(),
                "a symmetry does not keep its node",
            )

    def orbit(self, keys: Integers) -> Integers:
        """Return all images of the statements with these keys."""
        new = keys
        while len(new) and self._maps:
            require(
                len(keys) + len(new) * len(self._maps) <= MAX_IMAGES, "a split has too many images"
            )
            new = np.setdiff1d([self._mapped(image, new) for image in self._maps], keys)
            keys = np.union1d(keys, new)
        return keys

    def variable_orbits(self) -> Integers:
        """Label the variables, so that two have one label only if a symmetry links them."""
        m, label = self._part.m, np.arange(self._part.n * self._part.m)
        for image, edge_image in zip(self._maps, self._edge_maps, strict=True):
            target = (image[:, None] * m + edge_image).ravel()
            # Union-find on all variables at once: point each label at the least that it meets.
            while (differing := np.flatnonzero(label != label[target])).size:
                ours, theirs = label[differing], label[target[differing]]
                np.minimum.at(label, np.maximum(ours, theirs), np.minimum(ours, theirs))
                while ((jumped := label[label]) != label).any():
                    label = jumped
        return label

    def _mapped(self, image: Integers, keys: Integers) -> Integers:
        return self._part.key(*(image[vertices] for vertices in self._part.triples(keys)))
