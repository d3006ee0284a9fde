"""The survey of an ``.xlsx`` workbook, whose sheets are XML."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from lapbtw.inputs.sheet.survey.findings import Allowance, Block, Findings
from lapbtw.inputs.sheet.survey.package import Attributes, LocalNames, Package, SheetPart, to_load

_TRUE = ("1", "true")


def survey(data: bytes, allowance: Allowance, wanted: str | None) -> Iterator[Findings]:
    """Yield the findings in the sheet that is `wanted`, or else in each visible one."""
    package = Package(data, allowance)
    parts = package.related("workbook.xml")
    lengths = _string_lengths(package, parts.get("sharedStrings", "xl/sharedStrings.xml"))
    settings = package.elements("xl/workbook.xml", "calcPr")
    is_stale = any(setting.get("fullCalcOnLoad") in _TRUE for setting in settings)
    sheets = [
        SheetPart(sheet["name"], sheet.get("id", ""), sheet.get("state", "visible") == "visible")
        for sheet in package.elements("xl/workbook.xml", "sheet")
    ]
    for name, relation, _ in to_load(sheets, wanted):
        reader = _SheetReader(Findings(name, allowance), lengths, is_stale=is_stale)
        package.parse(parts[relation], reader.start, reader.end, reader.texts.append)
        yield reader.findings


def _string_lengths(package: Package, part: str) -> list[int]:
    """Return the length of each string in the table that cells refer to."""
    lengths, local = [0], LocalNames()

    def start(tag: str, _: Attributes) -> None:
        if local[tag] == "si":
            lengths.append(0)

    def text(piece: str) -> None:
        lengths[-1] += len(piece)

    package.parse(part, start, text=text)
    return lengths[1:]


class _SheetReader:
    """The handlers of a sheet's XML.

    A workbook `is_stale` if it asks to be recalculated when it is opened. Its writer could not
    calculate, and stores 0 for each formula whose value it was not told.
    """

    def __init__(self, findings: Findings, lengths: list[int], *, is_stale: bool) -> None:
        self.findings = findings
        self.texts: list[str] = []
        self._lengths, self._is_stale, self._local = lengths, is_stale, LocalNames()
        self._row = self._column = -1
        self._type: str | None = None
        self._value: str | None = None
        self._is_formula = False
        self._array_ends: dict[int, int] = {}
        """For each column, the row below the last array formula that covers it."""

    def start(self, tag: str, attributes: Attributes) -> None:
        """Note where a cell or a row is, and what is hidden or merged."""
        tag = self._local[tag]
        if tag == "c":
            name = attributes.get("r")
            self._row, self._column = _place(name) if name else (self._row, self._column + 1)
            self._type, self._value, self._is_formula = attributes.get("t"), None, False
        elif tag in ("v", "is"):
            self.texts.clear()
        elif tag == "f":
            self._is_formula = True
            if self._is_stale and attributes.get("t") == "array" and "ref" in attributes:
                rows, columns = _block(attributes["ref"])
                self.findings.allowance.cells.spend(len(columns))
                self._array_ends |= dict.fromkeys(columns, rows.stop)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                self.findings.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and (attributes.get("hidden") in _TRUE or attributes.get("width") == "0"):
            columns = range(int(attributes["min"]) - 1, int(attributes["max"]))
            self.findings.hidden_columns.append(columns)
        elif tag == "mergeCell":
            self.findings.merged.append(_block(attributes["ref"]))

    def end(self, tag: str) -> None:
        """Count a cell once its content is known."""
        tag = self._local[tag]
        if tag in ("v", "is"):
            self._value = "".join(self.texts).strip()
        elif tag == "c" and (self._value is not None or self._is_formula or self._type == "e"):
            is_shared = self._type == "s" and self._value
            characters = self._lengths[int(self._value or 0)] if is_shared else 0
            self.findings.add(self._row, self._column, characters, has_value=self._has_value())

    def _has_value(self) -> bool:
        if self._type == "e":
            return False
        if not (self._is_formula or self._row < self._array_ends.get(self._column, 0)):
            return True
        if self._is_stale:
            return self._value not in (None, "", "0", "0.0")
        return bool(self._value) or (self._value == "" and self._type == "str")


def _block(name: str) -> Block:
    """Return the block with a name such as ``A2:A5``."""
    first, _, last = name.replace("$", "").partition(":")
    (top, left), (bottom, right) = _place(first), _place(last or first)
    return Block.between(top, bottom, left, right)


def _place(name: str) -> tuple[int, int]:
    """Return the row and the column, from 0, of the cell with a name such as ``B7``."""
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) < 8):
        raise ValueError("a cell has no valid name")
    return sum((int(letter, 36) - 9) * 26**at for at, letter in enumerate(letters[::-1])) - 1
