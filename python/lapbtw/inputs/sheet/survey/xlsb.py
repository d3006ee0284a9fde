"""The survey of an ``.xlsb`` workbook, whose parts are the binary records of MS-XLSB."""

from __future__ import annotations

from collections.abc import Iterator
from struct import unpack_from

from lapbtw.inputs.sheet.survey.findings import Allowance, Block, Findings
from lapbtw.inputs.sheet.survey.package import Package, SheetPart, to_load

_ROW, _BLANK, _ERROR, _SHARED_STRING, _FORMULA_NUMBER, _FORMULA_ERROR = 0, 1, 3, 7, 9, 11
_STRING_ITEM, _COLUMNS, _SHEET, _CALCULATION, _MERGED = 19, 60, 156, 157, 176

_SHORT_CELLS = range(12, 19)
"""The cells of the kinds 1 to 7 again, but without a column: each follows the cell before it."""


def survey(data: bytes, allowance: Allowance, wanted: str | None) -> Iterator[Findings]:
    """Yield the findings in the sheet that is `wanted`, or else in each visible one."""
    package = Package(data, allowance)
    parts = package.related("workbook.bin")
    strings = _records(package.read(parts.get("sharedStrings", "xl/sharedStrings.bin")))
    lengths = [len(body) // 2 for kind, body in strings if kind == _STRING_ITEM]
    book = list(_records(package.read("xl/workbook.bin")))
    is_stale = any(kind == _CALCULATION and len(body) > 24 and body[24] & 1 for kind, body in book)
    sheets = []
    for kind, body in book:
        if kind == _SHEET and body[8:12] != b"\xff" * 4:
            relation, end = _string(body, 8)
            sheets.append(SheetPart(_string(body, end)[0], relation, not any(body[:4])))
    for name, relation, _ in to_load(sheets, wanted):
        findings = Findings(name, allowance)
        _survey_sheet(package.read(parts[relation]), findings, lengths, is_stale=is_stale)
        yield findings


def _survey_sheet(part: bytes, findings: Findings, lengths: list[int], *, is_stale: bool) -> None:
    row, column = 0, -1
    for kind, body in _records(part):
        if kind in _SHORT_CELLS:
            kind, body = kind - _SHORT_CELLS.start + 1, (column + 1).to_bytes(4, "little") + body
        if kind == _ROW:
            row, column = unpack_from("<I", body)[0], -1
            if any(flags & 0x10 for flags in body[11:12]):
                findings.hidden_rows.append(range(row, row + 1))
        elif kind <= _FORMULA_ERROR:
            (column,) = unpack_from("<I", body)
            characters = lengths[unpack_from("<I", body, 8)[0]] if kind == _SHARED_STRING else 0
            is_uncalculated = is_stale and kind == _FORMULA_NUMBER and not any(body[8:16])
            has_value = not is_uncalculated and kind not in (_ERROR, _FORMULA_ERROR)
            if kind != _BLANK:
                findings.add(row, column, characters, has_value=has_value)
        elif kind == _COLUMNS:
            first, last, _, _, flags = unpack_from("<4IH", body)
            if flags & 1:
                findings.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGED:
            findings.merged.append(Block.between(*unpack_from("<4I", body)))


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the body of each record."""
    at = 0
    while at < len(part):
        kind, at = _number(part, at, 2)
        size, at = _number(part, at, 4)
        yield kind, part[at : at + size]
        at += size


def _number(part: bytes, start: int, most_bytes: int) -> tuple[int, int]:
    """Return a number of seven bits a byte, and where it ends. The eighth bit says it goes on."""
    value = 0
    for place in range(most_bytes):
        value |= (part[start + place] & 0x7F) << 7 * place
        if part[start + place] < 0x80:
            break
    return value, start + place + 1


def _string(body: bytes, start: int) -> tuple[str, int]:
    """Return a text that follows its length, and where it ends."""
    end = start + 4 + 2 * unpack_from("<I", body, start)[0]
    return body[start + 4 : end].decode("utf-16-le", "replace"), end
