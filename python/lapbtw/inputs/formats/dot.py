"""Graphviz's DOT language, as far as it says which vertices are joined, and by what weight.

pydot leaves quotes, ports, edges between subgraphs and default weights to its caller, which is
most of this file.
"""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product

from lapbtw.errors import InputError
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.glance import after_preamble
from lapbtw.inputs.formats.tokens import Tokens
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph
from lapbtw.problem.limits import check_size

_SKIP = r"\s+|//.*|\#.*|/\*[\s\S]*?\*/"
_TOKEN = re.compile(
    rf"""(?P<skip>{_SKIP}) | (?P<string>"[^"\\]*(?:\\[\s\S][^"\\]*)*") | (?P<markup><)
    | (?P<mark>--|->|[{{}}\[\];,=:+])
    | (?P<word>[-+]?[\d.]+[eE][-+]\d+ | -?(?:[\w.]|[^\0-\x7f])+)""",
    re.VERBOSE,
)
_PREAMBLE = re.compile(_SKIP.encode())
_START = re.compile(rb'(strict\s+)?(di)?graph\b\s*(("[^"]*"|[\w.\x80-\xff]+)\s*)?\{', re.I)

MAX_DEPTH = 100
"""The most levels of nested subgraphs, which keeps the recursive parser within Python's stack."""


def announces(source: Source) -> bool:
    """Tell whether the file begins with a graph's head."""
    return bool(_START.match(source.data, after_preamble(source, _PREAMBLE)))


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each graph. An edge without a weight has 1, as in Graphviz."""
    tokens = Tokens(source.text(), _TOKEN)
    while tokens.next.kind != "end":
        yield partial(_Parser(tokens).graph().graph, options)
        tokens.accept(";")


@dataclass
class _Scope:
    """A graph or a subgraph. One that is opened again by name keeps its defaults and members."""

    defaults: ChainMap[str, str] = field(default_factory=ChainMap)
    """The attributes that new edges get: this scope's, then those of the scopes around it."""
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, _Scope] = field(default_factory=dict)


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._builder = Builder(default=1)
        self._is_strict = False
        self._edges: dict[object, tuple[str, str, dict[str, str], int]] = {}

    def graph(self) -> Builder:
        self._is_strict = self._keyword("strict")
        self._is_directed = self._keyword("digraph")
        if not (self._is_directed or self._keyword("graph")):
            raise self._tokens.unexpected("'graph' or 'digraph'")
        if self._tokens.next.kind != "mark":
            self._name()
        self._block(_Scope())
        for edge in self._edges.values():
            self._builder.connect(*edge)
        return self._builder

    def _block(self, scope: _Scope) -> None:
        tokens = self._tokens
        if len(scope.defaults.maps) > MAX_DEPTH + 1:
            raise InputError("subgraphs are nested too deeply", line=tokens.next.line)
        if not tokens.accept("{"):
            raise tokens.unexpected("'{'")
        while not tokens.accept("}"):
            if self._keyword("edge"):
                scope.defaults.update(self._attributes())
            elif self._keyword("node") or self._keyword("graph"):
                self._attributes()
            elif not tokens.accept(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        line = self._tokens.next.line
        groups = [self._end(scope)]
        while self._tokens.accept("--", "->"):
            groups.append(self._end(scope))
        for group in groups:
            scope.members |= group
        attributes = self._attributes()
        for tails, heads in pairwise(groups):
            check_size(0, len(self._edges) + len(tails) * len(heads), line=line)
            for u, v in product(tails, heads):
                # Defaults apply only when an edge is made, not when it is named again.
                new = (u, v, dict(scope.defaults), line)
                self._edges.setdefault(self._identity(u, v, attributes), new)[2].update(attributes)

    def _identity(self, u: str, v: str, attributes: dict[str, str]) -> object:
        """Return what tells edges apart: their ends in a strict graph, or with a ``key``."""
        pair = (u, v) if self._is_directed else frozenset((u, v))
        if self._is_strict:
            return pair
        return (pair, attributes["key"]) if "key" in attributes else len(self._edges)

    def _end(self, scope: _Scope) -> dict[str, None]:
        """Parse a subgraph, or vertices with their ports, or an assignment, which has none."""
        tokens = self._tokens
        if self._keyword("subgraph") or self._is_at("{"):
            return self._subgraph(scope).members
        names: dict[str, None] = {}
        while not names or tokens.accept(","):
            name = self._name()
            if tokens.accept("="):
                self._name()
                return {}
            names[name] = None
            self._builder.mention(name)
            while tokens.accept(":"):
                self._name()
        return names

    def _subgraph(self, parent: _Scope) -> _Scope:
        scope = _Scope(parent.defaults.new_child())
        if not self._is_at("{"):
            scope = parent.subgraphs.setdefault(self._name(), scope)
        if self._is_at("{") or not scope.members:
            self._block(scope)
        return scope

    def _attributes(self) -> dict[str, str]:
        tokens, attributes = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name()
                attributes[key] = self._name() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
        return attributes

    def _is_at(self, mark: str) -> bool:
        return self._tokens.next[:2] == ("mark", mark)

    def _name(self) -> str:
        tokens = self._tokens
        if tokens.next.kind == "mark":
            raise tokens.unexpected("a name")
        token = tokens.take()
        if token.kind != "string":
            return token.text[1:-1] if token.kind == "markup" else token.text
        text = token.text[1:-1]
        while tokens.accept("+"):
            text += tokens.take().text[1:-1]
        return re.sub(
            r"\\[\s\S]", lambda pair: {'\\"': '"', "\\\n": ""}.get(pair[0], pair[0]), text
        )

    def _keyword(self, word: str) -> bool:
        token = self._tokens.next
        return token.kind == "word" and token.text.lower() == word and bool(self._tokens.take())
