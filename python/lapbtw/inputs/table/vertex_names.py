"""Which vertex a text stands for, in a file of lengths, of rules or with an order."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from decimal import Decimal

from lapbtw.inputs.table.cells import unguarded

_FLOAT = re.compile(r"-?\d{1,30}(\.\d{0,30}|(\.\d{0,30})?[eE][+-]?\d{1,3})", re.ASCII)
"""The ways in which programs write an integer that they hold as a float, such as ``3.0e+00``."""


class VertexNames:
    """The labels of a graph by their texts.

    A text names the vertex that is written just so. Failing that, it may have a spreadsheet's guard
    against formulas, or be a whole number in one of the notations that `numeral` matches.
    """

    def __init__(self, labels: Sequence[Hashable], numeral: re.Pattern[str] = _FLOAT) -> None:
        self.labels = labels
        self._numeral = numeral
        texts = list(map(str, labels))
        # A table trims its cells, so a label also answers to its trimmed form.
        self._index_of = {text.rstrip(): index for index, text in enumerate(texts)}
        self._index_of.update(zip(texts, range(len(texts)), strict=True))

    def __contains__(self, text: str) -> bool:
        return self.index(text) is not None

    def index(self, text: str) -> int | None:
        """Return the index of the vertex that `text` names, if it names one."""
        if (index := self._index_of.get(text)) is not None:
            return index
        # Digits alone are a name as they stand: 007 is not 7.
        if not text.isdigit() and self._numeral.fullmatch(text):
            value = Decimal(text.replace(",", "."))
            return self._index_of.get(str(int(value))) if value == int(value) else None
        return self._index_of.get(unguarded(text))

    def label(self, text: str) -> Hashable:
        """Return the label of the vertex that `text` names, or else `text`."""
        return text if (index := self.index(text)) is None else self.labels[index]

    def count(self, texts: Sequence[str]) -> int:
        """Count the `texts` that name a vertex."""
        return sum(map(self.__contains__, texts))

    def are_all(self, texts: Sequence[str]) -> bool:
        """Tell whether `texts` name each vertex once."""
        return len(texts) == len(self.labels) == len(set(map(self.index, texts)) - {None})
