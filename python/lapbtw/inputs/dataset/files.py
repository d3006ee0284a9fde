"""A text, a workbook or a NumPy file as a `Dataset`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lapbtw.errors import counted, worded
from lapbtw.inputs.dataset import phylip
from lapbtw.inputs.dataset.dataset import Dataset, is_condensed
from lapbtw.inputs.dataset.objects import dataset_of
from lapbtw.inputs.dataset.values import is_value
from lapbtw.inputs.formats import npy
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.triangle import padded
from lapbtw.inputs.source import Source, undecoded
from lapbtw.inputs.table.cells import is_number, is_total, unguarded
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note

_SAMPLE_ROWS = 50
"""The rows at the top of a sheet that show how wide its table is, and which columns have text."""


def read_dataset(source: Source, options: ReadOptions) -> Dataset:
    """Return the numbers in a file, or raise `InputError`."""
    if source.is_binary and source.extension == ".npy":
        return dataset_of(npy.load(source.data))
    if not source.is_binary:
        _require_decoded(source)
        if distances := phylip.parse(source):
            return distances
    dataset = Dataset.of(
        _table(_without_surroundings(Sheet.parse(source, options)), options), options.decimal
    )
    is_vector = 1 in dataset.values.shape and not (dataset.table.names or dataset.row_labels)
    if is_vector and is_condensed(dataset.values.size):
        note = Note.warning("the numbers are taken as the distances of pairs, as pdist lists them")
        return Dataset.of_array(dataset.values.ravel()).noting(*dataset.table.notes, note)
    return dataset


def reordered_rows(
    dataset: Dataset, rows: NDArray[np.intp], columns: NDArray[np.intp]
) -> list[list[object]]:
    """Return a file's rows and columns at these indices, below the headings if it has any."""
    table = dataset.table
    cells = [list(column) for column in table.columns]
    for at, values in zip(dataset.columns, dataset.values.T, strict=True):
        cells[at][: len(values)] = map(_number, values.tolist())
    body = [[cells[at][row] for at in columns.tolist()] for row in rows.tolist()]
    return [[table.names[at] for at in columns], *body] if table.names else body


def _number(value: float) -> float | None:
    if value != value:
        return None
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _require_decoded(source: Source) -> None:
    if not source.data.isascii():
        for line in source.lines(("#",)):
            if cause := next(filter(None, map(undecoded, line.text.split(","))), None):
                raise line.error(cause)


def _without_surroundings(sheet: Sheet) -> Sheet:
    """Return the sheet without the titles above its table, and the remarks below."""
    width = max(map(len, sheet.rows[:_SAMPLE_ROWS]))
    start = _table_start(sheet, width)
    end = _table_end(sheet, width, start)
    notes = [*sheet.notes, *sheet.skipped(start, end)]
    return replace(sheet.part(start, end), notes=notes).without_margin()


def _table_start(sheet: Sheet, width: int) -> int:
    """Return the first row below the titles, which are lone cells or end in a blank line."""
    start = 0
    for at, row in enumerate(sheet.rows[: min(MAX_TITLE_ROWS, len(sheet.rows) - 2)]):
        filled, below = sum(map(bool, row)), sheet.rows[at + 1]
        if filled >= max(2, width - 1):
            break
        is_lone = at == start and len(row) == 1 < len(below) and not is_value(row[0])
        is_size = at == 0 and row == [str(len(sheet.rows) - 1)] and len(below) > 2
        if is_lone or is_size or (sheet.follows_gap(at + 1) and not _has_numbers(below)):
            start = at + 1
    return start


def _table_end(sheet: Sheet, width: int, start: int) -> int:
    """Return the first row of the remarks, which begin with a sentence or below a blank line."""
    end = len(sheet.rows)
    for at in range(end - 1, start + 1, -1):
        row = sheet.rows[at]
        if width == 1 or 2 * len(row) > width or _has_numbers(row):
            break
        if sheet.follows_gap(at) or len(row[0].split()) > 2:
            end = at
    return end


def _has_numbers(row: Sequence[str]) -> bool:
    return any(map(is_number, row[1:]))


