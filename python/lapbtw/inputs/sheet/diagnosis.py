"""Naming what a sheet holds, once it has fitted no reading as a graph."""

from __future__ import annotations

from itertools import islice, product

from lapbtw.inputs.dataset.dataset import is_condensed
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.corner import MAX_MARGIN, labelled_tables
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.table import labelled_matrix
from lapbtw.inputs.table.cells import is_number
from lapbtw.inputs.table.ends import condensed_cause
from lapbtw.inputs.table.grid import is_crossed_out, is_hollow, is_value


def refuse_known_layout(sheet: Sheet, options: ReadOptions) -> None:
    """Raise `InputError` with the cause, if the sheet has a familiar layout that is not read."""
    if _is_condensed(sheet):
        raise sheet.blame(0, condensed_cause())
    for top, left in product(range(MAX_TITLE_ROWS), range(1, MAX_MARGIN + 2)):
        if _has_diagonal_of_ids(sheet, top, left):
            cause = "the diagonal repeats the items' ids, as in a design structure matrix"
            raise sheet.blame(top, f"{cause}; leave those cells empty")
    starts = (at for at in range(3, len(sheet.rows) - 1) if _may_begin_table(sheet, at))
    for at in islice(starts, MAX_TITLE_ROWS):
        is_table = any(len(row) > 1 and is_value(row[-1]) for row in sheet.rows[at + 1 :])
        if is_table and labelled_matrix.find(labelled_tables(sheet.part(0, at)), options):
            cause = f"{sheet.shown(at)} begins a second table below the matrix"
            raise sheet.blame(at, f"{cause}; give each table a file or a sheet of its own")


def _is_condensed(sheet: Sheet) -> bool:
    """Tell whether the sheet is one row or one column with a number for each pair of items."""
    if len(sheet.rows) > 1 and any(len(row) > 1 for row in sheet.rows):
        return False
    cells = [cell for row in sheet.rows for cell in row]
    cells = cells[not is_number(cells[0]) :]
    is_long = len(cells) > (3 if len(sheet.rows) == 1 else 2)
    return is_long and is_condensed(len(cells)) and all(map(is_number, cells))


def _has_diagonal_of_ids(sheet: Sheet, top: int, left: int) -> bool:
    """Tell whether the cells that run down from this one count or name the rows, amid marks."""
    rows = sheet.rows[top : top + MAX_TITLE_ROWS]
    rows = [row for at, row in enumerate(rows) if len(row) > left + at]
    ids = [row[left + at] for at, row in enumerate(rows)]
    if len(ids) < 3 or len(set(ids)) < len(ids) or not all(ids):
        return False
    others = [cell for at, row in enumerate(rows) for cell in row[left:] if cell != ids[at]]
    has_marks = all(map(is_crossed_out, others)) and not all(map(is_hollow, others))
    is_marked = has_marks or not any(map(is_value, ids[:3]))
    headings = sheet.rows[top - 1][left:][: len(ids)] if top else []
    is_repeat = ids in (headings, *([row[at] for row in rows] for at in range(left)))
    are_ids = is_repeat or labelled_matrix.is_counting(ids)
    return are_ids and is_marked and all(map(is_value, others))


def _may_begin_table(sheet: Sheet, at: int) -> bool:
    """Tell whether a row has only words, or follows a blank one and begins with no number."""
    row = list(filter(None, sheet.rows[at]))
    is_apart = sheet.follows_gap(at) and not is_number(sheet.rows[at][0])
    return is_apart or not any(map(is_value, row))
