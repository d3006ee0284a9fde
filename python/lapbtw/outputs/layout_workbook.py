"""A result as a workbook: a summary, the layout, and the flows by their share of the cost."""

from __future__ import annotations

import os
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from lapbtw.outputs.workbook import Share, Worksheet, write_workbook
from lapbtw.problem.graph import Graph
from lapbtw.problem.rules import Rules
from lapbtw.result import Result

SHEETS = ("Summary", "Layout", "Flows")

MAX_FLOWS = 10_000
"""The most edges that get a row. A dense graph has more than a sheet holds or anyone reads."""

Row = list[object]


def write_layout_workbook(
    path: str | os.PathLike[str], graph: Graph, rules: Rules, result: Result
) -> None:
    """Save the `result` of solving `graph` under `rules`. `read_order` reads the layout back."""
    sheets = (_summary(graph, rules, result), _layout(graph, result), _flows(graph, result))
    write_workbook(path, dict(zip(SHEETS, sheets, strict=True)))


def _summary(graph: Graph, rules: Rules, result: Result) -> Worksheet:
    rows: list[Row] = [["status", result.status.value], ["cost", result.cost]]
    if saving := result._saving:
        rows += [["initial cost", result.initial_cost], ["saving", saving.amount]]
        if saving.share is not None:
            rows.append(["share saved", Share(saving.share)])
        rows.append(["vertices moved", saving.moved])
        if saving.shifted:
            rows.append(["vertices only shifted", saving.shifted])
    rows += [
        ["lower bound", result.lower_bound],
        ["gap", Share(result.gap)],
        ["vertices", graph.n],
        ["edges", graph.m],
    ]
    if graph.lengths is not None:
        rows.append(["total length", _rounded(graph.lengths.sum(dtype=np.float64))])
    if rules:
        rows.append(["rules", ", ".join(rules.counts())])
    if graph.m > MAX_FLOWS:
        rows.append(["flows listed", f"the {MAX_FLOWS:,} that cost most"])
    rows += (["note", note] for note in result.notes)
    return Worksheet(rows, has_header=False, is_flush_left=True)


def _layout(graph: Graph, result: Result) -> Worksheet:
    columns: dict[str, list[object]] = {
        "position": list(range(1, graph.n + 1)),
        "vertex": list(map(_label, result.order)),
    }
    if graph.lengths is not None:
        columns["length"] = graph.lengths[result.permutation].tolist()
    columns["centre"] = result.positions.tolist()
    if (initial := result._initial) is not None:
        columns["initial position"] = (initial.places + 1).tolist()
        columns["initial centre"] = initial.centres.tolist()
        columns["moved by"] = _all_rounded(result.positions - initial.centres)
    return _sheet(columns)


def _flows(graph: Graph, result: Result) -> Worksheet:
    """List the edges, the dearest first, each with its left end first."""
    ends = np.sort(np.argsort(result.permutation)[graph.edges], axis=1)
    weights = graph.weights.astype(np.float64)
    costs = weights * _distances(result.positions, ends)
    total = float(np.abs(costs).sum()) or 1
    dearest = np.argsort(-np.abs(costs), kind="stable")[:MAX_FLOWS]
    ends, weights, costs = ends[dearest], weights[dearest], costs[dearest]
    columns: dict[str, list[object]] = {
        "from": [_label(result.order[place]) for place in ends[:, 0].tolist()],
        "to": [_label(result.order[place]) for place in ends[:, 1].tolist()],
        "weight": graph.weights[dearest].tolist(),
        "distance": _all_rounded(_distances(result.positions, ends)),
        "cost": _all_rounded(costs),
        "share": [Share(cost / total) for cost in costs.tolist()],
    }
    if (initial := result._initial) is not None:
        distances = _distances(initial.centres, ends)
        columns["initial distance"] = _all_rounded(distances)
        columns["initial cost"] = _all_rounded(weights * distances)
        change = _all_rounded(distances), columns["distance"]
        columns["saving"] = _all_rounded(weights * np.subtract(*np.array(change, dtype=np.float64)))
    return _sheet(columns)


def _distances(centres: NDArray[np.float64], ends: NDArray[np.intp]) -> NDArray[np.float64]:
    return np.asarray(np.abs(centres[ends[:, 1]] - centres[ends[:, 0]]))


def _sheet(columns: dict[str, list[object]]) -> Worksheet:
    return Worksheet([list(columns), *zip(*columns.values(), strict=True)])


def _label(label: Hashable) -> object:
    """Return a label as text, unless it is an integer that a spreadsheet shows in full."""
    return label if type(label) is int and abs(label) < 10**11 else str(label)


def _rounded(value: float) -> float:
    """Return `value` to twelve digits, without the noise of binary arithmetic on decimals."""
    return float(f"{value:.12g}")


def _all_rounded(values: NDArray[np.float64]) -> list[object]:
    return [value if value % 0.25 == 0 else _rounded(value) for value in values.tolist()]
