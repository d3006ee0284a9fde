"""From the numbers of a table to its `Seriation`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.dataset.dataset import Dataset
from lapbtw.inputs.table.cells import is_blank
from lapbtw.problem.rules import Rules
from lapbtw.result import Result
from lapbtw.seriation import dendrogram
from lapbtw.seriation.axes import Axis, AxisSolver
from lapbtw.seriation.kinds import KINDS, Kind, keyword, with_kind
from lapbtw.seriation.orientation import leanings
from lapbtw.seriation.proximity import Features, of_square
from lapbtw.seriation.result import Heatmap, Seriation

AXES = ("rows", "columns", "both")

Reorder: TypeAlias = Callable[[NDArray[np.intp], NDArray[np.intp]], Any]
"""Returns the data as given, with the rows and the columns at these indices."""

RuleReader: TypeAlias = Callable[[Sequence[Hashable]], Rules]
"""Returns the caller's placement rules, given the labels of the rows."""

_SCALE_LABELS = {"distances": "distance", "similarities": "similarity", "features": "value"}


@dataclass(frozen=True)
class Choices:
    """The arguments of `seriate` that say what is to be ordered, checked."""

    kind: str | None
    metric: str | None
    standardize: bool
    axis: str
    dendrogram: Any

    def __post_init__(self) -> None:
        if self.kind is not None and self.kind not in KINDS:
            raise InputError(f"the kind must be one of {', '.join(KINDS)}, not {quote(self.kind)}")
        if self.axis not in AXES:
            raise InputError(f"the axis must be one of {', '.join(AXES)}, not {quote(self.axis)}")
        if not isinstance(self.metric, str | None):
            raise InputError(f"the metric must be a name, not {quote(self.metric)}")
        dendrogram.for_axes(self.dendrogram)


@dataclass(frozen=True, eq=False)
class Task:
    """A table that is ready to be solved. None stands for an axis without a solve of its own."""

    dataset: Dataset
    heatmap: Heatmap
    features: Features | None
    rows: Axis | None
    columns: Axis | None
    notes: list[str]

    @staticmethod
    def of(dataset: Dataset, choices: Choices, read_rules: RuleReader) -> Task:
        """Settle the kind, and compute distances and dendrograms, or raise `InputError`."""
        dataset.refuse(np.isinf(dataset.values), "the value is infinite")
        has_options = choices.metric is not None or choices.standardize
        dataset = with_kind(dataset, choices.kind, has_feature_options=has_options)
        make = _feature_task if dataset.kind == "features" else _square_task
        return make(dataset, choices, read_rules)

    def solve(self, solver: AxisSolver, reorder: Reorder) -> Seriation:
        """Solve each axis, and reorder the data."""
        if not solver.seconds_left():
            self.notes.append(
                "reading and distances used up the time limit, and left none to search"
            )
        rows, columns = self._results(solver)
        notes = tuple(map(str, self.notes))
        rows, columns = (result and replace(result, notes=notes) for result in (rows, columns))
        row_linkage, column_linkage = _turned(self.rows, rows), _turned(self.columns, columns)
        if self.features is None:
            columns, column_linkage = rows, row_linkage
        dataset = self.dataset
        row_order, column_order = np.arange(dataset.table.height), np.arange(dataset.table.width)
        if rows:
            row_order[: rows.n] = rows.permutation
        if columns:
            column_order[np.sort(dataset.columns)] = dataset.columns[columns.permutation]
        table, metric = reorder(row_order, column_order), self.features and self.features.metric
        kind = cast(Kind, dataset.kind)
        return Seriation(
            rows,
            columns,
            table,
            row_linkage,
            column_linkage,
            kind,
            metric or None,
            notes,
            self.heatmap,
        )

    def _results(self, solver: AxisSolver) -> tuple[Result | None, Result | None]:
        """Turn the last axis to be solved along the band, and any other as it was given."""
        height, width = self.dataset.values.shape
        values = self.features.values if self.features else None
        rows = columns = None
        if self.rows:
            scores = np.arange(height, dtype=np.float64)
            if values is not None and not self.columns:
                scores = leanings(values, np.arange(width))
            share = solver.row_share(height, width) if self.columns else 1
            rows = solver.solve(self.rows, scores, share)
        if self.columns and values is not None:
            across = rows.permutation if rows else np.arange(height)
            columns = solver.solve(self.columns, leanings(values.T, across))
        return rows, columns


def _square_task(dataset: Dataset, choices: Choices, read_rules: RuleReader) -> Task:
    notes, n = list(dataset.table.notes), len(dataset.values)
    if choices.axis != "both":
        notes.append(f"{keyword('axis')} is ignored: rows and columns are the same items")
    shown = dataset.row_labels or dataset.column_labels or range(n)
    labels = _distinct(shown, "rows", notes)
    tree, column_tree = dendrogram.for_axes(choices.dendrogram)
    if column_tree is not None and not np.array_equal(tree, column_tree):
        raise InputError(f"{dataset.kind} have one order, so they take one dendrogram")
    rows = Axis.of("rows", labels, of_square(dataset, notes), tree, read_rules(labels))
    scale_label = _SCALE_LABELS[str(dataset.kind)]
    heatmap = Heatmap(dataset.values, shown, dataset.column_labels or shown, scale_label)
    return Task(dataset, heatmap, None, rows, None, notes)


def _feature_task(dataset: Dataset, choices: Choices, read_rules: RuleReader) -> Task:
    notes, height = list(dataset.table.notes), len(dataset.values)
    features = Features.of(dataset, choices.metric, choices.standardize, notes)
    shown = dataset.row_labels or range(height), dataset.column_labels or dataset.columns.tolist()
    axes: list[Axis | None] = []
    trees = dendrogram.for_axes(choices.dendrogram)
    for name, names, tree in zip(("rows", "columns"), shown, trees, strict=True):
        labels = _distinct(names, name, notes)
        rules = read_rules(labels) if name == "rows" else Rules()
        if choices.axis in (name, "both"):
            axes.append(Axis.of(name, labels, features.proximity(name, notes), tree, rules))
        elif rules or not isinstance(tree, str | None):
            given = "placement rules are" if rules else "a linkage matrix is"
            cause = f"{keyword('axis', choices.axis)} leaves alone"
            raise InputError(f"{given} given for the {name}, which {cause}")
        else:
            axes.append(None)
    values = np.where(np.isnan(dataset.values), np.nan, features.values)
    scale_label = "standard deviations" if choices.standardize else _SCALE_LABELS["features"]
    return Task(dataset, Heatmap(values, *shown, scale_label), features, axes[0], axes[1], notes)


def _distinct(labels: Sequence[Hashable], axis: str, notes: list[str]) -> Sequence[Hashable]:
    """Return `labels` if they tell the items apart, and else the items' indices, with a note."""
    if len(set(labels)) == len(labels) and not any(map(is_blank, labels)):
        return labels
    notes.append(f"labels of the {axis} repeat or are missing, so the order numbers them from 0")
    return range(len(labels))


def _turned(axis: Axis | None, result: Result | None) -> dendrogram.Linkage | None:
    if axis is None or axis.tree is None or result is None:
        return None
    return dendrogram.turned(axis.tree, result.permutation)
