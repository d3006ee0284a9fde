"""A whole engine and its method, written by the recipe "Add an engine" in docs/architecture.md.

A region is the orders that start with a prefix of vertices. Its bound is the weight of the edges
that cross the cuts within that prefix. All vertices must have length 1.
"""

import json
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lapbtw.engines.protocol import Branching, Codec, StoredProof
from lapbtw.tree.local import LocalTree


class Tally(NamedTuple):
    """The iterate: how many of the prefix's cuts have been added up, and their weight."""

    cuts: int = 0
    weight: int = 0

    @property
    def memory(self):
        return 100


def as_json(numbers):
    return json.dumps(numbers).encode()


@dataclass(frozen=True)
class PrefixConfig:
    name = "prefix"
    region_codec = Codec(as_json, lambda data: tuple(json.loads(data)))
    iterate_codec = Codec(as_json, lambda data: Tally(*json.loads(data)))

    def root_region(self, problem):
        return ()

    def round_work(self, size):
        return size.m

    def memory(self, size, *, branching=False):
        return 100 * size.m

    def create(self, problem, pool):
        return PrefixEngine(problem.core)


class PrefixEngine:
    rows, is_tailing_off = 0, True

    def __init__(self, graph):
        self.n, self.edges, self.weights = graph.n, graph.edges(), graph.weights()

    @property
    def bound(self):
        return self.tally.weight

    estimate = bound

    @property
    def proof(self):
        return StoredProof({"kind": "prefix", "cuts": self.tally.cuts})

    def enter(self, region, warm_start):
        self.prefix, self.tally = region, warm_start or Tally()
        self.rest = [v for v in range(self.n) if v not in region]

    def set_incumbent(self, order, cost):
        pass

    def step(self, work, cutoff):
        if not self.is_stalled(cutoff):
            cuts = self.tally.cuts + 1
            is_crossing = np.isin(self.edges, self.prefix[:cuts]).sum(axis=1) == 1
            self.tally = Tally(cuts, self.tally.weight + int(self.weights[is_crossing].sum()))
        return 1

    def is_stalled(self, cutoff):
        return self.tally.cuts == len(self.prefix)

    def suggest_order(self):
        return np.array([*self.prefix, *self.rest], dtype=np.uint32)

    def integral_order(self):
        return None if self.rest else self.suggest_order()

    def warm_start(self):
        return self.tally

    def branch(self, cutoff):
        return Branching([(*self.prefix, v) for v in self.rest], {"next": self.rest})


def steps(component):
    config = PrefixConfig()
    size = config.memory(component.problem, branching=True)
    yield from component.wait_for_memory(size)
    with component.context.memory.reserve(size), LocalTree(component, config) as tree:
        yield from tree.solve_root()
        if not component.is_closed:
            yield from tree.branch()
