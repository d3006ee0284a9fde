"""Graphs in JSON: nodes and links, lists of edges, adjacency mappings and matrices."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from lapbtw.errors import InputError
from lapbtw.inputs.formats.json_graph import layouts
from lapbtw.inputs.formats.json_graph.values import documents
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_START = re.compile(rb'\s*(\{\s*"[^"\n]*"\s*:|\[\s*(\{\s*"|\[\s*["\d-]))')
_PRINTED_ARRAY = re.compile(rb"\s*\[\[ *[\d.e+-]+ +[\d-]")
"""The start of an array as NumPy prints it, which has no commas and so is no JSON."""


def resembles(source: Source) -> bool:
    """Tell whether the file begins with an object, or with a list of lists or of objects."""
    return bool(_START.match(source.data)) and not _PRINTED_ARRAY.match(source.data)


def scan(source: Source, options: ReadOptions) -> Iterator[Callable[[], Graph]]:
    """Yield each graph. JSON Lines may have a graph or an edge a line."""
    values = documents(source.text())
    if len(values) == 1 and isinstance(values[0], dict):
        several = values[0].get("graphs")
        values = several if isinstance(several, list) and all(map(_is_graph, several)) else values
    elif len(values) == 1 and isinstance(values[0], list):
        values = values[0] if values[0] and all(map(_is_graph, values[0])) else values
    elif not all(map(_is_graph, values)):
        values = [values]
    return (partial(_graph, value, options) for value in values)


def _is_graph(value: Any) -> bool:
    if isinstance(value, dict):
        return layouts.links_key(value) is not None
    return isinstance(value, list) and len(value) > 3 and all(isinstance(v, list) for v in value)


def _graph(value: Any, options: ReadOptions) -> Graph:
    try:
        return layouts.graph(value, options)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
