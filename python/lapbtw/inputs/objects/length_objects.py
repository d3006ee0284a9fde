"""Lengths from Python objects: a mapping, a Series, a sequence or a node attribute."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Set
from typing import Any

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.objects.foreign import is_frame, is_network, is_series
from lapbtw.inputs.objects.networks import vertex_attributes
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import LengthsLike, checked_lengths, with_lengths


def check_kind(lengths: object) -> None:
    """Raise `InputError` unless `lengths` is of a kind that can give each vertex a length."""
    # A set has no order, and a DataFrame would be read as the names of its columns.
    is_refused = isinstance(lengths, Set | bytes | bytearray) or is_frame(lengths)
    if is_refused or not isinstance(lengths, Collection) or getattr(lengths, "ndim", 1) != 1:
        raise InputError(
            "lengths are a mapping, a Series, a flat sequence or the name of a node attribute, "
            f"not this {type(lengths).__name__}"
        )


def attach_lengths(graph: Graph, lengths: LengthsLike, source: object) -> Graph:
    """Return `graph`, which was made from `source`, with these `lengths`."""
    check_kind(lengths)
    if isinstance(lengths, str):
        values: Collection[Any] = _attribute(graph, source, lengths)
    elif isinstance(lengths, Mapping) or is_series(lengths):
        return _by_label(graph, lengths)
    elif len(values := lengths) != graph.n:
        vertices = counted(graph.n, "vertex", "vertices")
        raise InputError(f"got {counted(len(values), 'length')} for {vertices}")

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"vertex {quote(graph.labels[index])}: {cause}")

    return with_lengths(graph, checked_lengths(values, blame))


def _by_label(graph: Graph, lengths: Any) -> Graph:
    from lapbtw.inputs.table.length_table import with_length_table
    from lapbtw.inputs.table.table import Table

    items = list(lengths.items())
    return with_length_table(graph, Table([[item[at] for item in items] for at in (0, 1)]))


def _attribute(graph: Graph, source: Any, name: str) -> list[Any]:
    if not is_network(source):
        raise InputError(
            f"lengths={quote(name)} names a node attribute, which only a NetworkX graph has, "
            "or one of igraph or rustworkx; give a mapping or a sequence"
        )
    attributes = vertex_attributes(source)
    lacking = [
        node for node, data in zip(graph.labels, attributes, strict=True) if name not in data
    ]
    if lacking:
        vertices = counted(len(lacking), "vertex", "vertices")
        raise InputError(
            f"the attribute {quote(name)} is missing on {vertices}, first {quote(lacking[0])}"
        )
    return [data[name] for data in attributes]
