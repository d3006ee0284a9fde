"""Lengths from Python objects: a mapping, a Series, a sequence or a node attribute."""

from __future__ import annotations

import math
import numbers
from collections.abc import Collection, Mapping, Set
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, InputError, counted, quote
from lapbtw.inputs.objects.foreign import is_frame, is_network, is_series
from lapbtw.inputs.objects.networks import vertex_attributes
from lapbtw.inputs.table.labels import indices_of, plain
from lapbtw.problem.decimals import INT64_END
from lapbtw.problem.graph import Graph
from lapbtw.problem.lengths import NO_LENGTH, LengthsLike, checked_lengths, with_lengths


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
        values = _by_label(graph, lengths)
    elif len(values := lengths) != graph.n:
        vertices = counted(graph.n, "vertex", "vertices")
        raise InputError(f"got {counted(len(values), 'length')} for {vertices}")

    def blame(index: int, cause: str) -> InputError:
        return InputError(f"vertex {quote(graph.labels[index])}: {cause}")

    return with_lengths(graph, checked_lengths(_array(values, blame), blame))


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


def _by_label(graph: Graph, lengths: Any) -> list[Any]:
    def blame(_: int, cause: str) -> InputError:
        return InputError(f"in the lengths, {cause}")

    items = list(lengths.items())
    indices = indices_of(graph.labels, (label for label, _ in items), blame, NO_LENGTH)
    return [items[at][1] for at in np.argsort(indices).tolist()]


def _array(values: Collection[Any], blame: Blame) -> NDArray[Any]:
    if type(values) is np.ndarray and values.dtype.kind in "iuf":
        return values
    reals = []
    for index, value in enumerate(values):
        if isinstance(value, bool | np.timedelta64) or not isinstance(
            value, numbers.Real | Decimal
        ):
            fault = "missing" if value is None else f"{quote(plain(value))}, not a number"
            raise blame(index, f"the length is {fault}")
        reals.append(_real(value))
    # As objects, long integers keep their digits.
    return np.array(reals, dtype=object)


def _real(value: Any) -> float:
    try:
        rounded = float(value)
    except OverflowError:
        return math.inf
    except ValueError:
        return math.nan
    is_integer = not isinstance(value, float) and abs(rounded) <= INT64_END and value == int(value)
    return int(value) if is_integer else rounded
