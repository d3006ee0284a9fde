"""How to read a file, where the file itself leaves room for doubt."""

from __future__ import annotations

import codecs
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, option, quote, worded
from lapbtw.inputs.assemble import assemble_edges
from lapbtw.inputs.weighing import Weighing
from lapbtw.problem.graph import Graph


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `lapbtw.read`. None means that the file decides."""

    format: str | None = None
    weights: bool | None = None
    encoding: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    values: str | None = None
    repeats: str | None = None

    def __post_init__(self) -> None:
        if self.weighing.values is not None:
            if self.weights is False:
                ignoring = worded(command="--no-weights", python="weights=False")
                cause = f"{option('values')} needs the file's values, which {ignoring} ignores"
                raise InputError(cause)
            object.__setattr__(self, "weights", True)
        if self.encoding is not None:
            try:
                b"a".decode(codecs.lookup(self.encoding).name, errors="replace")
            except (LookupError, TypeError, ValueError):
                raise InputError(f"unknown encoding {quote(self.encoding)}") from None
        self._check_columns()
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character, not {quote(self.delimiter)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be '.' or ',', not {quote(self.decimal)}")

    def _check_columns(self) -> None:
        counts, roles = range(2, 4), "the source, the target and perhaps the weight"
        if self.format == "routes":
            counts = range(1, 5)
            roles = "the route, or the product, step and machine; then perhaps the volume"
        if self.columns is not None and (
            isinstance(self.columns, str) or len(self.columns) not in counts
        ):
            raise InputError(f"columns must list {roles}")

    @property
    def weighing(self) -> Weighing:
        """How values and repeats become weights."""
        return Weighing(self.values, self.repeats)

    @property
    def says_edges(self) -> bool:
        """Whether the options settle that a table has an edge a row."""
        return self.format == "edges" or (self.columns is not None and self.format != "matrix")

    def edge_graph(
        self,
        labels: Sequence[Hashable],
        ends: NDArray[np.int64],
        weights: NDArray[Any] | None,
        blame: Blame,
        notes: Sequence[str] = (),
    ) -> Graph:
        """Return the graph of a list of edges, weighed as these options say."""
        return Graph(*assemble_edges(labels, ends, weights, blame, notes, self.weighing))

    def keeps_weights(self, available: bool, notes: list[str]) -> bool:
        """Tell whether a graph format's weights count, and note it if that may surprise."""
        if available and self.weights is False:
            notes.append("the file's weights are ignored")
        if self.weights and not available:
            notes.append("the file has no weights")
        return available and self.weights is not False
