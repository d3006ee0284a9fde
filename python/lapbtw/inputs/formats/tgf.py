"""Trivial Graph Format: lines of ``id [label]``, a ``#``, then lines of ``id id [label]``."""

from __future__ import annotations

import re

from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.glance import doubt, head
from lapbtw.inputs.formats.numbers import NUMBER
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_DIVIDER = re.compile(rb"\n[ \t]*#[ \t]*\n")


def resembles(source: Source) -> bool:
    """Tell whether a lone ``#`` parts vertices from edges that join them."""
    if b"#" not in source.data or source.data[:100].lstrip().startswith(b"#"):
        return False
    labels: dict[str, str] = {}
    for line in source.lines():
        name, *label = line.text.split(maxsplit=1)
        if name in labels or name.startswith("#"):
            break
        labels[name] = "".join(label)
    else:
        return False
    if not (divider := _DIVIDER.match(source.data, line.offset - 1)):
        return False
    edges = [
        edge.text.split()[:2]
        for edge in head(Source(source.name, source.data[divider.end() :])).lines()
    ]
    if not any(len(ends) == 2 and labels.keys() >= set(ends) for ends in edges):
        return False
    # Above a stray comment mark in an edge list, the "labels" are other vertices.
    if all(labels.values()) and any(
        label.split()[0] in labels.keys() - {name} for name, label in list(labels.items())[:100]
    ):
        if all(labels.keys() >= set(ends) for ends in edges):
            raise doubt("a TGF file", "tgf")
        return False
    return True


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`. The edges' labels are weights if they are all numbers."""
    lines = list(source.lines())
    divider = next((at for at, line in enumerate(lines) if line.text == "#"), None)
    if divider is None:
        raise source.error_at_end("expected TGF's '#' between the vertices and the edges")
    edges = [(line, line.text.split(maxsplit=2)) for line in lines[divider + 1 :]]
    is_weighted = all(NUMBER.fullmatch(label) for _, fields in edges for label in fields[2:])

    builder, names = Builder(), []
    for line in lines[:divider]:
        name, *label = line.text.split(maxsplit=1)
        builder.declare(name, line.number)
        names.append("".join(label))
    for line, (u, *rest) in edges:
        if not rest:
            raise line.unexpected("an edge")
        values = {"weight" if is_weighted else "label": "".join(rest[1:])}
        builder.connect(u, rest[0], values, line.number)
    if is_weighted and options.weights is None and any(len(fields) > 2 for _, fields in edges):
        builder.notes.append("the weights are the edges' labels")
    return builder.graph(options, names)
