"""SciPy's linkage matrices: as rules for a solve, and turned to show its order."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, counted, quote
from lapbtw.problem.rules import Rule

Linkage: TypeAlias = NDArray[np.float64]

METHODS = ("single", "complete", "average", "weighted", "centroid", "median", "ward")


def for_axes(dendrogram: Any) -> tuple[Any, Any]:
    """Return what the argument `dendrogram` asks for the rows, and for the columns."""
    pair: tuple[Any, Any]
    if isinstance(dendrogram, str):
        pair = dendrogram, dendrogram
    elif (
        isinstance(dendrogram, list | tuple)
        and len(dendrogram) == 2
        and all(map(_is_tree, dendrogram))
    ):
        pair = dendrogram[0], dendrogram[1]
    else:
        pair = dendrogram, None
    for method in pair:
        if isinstance(method, str | bool) and method not in METHODS:
            raise InputError(
                f"the dendrogram must be one of {', '.join(METHODS)}, not {quote(method)}"
            )
    return pair


def _is_tree(given: Any) -> bool:
    """Tell one of a pair of dendrograms from a row of a linkage matrix."""
    if given is None or isinstance(given, str):
        return True
    return np.array(given, dtype=object).ndim == 2


def linkage_of(given: Any, distances: NDArray[np.float64], n: int, axis: str) -> Linkage | None:
    """Return the tree over `n` items that a method makes, or a given one once it is checked."""
    if given is None or n < 2:
        return None
    from scipy.cluster.hierarchy import is_valid_linkage, linkage

    if isinstance(given, str):
        return np.asarray(linkage(distances, given))
    try:
        tree = np.array(given, dtype=np.float64)
        is_valid_linkage(tree, throw=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"the dendrogram of the {axis} is no linkage matrix: {error}") from None
    if len(tree) != n - 1:
        cause = f"the dendrogram of the {axis} has {len(tree) + 1:,} leaves"
        raise InputError(f"{cause}, but the table has {counted(n, axis.removesuffix('s'))}")
    if not np.array_equal(np.sort(tree[:, :2], axis=None), np.arange(2 * n - 2)):
        raise InputError(f"the dendrogram of the {axis} must merge each of its clusters once")
    return tree


def groups_of(tree: Linkage) -> list[Rule]:
    """Return the rules that keep the leaves of each cluster together, but for the root's."""
    members: list[tuple[int, ...]] = [(leaf,) for leaf in range(len(tree) + 1)]
    for left, right in tree[:-1, :2].astype(int).tolist():
        members.append(members[left] + members[right])
    return [Rule("together", group) for group in members[len(tree) + 1 :]]


def turned(tree: Linkage, permutation: NDArray[np.intp]) -> Linkage:
    """Return the tree with children swapped so that its leaves are in an order that keeps it."""
    tree, starts = tree.copy(), np.argsort(permutation).tolist()
    for merge, (left, right) in zip(tree, tree[:, :2].astype(int).tolist(), strict=True):
        if starts[left] > starts[right]:
            merge[:2] = right, left
        starts.append(min(starts[left], starts[right]))
    return tree
