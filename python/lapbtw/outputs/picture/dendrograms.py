"""A dendrogram beside a heatmap."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_dendrogram(
    axes: Axes, linkage: NDArray[np.float64], order: NDArray[np.intp], *, of_rows: bool
) -> None:
    """Draw a SciPy linkage matrix, with the root to the right of rows or above columns.

    Leaf ``order[k]`` stands at ``k + 0.5``, the middle of its cell. A linkage matrix lists each
    merge after those of its children, so one pass places them all, however deep the tree.
    """
    from matplotlib.collections import LineCollection

    leaves = len(order)
    places, heights = (np.argsort(order) + 0.5).tolist(), [0.0] * leaves
    brackets = []
    for first, second, height, _ in linkage.tolist():
        left, right = ((places[int(child)], heights[int(child)]) for child in (first, second))
        brackets.append((left, (left[0], height), (right[0], height), right))
        places.append((left[0] + right[0]) / 2)
        heights.append(height)
    lines, reach = np.array(brackets), (0, 1.02 * max(heights) or 1)
    axes.add_collection(
        LineCollection(
            list(lines[..., ::-1] if of_rows else lines),
            colors="0.25",
            linewidths=float(np.clip(8 / np.sqrt(leaves), 0.3, 0.9)),
        )
    )
    if of_rows:
        axes.set(xlim=reach, ylim=(leaves, 0))
    else:
        axes.set(xlim=(0, leaves), ylim=reach)
    axes.set_axis_off()
