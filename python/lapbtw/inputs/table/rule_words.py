"""A rule from its words, as a row of a table or a command line gives them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from lapbtw.errors import InputError, quote_all
from lapbtw.inputs.source import undecoded
from lapbtw.inputs.table.labels import not_a_vertex
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.rules import Kind, Rule, place_index

_WHOLE = re.compile(r"([+-]?\d{1,18})([.,]00?)?", re.ASCII)
"""A whole number, with the zeros that a spreadsheet adds. Three zeros could be a thousand."""

_NEEDS = {
    "pin": "a vertex and its place",
    "before": "two vertices",
    "together": "two or more vertices",
}


class RuleWords:
    """Reads the rules for one graph."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        # Rules need not name every vertex, so a misread 2.000 would go unnoticed.
        self.names = VertexNames(labels, _WHOLE)

    def rule(self, kind: Kind, words: Sequence[str]) -> Rule:
        """Return the rule with these `words` after its keyword, or raise `InputError`."""
        if len(words) < 2 or (len(words) > 2 and kind != "together"):
            raise InputError(f"{kind} needs {_NEEDS[kind]}, found {quote_all(words) or 'nothing'}")
        if kind != "pin":
            return Rule(kind, tuple(map(self._vertex, words)))
        vertex, whole = self._vertex(words[0]), _WHOLE.fullmatch(words[1])
        place, labels = int(whole[1]) if whole else words[1], self.names.labels
        return Rule(kind, (vertex,), place_index(place, len(labels), labels[vertex]))

    def _vertex(self, word: str) -> int:
        if (index := self.names.index(word)) is None:
            raise InputError(undecoded(word) or not_a_vertex(word, self.names.labels))
        return index
