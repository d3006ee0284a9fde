import inspect

import typed_program

import lapbtw
from lapbtw.methods import METHODS
from lapbtw.parallel.many import Options
from lapbtw.solver import settings


def test_the_typed_program_runs():
    assert typed_program.layout() == ["saw", "drill", "paint"]
    assert typed_program.pinned() == ["paint", "drill", "saw"]
    assert typed_program.seriated() == [0, 2, 1]
    assert typed_program.costs() == [7]
    assert typed_program.configured("Heuristic".lower()).cost == 7


def test_the_types_list_every_method_and_every_keyword_of_solve_many():
    assert set(settings.METHODS) == set(METHODS)
    for_one_graph = {"graph", "initial", "checkpoint"}
    keywords = set(inspect.signature(lapbtw.solve).parameters) - for_one_graph
    assert set(Options.__annotations__) == keywords | {"ahead"}