def _table(sheet: Sheet, options: ReadOptions) -> Table:
    has_header, notes = (options.header, []) if options.header is not None else _find_header(sheet)
    has_units = has_header and len(sheet.rows) > 2 and _is_units(sheet.rows[1])
    if has_units:
        notes.append(f"line {sheet.lines[1]} is skipped as a row of units: {sheet.shown(1)}")
    body = sheet.part(has_header + has_units)
    if not body.rows:
        raise sheet.blame(0, "the table has headings, but no rows")
    names = sheet.rows[0] if has_header else []
    width = max(len(names), *map(len, body.rows))
    if names and len(names) == width - 1 and _lacks_corner(sheet):
        names = ["", *names]
    if names and len(names) < width and not sheet.width:
        at = next(at for at, row in enumerate(body.rows) if len(row) > len(names))
        cause = f"the row has {len(body.rows[at])} cells"
        raise body.blame(at, f"{cause}, but the table has {counted(len(names), 'heading')}")
    rows = [
        list(map(unguarded, row)) if "'" in "".join(row) else row for row in _filled(body, width)
    ]
    names = names and [*map(unguarded, names), *[""] * (width - len(names))]
    table = replace(body, rows=rows).table(width, names).noting(*notes)
    return replace(table, heading_line=sheet.lines[0])


def _is_units(row: Sequence[str]) -> bool:
    """Tell whether a row below the headings has no label and no value, but words such as ``cm``."""
    return not row[0] and not any(is_value(cell) for cell in row if cell.strip("-"))


def _lacks_corner(sheet: Sheet) -> bool:
    """Tell whether the headings are one short because the labels have none, as R writes them."""
    names, *rows = sheet.rows
    are_longer = all(sheet.widths[line] > sheet.widths[sheet.lines[0]] for line in sheet.lines[1:])
    return are_longer or (not sheet.width and [row[0] for row in rows] == names)


def _filled(body: Sheet, width: int) -> list[list[str]]:
    """Return rows of `width` cells. A triangle is put in its place beside the labels."""
    if all(len(row) == width for row in body.rows):
        return body.rows
    labels = int(not all(is_value(row[0]) for row in body.rows))
    cells = padded([row[labels:] for row in body.rows], width - labels, body)
    if cells is None:
        at = next(at for at, row in enumerate(body.rows) if len(row) < width)
        cause = f"the row has {counted(len(body.rows[at]), 'cell')}, but others have {width}"
        raise body.blame(at, f"{cause}; write NA for a missing value")
    return [[*row[:labels], *rest] for row, rest in zip(body.rows, cells, strict=True)]


def _find_header(sheet: Sheet) -> tuple[bool, list[str]]:
    """Tell whether the first row names the columns, with a note if that is a guess."""
    first, *below = sheet.rows[:_SAMPLE_ROWS]
    if not below:
        return not any(map(is_number, first)), []
    for at, cell in enumerate(first):
        cells = [row[at] for row in below if at < len(row)]
        if not is_value(cell) and 2 * sum(map(is_value, cells)) > len(cells):
            return True, []
    labels = [row[0] for row in sheet.rows[1:] if not is_total(row[0])]
    has_labels = all(labels) and len(set(labels)) == len(labels)
    is_square = not is_number(first[0]) and set(labels) == set(first[1:])
    if (has_labels and (not first[0] or is_square)) or _lacks_corner(sheet):
        return True, []
    if _is_scale(first[not is_number(first[0]) :]) and not _is_scale(below[0][1:]):
        remedy = worded(command="give --no-header", python="add headings")
        note = f"the first row is taken as headings; if it is data, {remedy}"
        return True, [Note.warning(note)]
    if not is_value(first[0]):
        remedy = worded(command="give --header", python="leave its first cell blank")
        return False, [f"the first row is taken as data; if it has headings, {remedy}"]
    return False, []


def _is_scale(cells: Sequence[str]) -> bool:
    """Tell whether cells are whole numbers that rise in equal steps, as years or counts do."""
    if len(cells) < 3 or not all(
        cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells
    ):
        return False
    steps = {right - left for left, right in pairwise(map(int, cells))}
    return len(steps) == 1 and steps.pop() > 0
