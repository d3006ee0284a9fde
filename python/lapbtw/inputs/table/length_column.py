"""Which column has the lengths, in a table with a header and further columns."""

from __future__ import annotations

import re

from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.columns import IGNORED, simplified
from lapbtw.inputs.table.table import Table
from lapbtw.inputs.table.vertex_names import VertexNames
from lapbtw.problem.notes import Note

LENGTH_HEADINGS = ("length", "width", "size")
"""How the heading of the lengths may begin, and the name of their sheet in a workbook."""

_LATER_WORD = re.compile(r"(?<![a-z])(length|width|frontage)s?(?![a-z])", re.IGNORECASE)
"""What shows the lengths anywhere in a heading, as in ``Machine width (m)``."""

_UNIT_ALONE = re.compile(r"[cm]?m|met(re|er)s?|ft|feet|in|inch(es)?")


def length_columns(table: Table, names: VertexNames, notes: list[str]) -> list[int]:
    """Return the columns that may have the lengths. If a single one is a guess, `notes` says so."""
    headings = dict(enumerate(map(str, table.names)))
    found = [at for at, name in headings.items() if simplified(name).startswith(LENGTH_HEADINGS)]
    if len(found) == 1 or len(headings) <= 2:
        return found
    numeric = [at for at in headings if _has_numbers(table, at)]
    found = found or [at for at, name in headings.items() if _LATER_WORD.search(name)]
    found = found or [at for at in numeric if _UNIT_ALONE.fullmatch(simplified(headings[at]))]
    if found:
        return [at for at in found if at in numeric] or found
    vertices = max(headings, key=lambda at: names.count(list(set(table.columns[at]))))
    found = [at for at in numeric if at != vertices and simplified(headings[at]) not in IGNORED]
    if len(found) == 1:
        cause = f"the lengths are read from {table.listed(found)}, the only column of numbers"
        notes.append(Note.warning(f"{cause}; if that is right, head it 'length'"))
    return found


def _has_numbers(table: Table, column: int) -> bool:
    return 2 * sum(map(is_number, table.columns[column])) > table.height
