"""GML: nested lists of keys and values.

NetworkX's reader refuses repeated edges, repeated labels and text beyond ASCII, which published
files all have.
"""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from lapbtw.errors import InputError
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.glance import after_preamble
from lapbtw.inputs.formats.tokens import Tokens
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<string>"[^"]*")|(?P<mark>[\[\]])|(?P<word>[^\s\[\]"]+)')
_PREAMBLE = re.compile(rb'\s+|#.*\n|[A-Za-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)')
_START = re.compile(rb"graph\s*\[", re.IGNORECASE)
_ENTITY = re.compile(r"&(#\d{1,7}|#x[\da-fA-F]{1,6}|\w+);")


class _Item(NamedTuple):
    """A key with either a value or a list of items."""

    key: str
    value: str | None
    items: list[_Item]
    line: int

    def get(self, *keys: str) -> str | None:
        return next((item.value for key in keys for item in self.items if item.key == key), None)

    def require(self, key: str) -> str:
        if (value := self.get(key)) is None:
            raise InputError(f"the {self.key} has no {key}", line=self.line)
        return value

    def drawn_label(self) -> str | None:
        """Return the text that yEd shows."""
        return next((item.get("text") for item in self.items if item.key == "labelgraphics"), None)


def announces(source: Source) -> bool:
    """Tell whether a ``graph [`` opens the file, perhaps after its creator and version."""
    return bool(_START.match(source.data, after_preamble(source, _PREAMBLE)))


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each graph."""
    tokens = Tokens(source.text(), _TOKEN)
    lists: list[list[_Item]] = [[]]
    while len(lists) > 1 or tokens.next.kind != "end":
        if len(lists) > 1 and tokens.accept("]"):
            lists.pop()
            continue
        if tokens.next.kind not in ("word", "end"):
            raise tokens.unexpected("a key")
        key = tokens.take()
        if tokens.accept("["):
            lists[-1].append(_Item(key.text.lower(), None, [], key.line))
            lists.append(lists[-1][-1].items)
        elif tokens.next.kind == "mark":
            raise tokens.unexpected("a value")
        else:
            value = _ENTITY.sub(_character, tokens.take().text.strip('"'))
            lists[-1].append(_Item(key.text.lower(), value, [], key.line))
    return (partial(_graph, item, options) for item in lists[0] if item.key == "graph")


def _character(entity: re.Match[str]) -> str:
    """Return what an entity stands for. HTML would drop or replace the control characters."""
    is_control = entity[1][0] == "#" and entity[1][1:].isdigit() and 0 < int(entity[1][1:]) < 160
    return chr(int(entity[1][1:])) if is_control else html.unescape(entity[0])


def _graph(graph: _Item, options: ReadOptions) -> Graph:
    builder, names = Builder(("weight", "value")), []
    for item in graph.items:
        if item.key == "node":
            builder.declare(item.require("id"), item.line)
            names.append(item.get("label", "name") or item.drawn_label())
        elif item.key == "edge":
            values = {"label": item.drawn_label() or ""} | {
                part.key: part.value
                for part in reversed(item.items)
                if part.value and part.key not in ("source", "target")
            }
            builder.connect(item.require("source"), item.require("target"), values, item.line)
    return builder.graph(options, names)
