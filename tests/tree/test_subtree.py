import pickle
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest
from oracles import optimum, random_graph

import lapbtw
from lapbtw.engines.linear import LinearConfig
from lapbtw.engines.protocol import Branching
from lapbtw.problem.problem import Problem
from lapbtw.tree.state import Node, TreeState
from lapbtw.tree.subtree import Budget, solve_subtree


@dataclass(frozen=True)
class NoIterate:
    memory = 0


class PrefixEngine:
    """A region is the orders that start with a prefix, and its bound is the prefix's cuts."""

    name, proof, rows, is_tailing_off = "prefix", None, 0, True

    def __init__(self, problem):
        self.graph = problem.graph

    @staticmethod
    def create(problem, _pool):
        return PrefixEngine(problem)

    def enter(self, region, _warm_start):
        self.prefix, self.bound, self.estimate = region, 0, 0
        self.rest = [v for v in range(self.graph.n) if v not in region]

    def set_incumbent(self, order, cost):
        pass

    def step(self, _work, _cutoff):
        ends = [self.prefix[:size] for size in range(len(self.prefix) + 1)]
        crossing = [np.isin(self.graph.edges, end).sum(axis=1) == 1 for end in ends]
        self.bound = self.estimate = int((crossing @ self.graph.weights).sum())
        return 1

    def is_stalled(self, _cutoff):
        return True

    def suggest_order(self):
        return np.array([*self.prefix, *self.rest], dtype=np.uint32)

    def integral_order(self):
        return None if self.rest else self.suggest_order()

    def warm_start(self):
        return NoIterate()

    def branch(self, _cutoff):
        return Branching([(*self.prefix, v) for v in self.rest], {})


@pytest.mark.parametrize("budget", [Budget(), Budget(nodes=20), Budget(work=20)])
def test_the_tree_runs_on_another_engine(budget, no_search):
    for seed in range(2):
        problem = Problem.of_core(Problem.of(random_graph(seed, (5, 5), "small", 0.8)).core)
        tree = TreeState.of(Node(PrefixEngine, (), 0), 10**6)
        while tree.open:
            assert tree.bound <= optimum(problem.graph)
            tree.graft(solve_subtree(problem, next(iter(tree.open.values())), tree.cutoff, budget))
        assert tree.bound == tree.cost == problem.cost(tree.order) == optimum(problem.graph)
        assert len(tree.closed) > 20


def star_in_mid_search():
    problem = Problem.of(lapbtw.Graph.from_edges((0, leaf, 10 + leaf) for leaf in range(1, 8)))
    root = Node(LinearConfig(["triangle"], certify=True), problem.root_region, 0)
    return problem, solve_subtree(problem, root, 10**6, Budget(nodes=3))


def test_the_same_arguments_give_the_same_subtree():
    def outline(tree):
        return tree.cutoff, {path: node.bound for path, node in (tree.open | tree.closed).items()}

    assert outline(star_in_mid_search()[1]) == outline(star_in_mid_search()[1])


FINISH = """
import pickle, sys
import numpy as np
from lapbtw.solver.certificate import write_certificate
from lapbtw.solver.dual_bound import Claim
from lapbtw.tree.subtree import solve_subtree

problem, tree = pickle.load(sys.stdin.buffer)
for node in list(tree.open.values()):
    tree.graft(solve_subtree(problem, node, tree.cutoff))
part = np.arange(problem.n), Claim(tree.bound, "betweenness", tree.evidence)
sys.stdout.buffer.write(write_certificate(problem, tree.order, tree.bound, [part]))
"""


def test_a_pickled_tree_is_finished_in_another_process():
    problem, tree = star_in_mid_search()
    assert tree.open
    assert tree.closed
    assert tree.bound < optimum(problem.graph)
    command = [sys.executable, "-c", FINISH]
    certificate = subprocess.check_output(command, input=pickle.dumps((problem, tree)))
    verified = lapbtw.verify(problem.graph, certificate)
    assert verified.lower_bound == verified.cost == optimum(problem.graph)
