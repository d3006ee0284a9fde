"""The cells of Excel and OpenDocument workbooks, as python-calamine reads them."""

from __future__ import annotations

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats.binary import SPREADSHEETS
from lapbtw.inputs.sheet.survey import survey
from lapbtw.inputs.sheet.survey.findings import Findings
from lapbtw.inputs.sheet_names import find_sheet
from lapbtw.inputs.source import Source
from lapbtw.problem.notes import Note

_BLANK_ROWS = 100
"""How many rows of a gap are kept. They may be the empty rows of a triangular matrix."""

Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Workbook:
    """The sheets that are visible and not empty, by name, with each row's number."""

    sheets: dict[str, Rows]
    notes: list[str]
    findings: dict[str, Findings]
    source: Source

    @staticmethod
    def open(source: Source) -> Workbook:
        """Read all sheets, or the one that `source` names, or raise `InputError`."""
        if source.extension not in SPREADSHEETS:
            raise InputError(f"expected a table, but this is a {source.extension} file")
        sheets: dict[str, Rows] = {}
        notes: list[str] = []
        with _damage_refused():
            findings = survey(source)
            book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
            if source.sheet is not None:
                name = find_sheet(source.sheet, book.sheet_names)
                found = _findings_of(name, findings)
                if not (rows := _rows_of(book.get_sheet_by_name(name), found)):
                    source.likely_causes[:] = found.on_values()
                    raise InputError("the sheet is empty")
                return Workbook({name: rows}, notes, {name: found}, source)
            for about in book.sheets_metadata:
                if about.visible != SheetVisibleEnum.Visible:
                    notes.append(f"the hidden sheet {quote(about.name)} is ignored")
                    continue
                found = findings[about.name] = _findings_of(about.name, findings)
                if rows := _rows_of(book.get_sheet_by_name(about.name), found):
                    sheets[about.name] = rows
                elif faults := found.on_values():
                    notes.append(f"the sheet {quote(about.name)} has only {faults[0]}")
        if not sheets:
            raise InputError("; ".join(["the workbook is empty", *notes]))
        return Workbook(sheets, notes, findings, source)

    def rows(self, name: str) -> tuple[Rows, str, list[str]]:
        """Return the arguments of `Sheet.of`. The cells are as safe as between tabs."""
        which = [f"this is the sheet {quote(name)}"] if len(self.sheets) > 1 else []
        rows, found = self.sheets[name], self.findings[name]
        self.source.likely_causes[:] = found.on_values()
        warnings = map(Note.warning, [*found.on_values(), *found.on_hidden(rows)])
        return [(line, list(row)) for line, row in rows], "\t", [*self.notes, *which, *warnings]

    def rows_on(self, topics: Sequence[str]) -> tuple[Rows, str, list[str]]:
        """Return `rows` of the only sheet, or of the one with the first of `topics` in its name."""
        named = ([name for name in self.sheets if topic in name.lower()] for topic in topics)
        names = next(filter(None, named), list(self.sheets))
        if len(names) != 1:
            remedy = f"name one of {', '.join(map(repr, self.sheets))} as FILE#SHEET"
            remedy += f", or call one {topics[0]!r}" if topics else ""
            raise InputError(f"the workbook has {len(self.sheets)} sheets; {remedy}")
        return self.rows(names[0])


def _findings_of(name: str, findings: dict[str, Findings]) -> Findings:
    """Return a sheet's findings. The survey knows of Excel 95's names only the part in ASCII."""

    def outline(text: str) -> str:
        return re.sub("[^ -~]+", "?", text)

    if name in findings:
        return findings[name]
    if len(alike := [other for other in findings if outline(other) == outline(name)]) != 1:
        raise InputError(f"cannot read the sheet {quote(name)}; save the workbook as .xlsx")
    return findings[alike[0]]


def _rows_of(sheet: CalamineSheet, found: Findings) -> Rows:
    """Return the cells. A label merged down several rows, as pandas writes groups, is in each."""
    top, left = sheet.start or (0, 0)
    rows = {
        at: [""] * left + ["" if cell == "" else _text(cell) for cell in row]
        for at, row in enumerate(sheet.to_python(), start=top)
        if row.count("") < len(row)
    }
    for at, column in found.valueless:
        if column < len(rows.get(at, ())):
            rows[at][column] = ""
    for span, columns in found.merged:
        first = rows.get(span.start, [])
        if len(columns) == 1 and columns[0] < len(first) and not any(first[: columns[0]]):
            for at in range(span.start + 1, min(span.stop, top + sheet.height)):
                if at in rows:
                    rows[at][columns[0]] = first[columns[0]]
    return _numbered(rows) if any(map(any, rows.values())) else []


def _numbered(filled: dict[int, list[str]]) -> Rows:
    """Return the rows with their numbers from 1, and with the last blank rows of each gap."""
    rows: Rows = []
    blank = [""] * len(next(iter(filled.values())))
    for at in sorted(filled):
        previous = rows[-1][0] if rows else 0
        gap = range(previous + 1, at + 1)[-min(len(blank), _BLANK_ROWS) :]
        rows += [*((line, blank) for line in gap), (at + 1, filled[at])]
    return rows


def _text(value: object) -> str:
    """Return a cell's value to the 15 digits that a spreadsheet shows, free of binary noise."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
    return str(value).strip()


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        damage = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError)
        # A panic of the library's Rust code has no class that could be imported.
        is_panic = type(error).__name__ == "PanicException"
        bad_records = (ExpatError, struct.error, LookupError, RuntimeError, OverflowError)
        if not (is_panic or isinstance(error, damage + bad_records)):
            raise
        raise InputError(f"the workbook is damaged or locked: {error}") from None
