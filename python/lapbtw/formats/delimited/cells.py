"""What a cell's text means: labels that spreadsheets must not run, and numbers in any locale."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from lapbtw.errors import Blame, quote
from lapbtw.formats.numbers import NUMBER, number, weight_array

_FORMULA = re.compile(r"'*(?!-\d+$)[=+\-@\s]")
"""A spreadsheet evaluates a cell that begins so, unless an apostrophe comes first."""

_SPACES = re.compile("[ \xa0\u202f']")


def guarded(label: str) -> str:
    """Return the cell for `label`, which a spreadsheet will show and not evaluate."""
    return f"'{label}" if _FORMULA.match(label) else label


def unguarded(cell: str) -> str:
    """Undo `guarded`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _plain(cell: str, mark: str) -> str | None:
    """Return `cell` in the usual notation, if it is a number with this decimal mark."""
    groups = "," if mark == "." else "."
    whole, found, fraction = _SPACES.sub(groups, cell).partition(mark)
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{groups}\d{{3}})+", whole):
        whole = whole.replace(groups, "")
    text = f"{whole}.{fraction}" if found else whole
    return text if groups not in whole + fraction and NUMBER.fullmatch(text) else None


def is_number(cell: str) -> bool:
    """Tell whether `cell` is a number with either decimal mark."""
    return bool(_plain(cell, ".") or _plain(cell, ","))


def numbers(
    cells: Sequence[str],
    delimiter: str | None,
    decimal: str | None,
    blame: Blame,
    name: str = "the weight",
) -> NDArray[Any]:
    """Parse cells that share one decimal mark, which they must make plain unless it is given."""
    distinct = list(dict.fromkeys(cells))
    # Where semicolons separate, a point may well group thousands.
    if decimal != "," and (decimal or delimiter != ";") and all(map(NUMBER.fullmatch, distinct)):
        reading: dict[str, str | None] = dict(zip(distinct, distinct, strict=True))
    else:
        readings = [{cell: _plain(cell, mark) for cell in distinct} for mark in decimal or ".,"]
        readings.sort(key=lambda reading: list(reading.values()).count(None))
        reading, other = readings[0], readings[-1]
        if None not in other.values() and other != reading:
            cell = next(cell for cell in distinct if reading[cell] != other[cell])
            cause = f"{quote(cell)} may be {reading[cell]} or {other[cell]}"
            raise blame(cells.index(cell), f"{cause}; say --decimal . or --decimal ,")
    values = {}
    for cell, text in reading.items():
        if text is None:
            cause = f"{name} is {quote(cell)}, not a number" if cell else f"{name} is missing"
            mixed = " with the decimal mark of the others" if is_number(cell) else ""
            raise blame(cells.index(cell), cause + mixed)
        values[cell] = number(text, None)
    return weight_array([values[cell] for cell in cells])
