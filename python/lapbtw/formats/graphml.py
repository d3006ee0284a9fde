"""GraphML, through the standard library's XML parser.

NetworkX's reader returns only the first of several graphs, and names no lines.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from xml.parsers import expat

from lapbtw.errors import InputError, quote
from lapbtw.formats.builder import Builder
from lapbtw.formats.listing import labelled_edges
from lapbtw.formats.numbers import number
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.problem.graph import Graph

_GENERATED_ID = re.compile(r"n\d+(::n\d+)*")
"""What igraph and yEd call their vertices; the user's names are then in an attribute."""


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[_Element] = field(default_factory=list)
    text: str = ""

    def require(self, name: str) -> str:
        if name not in self.attributes:
            raise InputError(f"the {self.tag} has no {name}", line=self.line)
        return self.attributes[name]

    def value(self, keys: list[_Element]) -> str | None:
        """Return this element's data for the first of `keys` that it has, or has a default for."""
        for key in keys:
            own = (
                child for child in self.children if child.attributes.get("key") == key.require("id")
            )
            defaults = (child for child in key.children if child.tag == "default")
            if found := next(own, None) or next(defaults, None):
                return found.text.strip()
        return None


def announces(source: Source) -> bool:
    """Tell whether the file is XML with a ``graphml`` element near its start."""
    start = source.data[:4096].lstrip()
    return start.startswith(b"<") and bool(re.search(rb"<(\w+:)?graphml\b", start))


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each top-level graph, with the graphs nested in its vertices flattened into it."""
    root = _parse_xml(source)
    graphs = (child for child in root.children if child.tag == "graph")
    return (partial(_graph, root, graph, options) for graph in graphs)


def _parse_xml(source: Source) -> _Element:
    parser, stack = expat.ParserCreate("utf-8"), [_Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        stack.append(_Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber))
        stack[-2].children.append(stack[-1])

    def add_text(text: str) -> None:
        if not stack[-1].children:
            stack[-1].text += text

    def refuse_entity(*_: object) -> None:
        raise source.error("entity declarations are not allowed", parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = add_text
    parser.EntityDeclHandler = refuse_entity
    # Blank lines before the declaration are common, though XML forbids them.
    data = re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", source.data)
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        hint = "" if data.isascii() else "; if it is not UTF-8, name the code page with --encoding"
        raise source.error(
            f"bad XML: {expat.ErrorString(error.code)}{hint}", error.lineno
        ) from None
    return stack[0].children[0]


def _graph(root: _Element, graph: _Element, options: ReadOptions) -> Graph:
    def keys(domain: str, *names: str) -> list[_Element]:
        fitting = [
            key
            for key in root.children
            if key.tag == "key" and key.attributes.get("for", "all") in (domain, "all")
        ]
        return [
            key
            for name in names
            for key in fitting
            if key.attributes.get("attr.name", key.require("id")).lower() == name
        ]

    weight_keys, name_keys = keys("edge", "weight", "edge weight"), keys("node", "name", "label")
    builder, names = Builder(), []
    waiting = graph.children[::-1]
    while waiting:
        element = waiting.pop()
        if element.tag == "node":
            builder.declare(element.require("id"), element.line)
            names.append(element.value(name_keys))
        elif element.tag == "edge":
            text = element.value(weight_keys)
            weight = (
                None
                if text is None
                else 1
                if options.weights is False
                else number(text, element.line)
            )
            builder.connect(
                element.require("source"), element.require("target"), weight, element.line
            )
        elif element.tag == "hyperedge":
            raise InputError("hyperedges are not supported", line=element.line)
        if element.tag in ("node", "edge", "graph"):
            waiting += element.children[::-1]
    return builder.graph(options, names if all(map(_GENERATED_ID.fullmatch, builder.index)) else ())


def write(graph: Graph) -> str:
    """Return the text of the file."""
    kind = "long" if graph.weights.dtype.kind == "i" else "double"
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    lines += [f'  <key id="w" for="edge" attr.name="weight" attr.type="{kind}"/>'] * graph.weighted
    lines += ['  <graph edgedefault="undirected">']
    lines += [f"    <node id={_attribute(str(label))}/>" for label in graph.labels]
    for u, v, weight in labelled_edges(graph):
        end = "/>" if weight is None else f'><data key="w">{weight}</data></edge>'
        lines.append(f"    <edge source={_attribute(u)} target={_attribute(v)}{end}")
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


def _attribute(text: str) -> str:
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", text):
        raise InputError(f"XML cannot hold the label {quote(text)}")
    return '"' + re.sub('[&<>"\t\r\n]', lambda odd: f"&#{ord(odd[0])};", text) + '"'
