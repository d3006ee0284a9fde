"""The column of remarks that a table of rules may have."""

from __future__ import annotations

import re
from dataclasses import replace
from difflib import get_close_matches
from typing import get_args

from lapbtw.errors import quote
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.notes import Note
from lapbtw.problem.rules import Kind

_HEADING = re.compile(
    r"\b(remarks?|comments?|notes?|reasons?|why|because|description|explanation|rationale"
    r"|bemerkung|kommentar|grund)\b",
    re.IGNORECASE,
)

_SLIP_SIMILARITY = 0.8
"""A remark that is this like a vertex's name, from 0 to 1, may be that name misspelt."""


def without_remarks(sheet: Sheet, names: VertexNames) -> tuple[Sheet, list[str]]:
    """Return the rules with blanks in the columns that are headed as remarks, and any warnings."""
    top, columns = _remark_columns(sheet, names)
    rows, notes = sheet.rows[:top], list[str]()
    for row, line in zip(sheet.rows[top:], sheet.lines[top:], strict=True):
        kept = list(row)
        for at in (at for at in columns if at < len(row)):
            # A long group may run on into the column of remarks.
            may_be_member = "together" in map(str.casefold, row[:at]) and row[at - 1] and row[at]
            where = f"{quote(row[at])} on line {line}"
            if may_be_member and row[at] in names:
                notes.append(f"{where} stands under the remarks, but is read as one of the group")
                continue
            labels = map(str, names.labels)
            if may_be_member and get_close_matches(row[at], labels, 1, _SLIP_SIMILARITY):
                notes.append(f"{where} is read as a remark, and not as one of the group")
            kept[at] = ""
        rows.append(kept)
    return replace(sheet, rows=rows), list(map(Note.warning, notes))


def _remark_columns(sheet: Sheet, names: VertexNames) -> tuple[int, list[int]]:
    """Return the index of the header, and the columns that it gives to remarks."""
    for top, row in enumerate(sheet.rows[: MAX_TITLE_ROWS + 1] if sheet.delimiter else ()):
        if any(cell.casefold() in get_args(Kind) for cell in row):
            break
        columns = [at for at, cell in enumerate(row) if _HEADING.search(cell) and cell not in names]
        if columns and sum(map(bool, row)) > len(columns) and len(row) > 3:
            return top, columns
    return 0, []
