"""Graphs in the formats that declare each vertex with its label."""

from __future__ import annotations

import re

from lapbtw.outputs.formats.listing import check_labels, edge_lines, labelled_edges
from lapbtw.problem.graph import Graph


def write_graphml(graph: Graph) -> str:
    """Return the text of a GraphML file."""
    check_labels(graph, "[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "XML")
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
    return '"' + re.sub('[&<>"\t\r\n]', lambda odd: f"&#{ord(odd[0])};", text) + '"'


def write_gml(graph: Graph) -> str:
    """Return the text of a GML file, in ASCII."""
    lines = ["graph ["]
    for index, label in enumerate(graph.labels):
        text = re.sub(r'[^ -~]|["&]', lambda odd: f"&#{ord(odd[0])};", str(label))
        lines.append(f'  node [ id {index} label "{text}" ]')
    for (u, v), weight in zip(graph.edges.tolist(), graph.weights.tolist(), strict=True):
        value = f" weight {_with_point(weight)}" if graph.weighted else ""
        lines.append(f"  edge [ source {u} target {v}{value} ]")
    return "\n".join([*lines, "]\n"])


def _with_point(weight: float) -> str:
    """Return a number as GML has it: one with an exponent needs a point, or it is an integer."""
    text = str(weight)
    return text if "." in text else text.replace("e", ".0e")


def write_dot(graph: Graph) -> str:
    """Return the text of a DOT file."""
    # DOT has no escape for a backslash, so one cannot stand before a quote or a line's end.
    check_labels(graph, r'\\("|\n|$)', "dot files")
    lines = [f"  {_quoted(str(label))};\n" for label in graph.labels]
    for u, v, weight in labelled_edges(graph):
        attributes = "" if weight is None else f' [weight="{weight}"]'
        lines.append(f"  {_quoted(u)} -- {_quoted(v)}{attributes};\n")
    return f"graph {{\n{''.join(lines)}}}\n"


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '\\"') + '"'


def write_pajek(graph: Graph) -> str:
    """Return the text of a Pajek file."""
    check_labels(graph, '["\r\n]', "pajek files")
    vertices = "".join(f'{at} "{label!s}"\n' for at, label in enumerate(graph.labels, start=1))
    return f"*Vertices {graph.n}\n{vertices}*Edges\n{edge_lines(graph)}"
