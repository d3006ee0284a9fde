"""Numbers as text, for formats that are not one table."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import InputError, quote
from lapbtw.inputs.source import Line

NUMBER = re.compile(r"[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf|infinity|nan)", re.I | re.ASCII)
_INTEGER = re.compile(r"[+-]?\d{1,19}", re.ASCII)


def number(text: str, line: int | None, name: str = "the weight") -> float:
    """Return an `int` with all its digits, or a float, or raise `InputError`."""
    if _INTEGER.fullmatch(text):
        return int(text)
    if NUMBER.fullmatch(text):
        return float(text.lower().replace("d", "e"))
    hint = "; write numbers like 1234.5, without commas" if "," in text else ""
    raise InputError(f"{name} is {quote(text)}, not a number{hint}", line=line)


def whole(text: str, line: int, name: str, low: int = 0, high: float = math.inf) -> int:
    """Return an integer from `low` to `high`, or raise `InputError`."""
    if not (text.isascii() and text.isdigit() and len(text) < 100 and low <= int(text) <= high):
        limits = f" from {low} to {high}" if high < math.inf else ""
        raise InputError(f"{name} {quote(text)} is not a whole number{limits}", line=line)
    return int(text)


def weight_array(values: Sequence[float]) -> NDArray[Any]:
    """Return parsed weights as an array in which long integers keep their digits."""
    return np.array(values, dtype=object if max(values, default=0) >= 2**53 else np.float64)


class Fields:
    """The fields of some lines as one sequence, for formats that break lines anywhere."""

    def __init__(self, lines: Iterator[Line]) -> None:
        self._fields = (
            (field, line.number) for line in lines for field in re.findall(r"[^\s,]+", line.text)
        )
        self.line = 1

    def take(self, name: str) -> str:
        """Return the next field."""
        field, self.line = next(self._fields, (None, self.line))
        if field is None:
            raise InputError(f"truncated: expected {name}", line=self.line)
        return str(field)

    def whole(self, name: str, low: int = 0, high: float = math.inf) -> int:
        """Return the next field as an integer from `low` to `high`."""
        return whole(self.take(name), self.line, name, low, high)

    def rest(self) -> list[str]:
        """Return all fields that are left."""
        return [field for field, _ in self._fields]
