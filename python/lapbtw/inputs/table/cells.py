"""What a cell means: a label that spreadsheets must not run, a number in any locale, a blank."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import Blame, option, quote
from lapbtw.inputs.formats.numbers import NUMBER, number, weight_array

_SIGNS = "=+\\-@\uff1d\uff0b\uff0d\uff20\ufe66\ufe62\ufe63\ufe6b"
"""What a formula begins with, also in the full-width and small forms of East Asian keyboards."""

_FORMULA = (
    rf"(?:\A{{0}}(?='*(?!-\d+$)[{_SIGNS}\s])"
    rf"""|(?<=[,;\t\r\n]){{0}}(?=['" ]*(?!-[\d.]+[)\]]*(?:[,;]|$))[{_SIGNS}]))"""
)
"""Where a spreadsheet may see a formula begin, unless an apostrophe comes first, at ``{0}``.

That is at the start of a cell, and after each character at which another locale would split it.
"""
_UNGUARDED, _GUARD = re.compile(_FORMULA.format("")), re.compile(_FORMULA.format("'"))

_SPACES = re.compile("[ \xa0\u202f'\u2019]")

_CURRENCY = r"(?:US|R|C|A)?\$|[£¥€₹₩₽₺]|USD|EUR|GBP|CHF|JPY|CNY|INR|kr\.?|zł"
_UNIT = re.compile(rf"^([+-]?)({_CURRENCY})\s*|\s*({_CURRENCY}|%)$")
_WORD = re.compile(rf"(?!{_CURRENCY})[^\W\d]")

_POINT_CURRENCIES = {"$", "US$", "£", "¥", "₹", "USD", "GBP"}
"""After these, a comma groups thousands."""

_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,17}", re.ASCII)
_WHOLE = re.compile(r"-?(0|[1-9]\d{0,17})([.,]0*|\.\d{1,30}[eE]\+?\d{1,2})?", re.ASCII)

_TOTAL = re.compile(
    r"((grand|row|column|col|sub)\W*)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt"
    r"(summe|ergebnis)?|Σ|∑|合计|合計|总计|総計|итого)(\W+(in|out|from|to|général|general|flows?))?\W*",
    re.IGNORECASE,
)

_REAL_TYPES = (int, float, Real, Decimal, np.bool_)

_CAPTION = re.compile(
    r"(nodes|vertices|edges|rows|records|count|page|revision|version|date|author"
    r"|(printed|generated|exported|created|prepared|updated)( by| on| at)?):?"
)


def guarded(label: str) -> str:
    """Return the cell for `label`, which a spreadsheet will show and not evaluate."""
    return _UNGUARDED.sub("'", label)


def unguarded(cell: str) -> str:
    """Undo `guarded`."""
    return _GUARD.sub("", cell) if "'" in cell else cell


def typed(names: Iterable[str]) -> tuple[Hashable, ...]:
    """Return the names as integers if all are plainly so. With one ``007``, all stay text."""
    names = tuple(names)
    return tuple(map(int, names)) if all(map(_PLAIN_INTEGER.fullmatch, names)) else names


def labels_of(cells: Iterable[str]) -> tuple[Hashable, ...]:
    """Return the labels in `cells`: integers if all are whole numbers, even written as floats."""
    names = tuple(cells)
    if isinstance(next(iter(labels := typed(names)), 0), int):
        return labels
    if all(map(_WHOLE.fullmatch, names)):
        values = [Decimal(name.replace(",", ".")) for name in names]
        groups = {bool(re.search(r"[.,]000$", name)) for name in names}
        # Among plain integers, 2.000 may be two thousand.
        if len(groups) == 1 and all(value == int(value) for value in values):
            return typed(str(int(value)) for value in values)
    return labels


def is_total(cell: str) -> bool:
    """Tell whether `cell` is a usual heading of sums."""
    return bool(_TOTAL.fullmatch(cell))


def is_like_total(cell: str) -> bool:
    """Tell whether `cell` is like ``All``, or has a word for a total as ``Total trips`` has."""
    is_margin = cell.strip("()_*: ").casefold() in ("all", "alle", "overall", "margin", "margins")
    return is_margin or any(map(is_total, (cell, *re.split(r"[\s_]", cell))))


def is_caption(row: Sequence[str], *, is_set_apart: bool) -> bool:
    """Tell whether `row` is about the table, like ``Revision,3`` or ``Prepared by,Ann``."""
    if row[0].islower() or not _CAPTION.fullmatch(row[0].lower()):
        return False
    return is_set_apart or " " in row[0] or (len(row) > 1 and row[1][:1].isdigit())


def are_units(row: Sequence[str]) -> bool:
    """Tell whether `row` has only blanks, dashes and units such as ``m`` or ``(kg)``."""
    return all(re.fullmatch(r"-?|[cm]?m|ft|pcs|[(\[]\D*[)\]]", cell) for cell in row)


def is_blank(cell: object) -> bool:
    """Tell whether a Python object stands for an empty cell: it is None or NaN."""
    return cell is None or (isinstance(cell, float) and cell != cell)


def is_real(cell: object) -> bool:
    """Tell whether a Python object is of a type that a weight may have."""
    return isinstance(cell, _REAL_TYPES)


def is_number(cell: str) -> bool:
    """Tell whether `cell` is a number with either decimal mark, and perhaps a currency."""
    if NUMBER.fullmatch(cell):
        return True
    return not _WORD.match(cell) and bool(_plain(cell, ".") or _plain(cell, ","))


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
        units = {_unit(cell): cell for cell in distinct if is_number(cell) and cell != "0"}
        if len(units.keys() - {""}) > 1 or ("%" in units and len(units) > 1):
            first, *_, last = units.values()
            raise blame(cells.index(last), f"{quote(last)} has another unit than {quote(first)}")
        readings = [{cell: _plain(cell, mark) for cell in distinct} for mark in decimal or ".,"]
        readings.sort(key=lambda reading: list(reading.values()).count(None))
        reading, other = readings[0], readings[-1]
        if None not in other.values() and other != reading and not units.keys() & _POINT_CURRENCIES:
            cell = next(cell for cell in distinct if reading[cell] != other[cell])
            cause = f"{quote(cell)} may be {reading[cell]} or {other[cell]}"
            raise blame(cells.index(cell), f"{cause}; say {option('decimal', '.', ',')}")
    values = {}
    for cell, text in reading.items():
        if text is None:
            cause = f"{name} is {quote(cell)}, not a number" if cell else f"{name} is missing"
            mixed = " with the decimal mark of the others" if is_number(cell) else ""
            raise blame(cells.index(cell), cause + mixed)
        values[cell] = number(text, None)
    return weight_array([values[cell] for cell in cells])


def _unit(cell: str) -> str:
    found = _UNIT.search(cell)
    return (found[2] or found[3]) if found else ""


def _plain(cell: str, mark: str) -> str | None:
    """Return `cell` in the usual notation, if it is a number with this decimal mark."""
    groups = "," if mark == "." else "."
    figures = _UNIT.sub(r"\1", cell.replace("\u2212", "-"), count=1)
    whole, found, fraction = _SPACES.sub(groups, figures).partition(mark)
    if re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{groups}\d{{3}})+", whole):
        whole = whole.replace(groups, "")
    text = f"{whole}.{fraction}" if found else whole
    if cell.endswith("%"):
        text += "e-2"
    return text if groups not in whole + fraction and NUMBER.fullmatch(text) else None
