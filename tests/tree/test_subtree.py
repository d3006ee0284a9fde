import pickle
import subprocess
import sys

import pytest
from oracles import optimum, random_graph
from prefix_engine import PrefixConfig

import lapbtw
from lapbtw.engines.linear import LinearConfig
from lapbtw.problem.problem import Problem
from lapbtw.tree.state import Node, TreeState
from lapbtw.tree.subtree import Budget, solve_subtree


@pytest.mark.parametrize("budget", [Budget(), Budget(nodes=20), Budget(work=20)])
def test_the_tree_runs_on_another_engine(budget, no_search):
    for seed in range(2):
        problem = Problem.of_core(Problem.of(random_graph(seed, (5, 5), "small", 0.8)).core)
        tree = TreeState.of(Node(PrefixConfig(), (), 0), 10**6)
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
