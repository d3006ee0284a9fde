"""How near each pair of items is: from a square matrix, or from the items' features."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote, worded
from lapbtw.inputs.dataset.dataset import Dataset
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size
from lapbtw.problem.notes import Note
from lapbtw.seriation.kinds import is_binary, keyword, tolerance

_MAX_DECIMALS = 9
"""The most decimal places that weights are rounded to, to undo the round-off of a subtraction."""

_DOMINANT_SHARE = 0.9
"""The share of the variance above which one column is said to decide the distances."""

_SCALE_RATIO = 20
"""Scales are said to differ if a column's standard deviation is this many times the median one."""


class Proximity(NamedTuple):
    """A value for each pair of items, in the order of SciPy's `pdist`."""

    distances: NDArray[np.float64]
    """What a linkage is computed from."""
    weights: NDArray[np.float64]
    """How strongly each pair is pulled together. The least is 0."""

    @staticmethod
    def of_distances(distances: NDArray[np.float64]) -> Proximity:
        """Give a pair at the distance d the weight max d - d."""
        return Proximity(distances, _difference(distances.max(initial=0), distances))

    @staticmethod
    def of_similarities(similarities: NDArray[np.float64], peak: float) -> Proximity:
        """Give a pair of the similarity s the weight s - min s, and the distance `peak` - s."""
        least = similarities.min(initial=peak)
        return Proximity(peak - similarities, _difference(similarities, least))

    def graph(self, labels: Sequence[Hashable]) -> Graph:
        """Return the graph whose best arrangement is the best order of the items."""
        from scipy.spatial.distance import squareform

        return Graph.from_matrix(squareform(self.weights), weights=True, labels=labels)


