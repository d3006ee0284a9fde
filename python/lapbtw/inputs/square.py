"""A square array of real numbers as a graph, without a list of its entries.

This gives the graph and the notes that `assemble_entries` would, in a fraction of the time and the
memory. Arrays that need more care, or that have an entry to blame, are left to that function.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lapbtw.inputs.assemble import GraphFields, assemble_pairs, dropped_diagonal
from lapbtw.inputs.matrix_notes import dropped_signs_warning
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.decimals import FLOAT_INTEGER_END, narrowed
from lapbtw.problem.limits import check_size

MIN_SIZE = 50
"""The least number of rows at which this way is the quicker one."""

_STRIP = 32
"""How many rows are paired with their columns at a time, so that both stay in the cache."""


class Square(NamedTuple):
    """The cells of a matrix, and which of them are entries."""

    cells: NDArray[Any]
    is_entry: NDArray[np.bool_]
    has_negatives: bool
    """Whether a cell off the diagonal is negative."""

    @staticmethod
    def of(cells: NDArray[Any], weighing: Weighing) -> Square | None:
        """Return the nonzero cells as entries, and a distance of 0 too. The diagonal may be NaN.

        The answer is None for a small matrix, and unless all other cells are plain: real, short
        enough for a float to hold, and not negative if they are distances or keep their signs.
        """
        n, are_distances = len(cells), weighing.values == "distances"
        takes_magnitudes, has_negatives = weighing.values in (None, "magnitudes"), False
        if weighing.values == "ratings":
            return None
        if n < MIN_SIZE or cells.shape != (n, n) or not np.can_cast(cells.dtype, np.float64):
            return None
        # A matrix and its transpose give the same graph, and rows are read faster than columns.
        cells = cells.T if cells.flags.f_contiguous else cells
        for first in range(0, n, _STRIP):
            strip = cells[first : first + _STRIP].astype(np.float64)
            np.fill_diagonal(strip[:, first:], 0)
            least, most = strip.min(), strip.max()
            is_short = least > -FLOAT_INTEGER_END and most < FLOAT_INTEGER_END
            has_negatives |= bool(least < 0)
            if not is_short or (has_negatives and not takes_magnitudes):
                return None
        is_entry = np.ones((n, n), dtype=np.bool_) if are_distances else cells != 0
        diagonal = cells.diagonal()
        np.fill_diagonal(is_entry, (diagonal != 0) & ~np.isnan(diagonal))
        return Square(cells, is_entry, has_negatives)

    def telling_values(self) -> NDArray[Any]:
        """Return some entries off the diagonal: enough to show if all are 1, or all of one size."""
        found = np.zeros(0)
        for v, (row, is_entry) in enumerate(zip(self.cells, self.is_entry, strict=True)):
            values = np.append(row[:v][is_entry[:v]], row[v + 1 :][is_entry[v + 1 :]])
            found = np.unique(np.append(found, values[~np.isin(values, found)]))
            if len(found) > 2:
                break
        return found

    def assemble(
        self, labels: Sequence[Hashable], notes: Sequence[str], weighing: Weighing, weighted: bool
    ) -> GraphFields:
        """Make the graph, with the larger magnitude of a pair's two entries if it is `weighted`."""
        entries = int(np.count_nonzero(self.is_entry))
        check_size(len(labels), entries)
        notes = [*notes, *dropped_diagonal(int(np.count_nonzero(self.is_entry.diagonal())))]
        if weighted and self.has_negatives and weighing.values is None:
            notes.append(dropped_signs_warning())
        # The pages of these arrays that no edge reaches take no memory.
        room = min(entries, len(labels) * (len(labels) - 1) // 2)
        edges = np.empty((room, 2), dtype=np.uint32)
        larger = np.empty(room * weighted, np.float64 if self.cells.dtype.kind == "f" else np.int64)
        vertices, m, unequal = np.arange(len(labels), dtype=np.uint32), 0, 0
        for first in range(0, len(labels), _STRIP):
            is_forward, is_backward = _strip(self.is_entry, first)
            is_edge = is_forward | is_backward
            is_edge[:, :_STRIP] = np.triu(is_edge[:, :_STRIP], 1)
            degrees = np.count_nonzero(is_edge, axis=1)
            new = slice(m, m := m + int(degrees.sum()))
            edges[new, 0] = np.repeat(vertices[first : first + _STRIP], degrees)
            edges[new, 1] = np.broadcast_to(vertices[first:], is_edge.shape)[is_edge]
            if weighted:
                sides = _strip(self.cells, first)
                forward, backward = (np.abs(side, dtype=larger.dtype) for side in sides)
                is_unequal = (forward != backward) & is_forward & is_backward & is_edge
                unequal += int(np.count_nonzero(is_unequal))
                larger[new] = np.maximum(forward, backward, out=forward)[is_edge]
        sizes = narrowed(larger[:m], copy=False) if weighted else None
        return assemble_pairs(labels, edges[:m], sizes, unequal, notes, weighing)


def _strip(matrix: NDArray[Any], first: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return some rows from the column `first` on, and their mirror image."""
    rows = slice(first, first + _STRIP)
    return matrix[rows, first:], np.ascontiguousarray(matrix[first:, rows].T)
