"""A rule from its words, as a row of a table or a command line gives them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence

from lapbtw.errors import InputError, quote
from lapbtw.inputs.objects.rule_objects import place_index
from lapbtw.inputs.sheet.cells import unguarded
from lapbtw.inputs.source import UNDECODED
from lapbtw.inputs.table.labels import labels_by_name, not_a_vertex
from lapbtw.problem.rules import Kind, Rule

_WHOLE = re.compile(r"\+?(-?\d{1,18})([.,]00?)?", re.ASCII)
"""Spreadsheets add zeros to a whole number. Three of them could be a thousand."""

_NEEDS = {
    "pin": "a vertex and its place",
    "before": "two vertices",
    "together": "two or more vertices",
}


class RuleWords:
    """Reads the rules for one graph."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self._labels = labels
        index_of = {label: index for index, label in enumerate(labels)}
        self._index_of = {name: index_of[label] for name, label in labels_by_name(labels).items()}

    def rule(self, kind: Kind, words: Sequence[str]) -> Rule:
        """Return the rule with these `words` after its keyword, or raise `InputError`."""
        if len(words) < 2 or (len(words) > 2 and kind != "together"):
            found = ", ".join(map(quote, words[:4])) + ", ..." * (len(words) > 4)
            raise InputError(f"{kind} needs {_NEEDS[kind]}, found {found or 'nothing'}")
        if kind != "pin":
            return Rule(kind, tuple(map(self._vertex, words)))
        vertex, whole = self._vertex(words[0]), _WHOLE.fullmatch(words[1])
        place = int(whole[1]) if whole else words[1]
        return Rule(kind, (vertex,), place_index(place, len(self._labels), self._labels[vertex]))

    def find(self, word: str) -> int | None:
        """Return the index of the vertex that `word` names, if it names one."""
        whole = _WHOLE.fullmatch(word)
        names = (word, unguarded(word), whole[1] if whole else word)
        return next((self._index_of[name] for name in names if name in self._index_of), None)

    def _vertex(self, word: str) -> int:
        if (index := self.find(word)) is not None:
            return index
        if UNDECODED.search(word):
            cause = f"the label {quote(word.encode(errors='surrogateescape'))[1:]} is not UTF-8"
            raise InputError(f"{cause}; name the code page with --encoding, such as cp1252")
        raise InputError(not_a_vertex(word, self._labels))
