"""The survey of an ``.xls`` workbook, which is a stream of the binary records of MS-XLS."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import takewhile
from struct import iter_unpack, unpack_from

from lapbtw.inputs.sheet.survey.compound import stream
from lapbtw.inputs.sheet.survey.findings import Allowance, Block, Findings

_BEGIN, _END, _CONTINUE, _PASSWORD, _SHEET, _STRINGS = 0x809, 0x0A, 0x3C, 0x2F, 0x85, 0xFC
_ROW, _COLUMNS, _MERGED, _UNCALCULATED = 0x208, 0x7D, 0xE5, 0x5E
_FORMULA, _BOOLEAN_OR_ERROR, _SHARED_STRING, _NUMBERS = 0x06, 0x205, 0xFD, 0xBD
_PLAIN_CELLS = (0x203, 0x27E, 0x204, 0xD6)
"""The two records of a number, and the two of a text."""

_Record = tuple[int, bytes]


def survey(data: bytes, allowance: Allowance) -> Iterator[Findings]:
    """Yield the findings in each sheet. The library loads the hidden ones too."""
    content = stream(data, "Workbook", "Book")
    book = list(_records(content, 0, allowance))
    if any(kind == _PASSWORD for kind, _ in book):
        raise ValueError("it is protected by a password")
    lengths = _string_lengths(book)
    is_unicode = book[0][1][:2] == b"\x00\x06"
    for kind, body in book:
        if kind == _SHEET:
            findings = Findings(_sheet_name(body, is_unicode=is_unicode), allowance)
            _survey_sheet(
                _records(content, unpack_from("<I", body)[0], allowance), findings, lengths
            )
            yield findings


def _sheet_name(body: bytes, *, is_unicode: bool) -> str:
    if is_unicode and body[7] & 1:
        return body[8 : 8 + 2 * body[6]].decode("utf-16-le", "replace")
    return body[7 + is_unicode :][: body[6]].decode("latin-1")


def _survey_sheet(records: Iterator[_Record], findings: Findings, lengths: list[int]) -> None:
    is_stale = False
    for kind, body in records:
        if kind in _PLAIN_CELLS:
            findings.add(*unpack_from("<HH", body))
        elif kind == _SHARED_STRING:
            row, column, _, index = unpack_from("<HHHI", body)
            findings.add(row, column, lengths[index] if index < len(lengths) else 0)
        elif kind == _NUMBERS:
            (row, left), (right,) = unpack_from("<HH", body), unpack_from("<H", body, len(body) - 2)
            findings.add_block(Block.between(row, row, left, right), 0, has_value=True)
        elif kind in (_FORMULA, _BOOLEAN_OR_ERROR):
            has_value = _is_calculated(body, is_stale=is_stale) if kind == _FORMULA else not body[7]
            findings.add(*unpack_from("<HH", body), has_value=has_value)
        elif kind == _UNCALCULATED:
            is_stale = True
        else:
            _note_layout(kind, body, findings)


def _is_calculated(formula: bytes, *, is_stale: bool) -> bool:
    """Tell whether a formula's record holds a result, and no error or placeholder.

    Writers that cannot calculate store the empty text, or else 0 and a request to recalculate.
    """
    result, flags = unpack_from("<8sH", formula, 6)
    if result.endswith(b"\xff\xff"):
        error, empty_text = 2, 3
        return result[0] not in (error, empty_text)
    return any(result) or not (is_stale or flags & 2)


def _note_layout(kind: int, body: bytes, findings: Findings) -> None:
    if kind == _ROW and body[12] & 0x20:
        (row,) = unpack_from("<H", body)
        findings.hidden_rows.append(range(row, row + 1))
    elif kind == _COLUMNS and body[8] & 1:
        first, last = unpack_from("<HH", body)
        findings.hidden_columns.append(range(first, last + 1))
    elif kind == _MERGED:
        findings.merged += (Block.between(*ends) for ends in iter_unpack("<4H", body[2:]))


def _records(content: bytes, at: int, allowance: Allowance) -> Iterator[_Record]:
    """Yield the kind and body of each record of the part that begins `at`, without its charts."""
    start, depth = at, 0
    while at + 4 <= len(content):
        kind, size = unpack_from("<HH", content, at)
        depth += kind == _BEGIN
        if depth <= 1:
            yield kind, content[at + 4 : at + 4 + size]
        depth -= kind == _END
        at += 4 + size
        if kind == _END and depth <= 0:
            break
    allowance.bytes.spend(at - start)


def _string_lengths(book: list[_Record]) -> list[int]:
    """Return the length of each string in the table that cells refer to.

    The table goes on in further records. Where that cuts a text, a byte tells anew whether its
    characters take one byte or two.
    """
    first = next((at for at, (kind, _) in enumerate(book) if kind == _STRINGS), None)
    if first is None:
        return []
    rest = (body for _, body in takewhile(lambda record: record[0] == _CONTINUE, book[first + 1 :]))
    body, at = book[first][1], 8
    lengths: list[int] = []
    while True:
        while at >= len(body):
            at -= len(body)
            if not (body := next(rest, b"")):
                return lengths
        if at + 3 > len(body):
            return lengths
        left, flags = unpack_from("<HB", body, at)
        lengths.append(left)
        at, trailer = at + 3, 0
        if flags & 8:
            at, trailer = at + 2, 4 * unpack_from("<H", body, at)[0]
        if flags & 4:
            at, trailer = at + 4, trailer + unpack_from("<I", body, at)[0]
        while left > (held := (len(body) - at) >> (flags & 1)):
            if not (body := next(rest, b"")):
                return lengths
            left, at, flags = left - held, 1, body[0]
        at += (left << (flags & 1)) + trailer
