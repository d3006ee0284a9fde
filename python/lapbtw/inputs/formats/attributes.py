"""Which attribute of a file's edges is their weight."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from lapbtw.errors import InputError, option, quote
from lapbtw.inputs.formats.numbers import NUMBER, number
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.table.columns import IGNORED, WEIGHT, choose_weight, simplified

Attributes: TypeAlias = Mapping[str, str]
"""An edge's values by name, as written. An empty one is as good as none."""

_NO_QUANTITIES = {*IGNORED, "suid", "networkxkey", "fontsize", "arrowsize"} - {"label"}
"""Attributes whose numbers only identify or style an edge. A drawing's labels may be weights."""

_NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.\w+\((.*)\)", re.IGNORECASE)
"""What NetworkX writes for a number from NumPy 2."""

_AMOUNT = re.compile(r"\W{0,2}\d")


def weight_names(
    edges: Sequence[Attributes], native: Sequence[str], options: ReadOptions, notes: list[str]
) -> list[str]:
    """Return the attributes that hold weights, and note the numbers that go unused.

    `native` are the format's own names for a weight. An edge takes the first that it has.
    """
    values = defaultdict(list)
    for attributes in edges:
        for name, text in attributes.items():
            if text:
                values[name].append(text)
    if options.columns is not None and len(options.columns) == 3:
        return [_named(str(options.columns[2]), list(values))]

    numeric = [name for name in values if _is_quantity(name, values[name])]
    chosen = _among(list(values), native)
    if options.weights is False:
        return chosen or numeric
    by_name = option("columns", ["source", "target", "NAME"])
    if not chosen:
        fallback = numeric if options.weights else ()
        chosen = choose_weight({name: name for name in numeric}, fallback)[:1]
        if options.weights and numeric and not chosen:
            cause = f"the weight may be any of {', '.join(map(quote, numeric))}"
            raise InputError(f"{cause}; name it with {by_name}")
        notes += [f"the weights are the edges' attribute {quote(name)}" for name in chosen]
    if unused := [name for name in numeric if name not in chosen]:
        remedy = option("weights", True) if len(numeric) == 1 else by_name
        notes.append(
            f"the edges' numbers under {', '.join(map(quote, unused))} are ignored; "
            f"{remedy} makes them the weights"
        )
    return chosen


def weight_of(attributes: Attributes, names: Sequence[str]) -> float | None:
    """Return the number under the first of `names` that an edge has."""
    for name in names:
        if text := attributes.get(name):
            return number(_unwrapped(text), None)
    return None


def _among(names: list[str], wanted: Sequence[str]) -> list[str]:
    return [name for word in wanted for name in names if simplified(name) == word]


def _named(wanted: str, names: list[str]) -> str:
    if found := [wanted] if wanted in names else _among(names, [simplified(wanted)]):
        return found[0]
    known = ", ".join(map(quote, names)) or "none"
    raise InputError(f"the edges have no attribute {quote(wanted)}; they have {known}")


def _is_quantity(name: str, texts: list[str]) -> bool:
    """Be lenient, so that a flaw in a few values is an error, and does not hide them all."""
    if simplified(name) in WEIGHT:
        return any(_AMOUNT.match(_unwrapped(text)) for text in texts)
    numbers = sum(bool(NUMBER.fullmatch(_unwrapped(text).replace(",", ""))) for text in texts)
    return simplified(name) not in _NO_QUANTITIES and 2 * numbers >= len(texts)


def _unwrapped(text: str) -> str:
    scalar = _NUMPY_SCALAR.fullmatch(text)
    return (scalar[1] if scalar else text).strip()
