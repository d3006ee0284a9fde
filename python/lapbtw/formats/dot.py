"""Graphviz's DOT language, as far as it says which vertices are joined, and by what weight.

pydot leaves quotes, ports, edges between subgraphs and default weights to its caller, which is
most of this file.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise, product

from lapbtw.errors import InputError, quote
from lapbtw.formats.builder import Builder
from lapbtw.formats.listing import labelled_edges
from lapbtw.formats.numbers import number
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.formats.tokens import Tokens
from lapbtw.problem.graph import Graph

_SKIP = r"\s+|//.*|\#.*|/\*[\s\S]*?\*/"
_TOKEN = re.compile(
    rf"""(?P<skip>{_SKIP}) | (?P<string>"(?:[^"\\]|\\[\s\S])*+") | (?P<markup><)
    | (?P<mark>--|->|[{{}}\[\];,=:+]) | (?P<word>-?(?:[\w.]|[^\0-\x7f])+)""",
    re.VERBOSE,
)
_START = re.compile(
    rf'(?:{_SKIP})*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[\w.\x80-\xff]*)\s*\{{'.encode(), re.I
)

MAX_DEPTH = 100
"""Subgraphs within subgraphs; the parser recurses."""


def announces(source: Source) -> bool:
    """Tell whether the file begins with a graph's head."""
    return bool(_START.match(source.data))


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each graph. An edge without a weight has 1, as in Graphviz."""
    tokens = Tokens(source.text(), _TOKEN)
    while tokens.next.kind != "end":
        yield partial(_Parser(tokens).graph().graph, options, default=1)
        tokens.accept(";")


class _Parser:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._builder = Builder()
        self._is_strict = False
        self._edges: dict[object, tuple[str, str, float | None, int]] = {}

    def graph(self) -> Builder:
        self._is_strict = self._keyword("strict")
        self._is_directed = self._keyword("digraph")
        if not (self._is_directed or self._keyword("graph")):
            raise self._tokens.unexpected("'graph' or 'digraph'")
        self._block(None, 0)
        for edge in self._edges.values():
            self._builder.connect(*edge)
        return self._builder

    def _block(self, weight: float | None, depth: int) -> list[str]:
        """Parse ``[name] { statements }``, and return the vertices in it."""
        tokens = self._tokens
        if depth > MAX_DEPTH:
            raise InputError("subgraphs are nested too deeply", line=tokens.next.line)
        if tokens.next.kind != "mark":
            self._name()
        if not tokens.accept("{"):
            raise tokens.unexpected("'{'")
        members: list[str] = []
        while not tokens.accept("}"):
            if self._keyword("edge"):
                weight = self._attributes(weight)
            elif self._keyword("node") or self._keyword("graph"):
                self._attributes(None)
            elif not tokens.accept(";"):
                members += self._statement(weight, depth)
        return list(dict.fromkeys(members))

    def _statement(self, default: float | None, depth: int) -> list[str]:
        line = self._tokens.next.line
        groups = [self._end(default, depth)]
        while self._tokens.accept("--", "->"):
            groups.append(self._end(default, depth))
        weight = self._attributes(default)
        for tails, heads in pairwise(groups):
            for u, v in product(tails, heads):
                # A strict graph has each edge once; a later statement only changes its weight.
                pair = (u, v) if self._is_directed else frozenset((u, v))
                key = pair if self._is_strict else len(self._edges)
                if weight is not None or key not in self._edges:
                    self._edges[key] = (u, v, weight, line)
        return [vertex for group in groups for vertex in group]

    def _end(self, weight: float | None, depth: int) -> list[str]:
        """Parse a subgraph, or vertices with their ports, or an assignment, which has none."""
        tokens = self._tokens
        if self._keyword("subgraph") or (tokens.next.kind, tokens.next.text) == ("mark", "{"):
            return self._block(weight, depth + 1)
        names: list[str] = []
        while not names or tokens.accept(","):
            names.append(self._name())
            if tokens.accept("="):
                self._name()
                return []
            self._builder.mention(names[-1])
            while tokens.accept(":"):
                self._name()
        return names

    def _attributes(self, weight: float | None) -> float | None:
        tokens = self._tokens
        while tokens.accept("["):
            while not tokens.accept("]"):
                key, line = self._name(), tokens.next.line
                value = self._name() if tokens.accept("=") else ""
                if key == "weight":
                    weight = number(value, line)
                tokens.accept(",", ";")
        return weight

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


def write(graph: Graph) -> str:
    """Return the text of the file."""
    lines = [f"  {_quoted(str(label))};\n" for label in graph.labels]
    for u, v, weight in labelled_edges(graph):
        attributes = "" if weight is None else f' [weight="{weight}"]'
        lines.append(f"  {_quoted(u)} -- {_quoted(v)}{attributes};\n")
    return f"graph {{\n{''.join(lines)}}}\n"


def _quoted(name: str) -> str:
    # DOT has no escape for a backslash, so one cannot stand before a quote or a line's end.
    if re.search(r'\\("|\n|$)', name):
        raise InputError(f"dot files cannot hold the label {quote(name)}")
    return '"' + name.replace('"', '\\"') + '"'
