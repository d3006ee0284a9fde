"""A user's program that ``mypy --strict`` checks. Each ignored error is one that it must find."""

import threading
from pathlib import Path
from typing import assert_type

import lapbtw

EDGES = [("saw", "drill", 5), ("drill", "paint", 2)]


def report(state: lapbtw.Progress) -> None:
    assert state.lower_bound <= state.cost


def layout() -> list[str]:
    stop = threading.Event()
    result = lapbtw.solve(
        EDGES, method="dp", pin={"saw": "first"}, progress=report, stop=stop, certificate=True
    )
    assert result.certificate is not None
    verified = lapbtw.verify(EDGES, result.certificate, pin={"saw": "first"})
    assert ", ".join(verified.order) == ", ".join(result.order)
    assert lapbtw.solve(EDGES, initial=result.order).cost == lapbtw.cost(EDGES, result.order)
    return result.order


def pinned() -> list[str]:
    places = {"paint": 1, "saw": "last"}
    return lapbtw.solve(EDGES, pin=places).order


def seriated() -> list[int]:
    rows = lapbtw.seriate([[0, 9, 4], [9, 0, 5], [4, 5, 0]], stop=threading.Event()).rows
    assert rows is not None
    return rows.order


def names(path: Path) -> list[str]:
    return sorted(label.upper() for label in lapbtw.read(path).labels)


def costs() -> list[float]:
    for outcome in lapbtw.solve_many([EDGES], return_errors=True):
        assert_type(outcome, lapbtw.Result | lapbtw.InputError)
    return [result.cost for result in lapbtw.solve_many([EDGES], time_limit=5, method="heuristic")]


def configured(method: str) -> lapbtw.Result:
    return lapbtw.solve(EDGES, method=method)  # type: ignore[arg-type]


def mistakes() -> None:
    lapbtw.solve(EDGES, method="heuristc")  # type: ignore[arg-type]
    lapbtw.solve(EDGES, relaxation="simplx")  # type: ignore[arg-type]
    lapbtw.solve_many([EDGES], method="heuristc")  # type: ignore[call-overload]
    lapbtw.solve_many([EDGES], timelimit=5)  # type: ignore[call-overload]
