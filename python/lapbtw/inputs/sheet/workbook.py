"""The cells of Excel and OpenDocument workbooks, as python-calamine reads them."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from lapbtw.errors import InputError, counted, quote
from lapbtw.inputs.formats.binary import SPREADSHEETS
from lapbtw.inputs.sheet_names import find_sheet
from lapbtw.inputs.source import Source
from lapbtw.problem.limits import MAX_EDGES
from lapbtw.problem.notes import Note

_NO_VALUE = re.compile(rb' t="e"|</f>(?:<v ?/>|<v></v>)?</c>|value-type="error"')
"""A cell with an error, or a formula that was never calculated. The library gives both as empty."""

_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*(?<!/)>')

Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Workbook:
    """The sheets that are visible and not empty, by name, with each row's number."""

    sheets: dict[str, Rows]
    notes: list[str]

    @staticmethod
    def open(source: Source) -> Workbook:
        """Read all sheets, or the one that `source` names, or raise `InputError`."""
        if source.extension not in SPREADSHEETS:
            raise InputError(f"expected a table, but this is a {source.extension} file")
        sheets: dict[str, Rows] = {}
        notes: list[str] = []
        with _damage_refused():
            if count := _cells_without_value(source):
                cells = f"{counted(count, 'cell')} with an error or an uncalculated formula"
                notes.append(Note.warning(f"{cells}: blank"))
            book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
            if source.sheet is not None:
                name = find_sheet(source.sheet, book.sheet_names)
                if not (rows := _rows_of(book.get_sheet_by_name(name))):
                    raise InputError("the sheet is empty")
                return Workbook({name: rows}, notes)
            for about in book.sheets_metadata:
                if about.visible != SheetVisibleEnum.Visible:
                    notes.append(f"the hidden sheet {quote(about.name)} is ignored")
                elif rows := _rows_of(book.get_sheet_by_name(about.name)):
                    sheets[about.name] = rows
        if not sheets:
            raise InputError("the workbook is empty")
        return Workbook(sheets, notes)

    def rows(self, name: str) -> tuple[Rows, str, list[str]]:
        """Return the arguments of `Sheet.of`. The cells are as safe as between tabs."""
        which = [f"this is the sheet {quote(name)}"] if len(self.sheets) > 1 else []
        return [(line, list(row)) for line, row in self.sheets[name]], "\t", [*self.notes, *which]

    def rows_on(self, topics: Sequence[str]) -> tuple[Rows, str, list[str]]:
        """Return `rows` of the only sheet, or of the one with the first of `topics` in its name."""
        named = ([name for name in self.sheets if topic in name.lower()] for topic in topics)
        names = next(filter(None, named), list(self.sheets))
        if len(names) != 1:
            remedy = f"name one of {', '.join(map(repr, self.sheets))} as FILE#SHEET"
            remedy += f", or call one {topics[0]!r}" if topics else ""
            raise InputError(f"the workbook has {len(self.sheets)} sheets; {remedy}")
        return self.rows(names[0])


def _rows_of(sheet: CalamineSheet) -> Rows:
    """Return the cells. A label merged down several rows, as pandas writes groups, is in each."""
    rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        merged = rows[top : bottom + 1]
        if left == right and merged and not any(merged[0][:left]):
            for row in merged[1:]:
                row[left : left + 1] = merged[0][left : left + 1]
    return list(enumerate(rows, start=1))


def _text(value: object) -> str:
    """Return a cell's value to the 15 digits that a spreadsheet shows, free of binary noise."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
    return str(value).strip()


def _cells_without_value(source: Source) -> int:
    if source.extension not in (".xlsx", ".ods"):
        return 0
    count = 0
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for name in archive.namelist():
            if name.startswith("xl/worksheets/sheet") or name == "content.xml":
                xml = archive.read(name)
                _check_area(xml)
                count += len(_NO_VALUE.findall(xml))
    return count


def _check_area(xml: bytes) -> None:
    """Refuse a stray cell far out, up to which the library would fill the memory with blanks."""
    rows = columns = 0
    for cell in _CELL.finditer(xml):
        rows, columns = max(rows, int(cell[2])), max(columns, 26 ** (len(cell[1]) - 1))
    if rows * columns > MAX_EDGES:
        raise InputError(f"too large: a sheet spans more than {MAX_EDGES:,} cells")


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
        if not (is_panic or isinstance(error, (*damage, RuntimeError, OverflowError))):
            raise
        raise InputError(f"the workbook is damaged or locked: {error}") from None
