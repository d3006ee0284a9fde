"""Weights among the attributes of edges, as graph libraries keep them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from lapbtw.errors import quote
from lapbtw.inputs.matrix_notes import WARNING
from lapbtw.inputs.objects.edge_list import Edges, is_number
from lapbtw.inputs.table.columns import IGNORED, simplified


def attributed_edges(rows: Sequence[Sequence[Any]]) -> Edges:
    """Return the edges of `rows` ``(u, v, attributes)``, with their ``weight`` if any has one."""
    if any(data.get("weight") is not None for _, _, data in rows):
        return Edges([(u, v, data.get("weight")) for u, v, data in rows])
    numeric = {name: None for _, _, data in rows for name in data if is_number(data[name])}
    unused = ", ".join(quote(name) for name in numeric if simplified(name) not in IGNORED)
    cause = f"every edge counts as 1, and the numbers in {unused} are ignored"
    warning = f"{WARNING}{cause}; name an attribute 'weight' to use it"
    return Edges([(u, v) for u, v, _ in rows], [warning] if unused else [])


def as_attributes(data: Any) -> Mapping[Any, Any]:
    """Return what is stored with an edge as attributes. Anything but a mapping is its weight."""
    return data if isinstance(data, Mapping) else {"weight": data}
