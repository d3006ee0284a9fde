"""Vertex labels as results and certificates store them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np


def label_to_json(label: Hashable) -> Any:
    """Return a tuple as a list, a frozenset as ``{"set": [...]}``, and a foreign type as text."""
    if isinstance(label, tuple):
        return list(map(label_to_json, label))
    if isinstance(label, frozenset):
        return {"set": sorted(map(label_to_json, label), key=str)}
    label = label.item() if isinstance(label, np.generic) else label
    return label if label is None or isinstance(label, str | int | float) else str(label)


def label_from_json(value: Any) -> Hashable:
    """Undo `label_to_json`, as far as that is possible."""
    if isinstance(value, dict):
        return frozenset(map(label_from_json, value["set"]))
    return tuple(map(label_from_json, value)) if isinstance(value, list) else value