def of_square(dataset: Dataset, notes: list[str]) -> Proximity:
    """Return the pairs of a matrix of distances or similarities, and add to `notes`."""
    from scipy.spatial.distance import squareform

    values = dataset.values.copy()
    check_size(len(values), len(values) * (len(values) - 1) // 2)
    np.fill_diagonal(values, 0)
    is_missing, slack = np.isnan(values), tolerance(values)
    if (
        len(values) > 2
        and (is_unknown := (is_missing & is_missing.T).sum(1) == len(values) - 1).any()
    ):
        which = _some(is_unknown, "item", dataset.row_name)
        raise InputError(
            f"all values are missing for {which}, as the correlations of a constant are; "
            "drop the row and the column"
        )
    dataset.refuse(is_missing & is_missing.T, "the value is missing, on both sides of the diagonal")
    if is_missing.any():
        values[is_missing] = values.T[is_missing]
        count, first = (
            counted(int(is_missing.sum()), "missing value"),
            dataset.first_cell(is_missing),
        )
        notes.append(f"{count} taken from across the diagonal, first at {first}")
    if dataset.kind == "distances":
        remedy = f"for signed values give {keyword('kind', 'similarities')}"
        dataset.refuse(values < -slack, f"the distance is negative; {remedy}")
    if values.any() and not (np.triu(values).any() and np.tril(values).any()) and len(values) > 2:
        values += values.T
        notes.append("one side of the diagonal is all 0, so the other side is taken for both")
    elif (is_unequal := np.abs(values - values.T) > slack).any():
        first = dataset.first_cell(is_unequal)
        notes.append(f"the matrix is not symmetric, first at {first}; its two sides are averaged")
    pairs = squareform(values / 2 + values.T / 2, checks=False)
    if dataset.kind == "distances":
        return Proximity.of_distances(np.maximum(pairs, 0))
    return Proximity.of_similarities(pairs, float(np.nanmax(dataset.values, initial=0)))


class Features(NamedTuple):
    """A table with a row for each item, ready for a metric."""

    dataset: Dataset
    values: NDArray[np.float64]
    """The numbers, standardized if that was asked for, and with none missing."""
    metric: str

    @staticmethod
    def of(dataset: Dataset, metric: str | None, standardize: bool, notes: list[str]) -> Features:
        """Fill in missing values, standardize if asked, choose a metric, and add to `notes`."""
        values = _filled(dataset, notes)
        if len(values) > 1 and (is_constant := np.ptp(values, axis=0) == 0).any():
            which = _some(is_constant, "constant column", dataset.column_name)
            notes.append(f"nothing tells the rows apart in {which}")
        if standardize:
            values = _standardized(values)
        if metric is None and is_binary(values):
            metric = "jaccard"
            notes.append("the metric is jaccard, since all values are 0 or 1")
        elif metric is None:
            metric = "euclidean"
            notes += ["the metric is euclidean", *_scale_notes(dataset, values)]
        elif metric == "jaccard" and not is_binary(values):
            notes.append(Note.warning("the metric jaccard counts any value but 0 as present"))
        return Features(dataset, values, metric)

    def proximity(self, axis: str, notes: list[str]) -> Proximity:
        """Return the pairs of ``"rows"`` or of ``"columns"``, and add to `notes`."""
        from scipy.spatial.distance import squareform

        is_rows, noun = axis == "rows", axis.removesuffix("s")
        items = self.values if is_rows else self.values.T
        name = self.dataset.row_name if is_rows else self.dataset.column_name
        distances = _distances(items, self.metric, axis)
        if (is_undefined := ~np.isfinite(distances)).any():
            counts = squareform(is_undefined).sum(axis=1)
            which = _some(counts == counts.max(), noun, name)
            if is_undefined.all():
                raise InputError(f"the metric {self.metric} gives no distance for {which}")
            distances[is_undefined] = distances[~is_undefined].max()
            cause = f"the metric {self.metric} is undefined for {which}"
            notes.append(Note.warning(f"{cause}; the largest distance is taken instead"))
        elif self.metric == "jaccard" and (is_empty := np.count_nonzero(items, axis=1) == 0).any():
            notes.append(f"nothing is shared with {_some(is_empty, f'empty {noun}', name)}")
        return Proximity.of_distances(np.maximum(distances, 0))


def _distances(items: NDArray[np.float64], metric: str, axis: str) -> NDArray[np.float64]:
    from scipy.spatial.distance import pdist

    check_size(len(items), len(items) * (len(items) - 1) // 2)
    if metric == "jaccard":
        # SciPy before 1.15 compares the values themselves, and not only their presence.
        items = (items != 0).astype(np.float64)
    try:
        # An undefined distance comes back as NaN, and gets a note that names its item.
        with np.errstate(all="ignore"):
            return np.asarray(pdist(np.ascontiguousarray(items), metric))
    except (ValueError, np.linalg.LinAlgError) as error:
        if "unknown distance metric" in str(error).lower():
            cause = (
                "name one of SciPy's pdist, such as euclidean, cityblock, correlation or jaccard"
            )
            raise InputError(f"unknown metric {quote(metric)}; {cause}") from None
        remedy = f"; {keyword('axis', 'rows')} leaves them alone" if axis == "columns" else ""
        cause = f"the metric {metric} does not suit the {axis}: {str(error).rstrip('.')}"
        raise InputError(cause + remedy) from None


def _filled(dataset: Dataset, notes: list[str]) -> NDArray[np.float64]:
    """Return the values with 0 for a missing presence, and else with the mean of the column."""
    values, is_missing = dataset.values, np.isnan(dataset.values)
    if is_missing.all():
        dataset.refuse(is_missing, "the value is missing, and so are all others")
    if not is_missing.any():
        return values
    count, first = counted(int(is_missing.sum()), "missing value"), dataset.first_cell(is_missing)
    if is_binary(values):
        notes.append(f"{count} taken as 0, first at {first}")
        return np.nan_to_num(values)
    notes.append(Note.warning(f"{count} taken as the mean of the column, first at {first}"))
    if (is_empty := np.count_nonzero(~is_missing, axis=1) == 0).any():
        which = _some(is_empty, "empty row", dataset.row_name)
        notes.append(Note.warning(f"no value decides the place of {which}"))
    means = np.nansum(values, axis=0) / np.maximum((~is_missing).sum(axis=0), 1)
    return np.where(is_missing, means, values)


def _standardized(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return each column with mean 0 and variance 1. A constant one becomes 0."""
    deviations = values.std(axis=0)
    varies = deviations > 1e-14 * np.abs(values).max(axis=0)
    return np.where(varies, values - values.mean(axis=0), 0) / np.where(varies, deviations, 1)


def _scale_notes(dataset: Dataset, values: NDArray[np.float64]) -> list[str]:
    """Return a note if one column, or a few on a far larger scale, decide the distances."""
    with np.errstate(all="ignore"):
        variances = values.var(axis=0)
    if len(variances) < 2 or not variances.any():
        return []
    if variances.max() > _DOMINANT_SHARE * variances.sum():
        finding = "has nearly all of the variance"
    elif variances.max() > _SCALE_RATIO**2 * np.median(variances[variances > 0]):
        finding = "varies on a far larger scale than most"
    else:
        return []
    remedy = worded(command="--standardize", python="standardize=True")
    cause = f"{dataset.column_name(int(variances.argmax()))} {finding}"
    return [f"{cause}; give {remedy} to weigh the columns alike"]


def _some(is_chosen: NDArray[np.bool_], noun: str, name: Callable[[int], str]) -> str:
    """Return how many rows or columns are chosen, and the name of the first."""
    count = int(is_chosen.sum())
    return f"{counted(count, noun)} ({'first ' * (count > 1)}{name(int(is_chosen.argmax()))})"


def _difference(
    larger: NDArray[np.float64] | float, smaller: NDArray[np.float64] | float
) -> NDArray[np.float64]:
    """Subtract, and keep short decimals short, so that the weights can be solved exactly."""
    difference = np.asarray(larger - smaller)
    size = max(np.abs(larger).max(initial=0), np.abs(smaller).max(initial=0))
    slack = 4 * np.spacing(size)
    for decimals in range(_MAX_DECIMALS + 1 if size < 2**53 else 0):
        parts = (difference[:100], difference)
        if all((np.abs(part.round(decimals) - part) <= slack).all() for part in parts):
            return difference.round(decimals)
    return difference
