"""LGL: ``# vertex``, then a line for each of its neighbours, perhaps with a weight."""

from __future__ import annotations

import re

from lapbtw.inputs.formats.builder import Builder
from lapbtw.inputs.formats.glance import doubt, head
from lapbtw.inputs.formats.numbers import NUMBER
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_VERTEX = re.compile(r"#\s*(\S+)")


def resembles(source: Source) -> bool:
    """Tell whether the ``#`` lines name vertices. Raises if they may as well be comments."""
    vertices, rows = [], []
    for line in head(source).lines():
        if vertex := _VERTEX.fullmatch(line.text):
            vertices.append(vertex[1])
        elif not vertices or line.text.startswith("#") or re.search("[,;]", line.text):
            return False
        else:
            rows.append(line.text.split())
    widths = set(map(len, rows))
    if not widths or max(widths) > 2 or not all(NUMBER.fullmatch(w) for r in rows for w in r[1:]):
        return False
    neighbours = {row[0] for row in rows}
    if len(vertices) > 1 and (widths == {1} or not neighbours.isdisjoint(vertices)):
        return True
    is_alike = len({name.isdigit() for name in (*vertices, *neighbours)}) == 1
    if is_alike and (len(vertices) > 1 or len(neighbours) == len(rows)):
        raise doubt("an LGL file", "lgl")
    return False


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph in `source`."""
    builder, vertex = Builder(both_ends=True), None
    for line in source.lines():
        name, *rest = line.text.removeprefix("#").split() or [""]
        if line.text.startswith("#") and name and not rest:
            vertex = name
        elif vertex is None or line.text.startswith("#") or len(rest) > 1:
            raise line.unexpected("LGL's '# vertex'" + " or 'neighbour [weight]'" * bool(vertex))
        else:
            builder.connect(vertex, name, {"weight": "".join(rest)}, line.number)
        builder.mention(name)
    if vertex is None:
        raise source.error_at_end("the file is empty; expected LGL's '# vertex'")
    return builder.graph(options)
