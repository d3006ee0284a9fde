"""Whether a table holds distances, similarities or features."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, worded
from lapbtw.inputs.dataset.dataset import Dataset
from lapbtw.inputs.table.alignment import key_of
from lapbtw.problem.notes import Note

Kind: TypeAlias = Literal["distances", "similarities", "features"]

KINDS = get_args(Kind)

ROUND_OFF = 1e-6
"""Values that differ by less than this share of the largest count as equal. It covers float32."""

_PEAK_SHARE = 0.75
"""The share of the rows of an unsymmetric matrix that must peak on the diagonal, as those of a
confusion matrix do, for it to be taken as similarities."""


def keyword(name: str, value: str | None = None) -> str:
    """Return an argument of `seriate` as the caller would type it."""
    if value is None:
        return worded(command=f"--{name}", python=name)
    return worded(command=f"--{name} {value}", python=f"{name}={value!r}")


def with_kind(dataset: Dataset, kind: str | None, *, has_feature_options: bool) -> Dataset:
    """Return the dataset with its kind, and a note if that was told from the numbers.

    The columns of a square kind come back in the order of the rows.
    """
    if kind == "features" and dataset.kind == "distances" and not dataset.row_labels:
        raise InputError("a vector holds the distances of pairs; give features as a table")
    kind = kind or dataset.kind
    if kind is None:
        kind, note = ("features", "") if has_feature_options else _guessed(_aligned(dataset))
        dataset = dataset.noting(note or "read as features, with a row for each item")
    if kind == "features":
        return replace(dataset, kind=kind)
    if has_feature_options:
        options = f"{keyword('metric')} and {keyword('standardize')}"
        raise InputError(f"{options} are for features, but these are {kind}")
    height, width = dataset.values.shape
    if height != width:
        cause = f"{kind} need a square matrix, but the numbers fill {height:,} by {width:,} cells"
        raise InputError(f"{cause}; with a row for each item, give {keyword('kind', 'features')}")
    if _shares_labels(dataset) is False:
        note = "the rows and the columns have different labels, and are paired by position"
        dataset = dataset.noting(Note.warning(note))
    return replace(_aligned(dataset), kind=kind)


def tolerance(values: NDArray[np.float64]) -> float:
    """Return the difference between two of `values` that may be only round-off."""
    return ROUND_OFF * float(np.nanmax(np.abs(values), initial=0))


def is_binary(values: NDArray[np.float64]) -> bool:
    """Tell whether all values that are not missing are 0 or 1."""
    return bool(((values == 0) | (values == 1) | np.isnan(values)).all())


def _keys(dataset: Dataset) -> tuple[list[str], list[str]]:
    """Return the labels of rows and columns, simplified if they do not match as they are."""
    rows, columns = list(map(str, dataset.row_labels)), list(map(str, dataset.column_labels))
    if set(rows) == set(columns):
        return rows, columns
    return list(map(key_of, rows)), list(map(key_of, columns))


def _shares_labels(dataset: Dataset) -> bool | None:
    """Tell whether rows and columns have the same labels. None if either side has none."""
    rows, columns = _keys(dataset)
    return sorted(rows) == sorted(columns) if rows and columns else None


def _aligned(dataset: Dataset) -> Dataset:
    rows, columns = _keys(dataset)
    if rows == columns or not _shares_labels(dataset) or len(set(rows)) < len(rows):
        return dataset
    place = {key: at for at, key in enumerate(columns)}
    order = [place[key] for key in rows]
    return replace(dataset, values=dataset.values[:, order], columns=dataset.columns[order])


def _guessed(dataset: Dataset) -> tuple[str, str]:
    """Return the kind that the shape and the diagonal suggest, and a note that says why."""
    values = dataset.values
    if values.shape[0] != values.shape[1] or len(values) < 2:
        return "features", ""
    slack, diagonal = tolerance(values), values.diagonal()
    is_paired = ~np.isnan(values + values.T) & ~np.eye(len(values), dtype=np.bool_)
    is_symmetric = not (np.abs(values - values.T) > slack).any()
    others = np.where(np.eye(len(values), dtype=np.bool_), np.nan, values)
    is_hollow = not (np.abs(diagonal) > slack).any()
    peaks = diagonal > np.nanmax(others, axis=1, initial=-np.inf)
    shares_labels = _shares_labels(dataset)
    if shares_labels is False and not is_paired.any() and not is_hollow and peaks.mean() < 1:
        cause = "the numbers form a triangle, but its rows and columns have different labels"
        raise InputError(f"{cause}; give each item a row and a column")
    if not (is_symmetric or shares_labels):
        is_square_kind = shares_labels is None and (
            peaks.mean() >= _PEAK_SHARE or (is_hollow and not is_binary(values))
        )
        if not is_square_kind:
            reason = "since the table is square but not symmetric"
            return "features", _told("features", reason, "similarities")
    if is_hollow:
        return _guessed_hollow(others, slack, is_blank=bool(np.isnan(diagonal).all()))
    return "similarities", _told("similarities", "since the diagonal is not 0", "features")


def _guessed_hollow(
    others: NDArray[np.float64], slack: float, *, is_blank: bool
) -> tuple[str, str]:
    """Return the kind of a square with nothing on its diagonal, given the `others` cells."""
    if (others < -slack).any():
        return "similarities", _told("similarities", "since some values are negative", "features")
    if is_binary(others) or (others == 0).sum() > (others > 0).sum():
        reason = "since the matrix looks like the links of a network"
        return "similarities", Note.warning(_told("similarities", reason, "distances"))
    note = _told("distances", f"since the diagonal is {'blank' if is_blank else 0}", "similarities")
    return "distances", Note.warning(note) if is_blank else note


def _told(kind: str, reason: str, other: str) -> str:
    return f"read as {kind}, {reason}; if not, give a kind, such as {keyword('kind', other)}"
