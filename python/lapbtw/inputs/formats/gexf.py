"""GEXF, as Gephi and NetworkX write it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.xml_tree import Element, opens_with, parse_xml
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_TIMES = ("start", "end", "timestamp")


def announces(source: Source) -> bool:
    """Tell whether the file is XML with a ``gexf`` element near its start."""
    return opens_with(source, b"gexf")


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield the graph, with nested nodes flattened into it. An edge without a weight has 1."""
    return (partial(_graph, graph, options) for graph in parse_xml(source).find("graph"))


def _graph(graph: Element, options: ReadOptions) -> Graph:
    titles, defaults = {}, {}
    for group in graph.find("attributes"):
        for column in group.find("attribute") if group.attributes.get("class") == "edge" else ():
            title = column.attributes.get("title", column.require("id"))
            titles[column.require("id")] = title
            for default in column.find("default"):
                defaults[title] = default.text.strip()

    builder, names = Builder(default=1), []
    if graph.attributes.get("mode") == "dynamic":
        builder.notes.append("time intervals are ignored: the edges of all times count")
    for element in graph.descendants("nodes", "node", "edges"):
        if element.tag == "node":
            builder.declare(element.require("id"), element.line)
            names.append(element.attributes.get("label"))
        elif element.tag == "edge":
            u, v = element.require("source"), element.require("target")
            builder.connect(u, v, defaults | _values(element, titles), element.line)
    return builder.graph(options, names)


def _values(edge: Element, titles: dict[str, str]) -> dict[str, str]:
    """Return an edge's attributes. One that changes with time is no number."""
    history: dict[str, dict[str, None]] = {}
    for entry in edge.descendants("attvalues"):
        if entry.tag == "attvalue":
            key = entry.attributes.get("for") or entry.require("id")
            history.setdefault(titles.get(key, key), {})[entry.require("value")] = None
    skipped = ("source", "target", *_TIMES)
    own = {name: text for name, text in edge.attributes.items() if name not in skipped}
    return own | {name: " then ".join(texts) for name, texts in history.items()}
