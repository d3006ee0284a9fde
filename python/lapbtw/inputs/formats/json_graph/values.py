"""JSON's values, and the names and attributes that they stand for."""

from __future__ import annotations

import json
import re
from collections import Counter
from typing import Any

from lapbtw.errors import InputError, quote

_SPACE = re.compile(r"\s*")
_WRAPPERS = ("data", "attributes", "properties", "metadata")
"""Where Cytoscape, Graphology and others keep the fields of a node or an edge."""


def documents(text: str) -> list[Any]:
    """Return the values that follow one another in `text`."""
    decoder, values, position = json.JSONDecoder(object_pairs_hook=_object), [], 0
    try:
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(f"bad JSON: {error.msg.lower()}", line=error.lineno) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("bad JSON: it is nested too deeply, or a number is too long") from None
    return values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"bad JSON: an object has the key {quote(key)} twice")
    return fields


def name_of(value: Any) -> str:
    """Return a vertex's name. A list is one of NetworkX's tuples."""
    if isinstance(value, list) and value:
        return f"({', '.join(map(name_of, value))})"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, bool) or not isinstance(value, str | int | float) or value == "":
        raise InputError(f"expected the name of a vertex, found {quote(value)}")
    if isinstance(value, str) and re.search("[\ud800-\udc7f\udd00-\udfff]", value):
        raise InputError(f"the name {value!a} is not valid Unicode")
    return str(value)


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    """Return a record's fields, with those that it keeps in an inner object."""
    fields: dict[str, Any] = {}
    for wrapper in _WRAPPERS:
        if isinstance(record.get(wrapper), dict):
            fields |= record[wrapper]
    return fields | record


def attributes_of(value: Any) -> dict[str, str]:
    """Return the attributes of an edge, from an object or from a bare weight."""
    fields = flattened(value) if isinstance(value, dict) else {"weight": value}
    return {name: str(field) for name, field in fields.items() if field is not None}
