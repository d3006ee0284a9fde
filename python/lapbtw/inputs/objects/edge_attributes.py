"""Weights among the attributes of edges, as graph libraries keep them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from lapbtw.errors import quote
from lapbtw.inputs.objects.edge_list import Edges
from lapbtw.inputs.table.cells import is_real
from lapbtw.inputs.table.columns import IGNORED, simplified
from lapbtw.inputs.table.weights import ignored_numbers


def attributed_edges(rows: Sequence[Sequence[Any]]) -> Edges:
    """Return the edges of `rows` ``(u, v, attributes)``, with their ``weight`` if any has one."""
    if any(data.get("weight") is not None for _, _, data in rows):
        return Edges([(u, v, data.get("weight")) for u, v, data in rows])
    numeric = {name: None for _, _, data in rows for name in data if is_real(data[name])}
    unused = ", ".join(quote(name) for name in numeric if simplified(name) not in IGNORED)
    notes = [ignored_numbers(unused, "an attribute")] if unused else []
    return Edges([(u, v) for u, v, _ in rows], notes)


def as_attributes(data: Any) -> Mapping[Any, Any]:
    """Return what is stored with an edge as attributes. Anything but a mapping is its weight."""
    return data if isinstance(data, Mapping) else {"weight": data}
