"""GraphML, through the standard library's XML parser.

NetworkX's reader returns only the first of several graphs, and names no lines.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

from lapbtw.errors import InputError
from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.xml_tree import Element, opens_with, parse_xml
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_GENERATED_ID = re.compile(r"n\d+(::n\d+)*")
"""What igraph and yEd call their vertices; the user's names are then in an attribute."""

_ENDS = ("source", "target", "sourceport", "targetport")


def announces(source: Source) -> bool:
    """Tell whether the file is XML with a ``graphml`` element near its start."""
    return opens_with(source, b"graphml")


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each top-level graph, with the graphs nested in its vertices flattened into it."""
    root = parse_xml(source)
    return (partial(_graph, root, graph, options) for graph in root.find("graph"))


class _Keys:
    """The attributes that a file declares for its nodes, or for its edges."""

    def __init__(self, root: Element, domain: str) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        for key in root.find("key"):
            if key.attributes.get("for", "all") in (domain, "all"):
                name = key.attributes.get("attr.name", key.require("id"))
                self._names[key.require("id")] = name
                for default in key.find("default"):
                    self._defaults[name] = default.text.strip()

    def values(self, element: Element) -> dict[str, str]:
        """Return an element's data by name. A key that is not declared is its own name."""
        values = dict(self._defaults)
        for data in element.find("data"):
            key = data.attributes.get("key", "")
            values[self._names.get(key, key)] = data.text.strip()
        if not values.get("label") and (label := _drawn_label(element)):
            values["label"] = label
        return values


def _drawn_label(element: Element) -> str:
    """Return the first text that yEd shows on a node or an edge."""
    texts = (
        " ".join(part.attributes.get("Text", part.text).split())
        for data in element.find("data")
        for part in data.descendants()
        if part.tag in ("NodeLabel", "EdgeLabel", "Label", "Label.Text")
    )
    return next(filter(None, texts), "")


def _graph(root: Element, graph: Element, options: ReadOptions) -> Graph:
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    builder, names = Builder(("weight", "edgeweight")), []
    for element in graph.descendants("node", "edge", "graph"):
        if element.tag == "node":
            builder.declare(element.require("id"), element.line)
            values = {name.lower(): text for name, text in node_keys.values(element).items()}
            names.append(values.get("name") or values.get("label"))
        elif element.tag == "edge":
            u, v = element.require("source"), element.require("target")
            inline = {name: text for name, text in element.attributes.items() if name not in _ENDS}
            builder.connect(u, v, inline | edge_keys.values(element), element.line)
        elif element.tag == "hyperedge":
            raise InputError("hyperedges are not supported", line=element.line)
    return builder.graph(options, names if all(map(_GENERATED_ID.fullmatch, builder.index)) else ())
