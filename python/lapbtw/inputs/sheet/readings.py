"""The choice among the ways to read a sheet.

A reading is accepted if labels or headings confirm it, or else if it accounts for every cell and
no other does. Otherwise the error names the doubt, and the option that settles it.
"""

from __future__ import annotations

from typing import NamedTuple

from lapbtw.errors import InputError
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet import bare_matrix, edge_table, labelled_matrix, notations
from lapbtw.inputs.sheet.edge_layout import find_layout
from lapbtw.inputs.sheet.reading import EITHER_KIND, Doubt, Reading
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph


def sheet_of(source: Source, options: ReadOptions) -> Sheet:
    """Split a graph's table, which may be written with arrows or tuples."""
    written = None if source.is_binary else notations.parse(source.text(), options)
    return written or Sheet.parse(source, options)


def graph_of(sheet: Sheet, options: ReadOptions) -> Graph:
    """Return the graph of the one reading that fits `sheet`, or raise `InputError`."""
    readings = _readings(sheet, options)
    if confirmed := [reading for reading in readings if reading.is_confirmed]:
        return confirmed[0].graph()
    outcomes = list(map(_outcome, readings))
    fits = [outcome for outcome in outcomes if isinstance(outcome, Graph | Doubt)]
    if len(fits) > 1:
        raise sheet.blame(0, EITHER_KIND)
    if not outcomes:
        cause = "expected a square matrix, or one whose rows and columns have labels"
        raise sheet.blame(0, cause)
    outcome = (fits or outcomes)[0]
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _readings(sheet: Sheet, options: ReadOptions) -> list[Reading]:
    matrix = edges = None
    if options.format == "matrix" or (options.format != "edges" and options.columns is None):
        matrix = labelled_matrix.find(sheet, options) or bare_matrix.find(sheet, options)
    if options.format != "matrix" and not (matrix and matrix.is_confirmed):
        edges = edge_table.find(sheet, options)
    return [reading for reading in (matrix, edges) if reading]


def _outcome(reading: Reading) -> Graph | InputError:
    try:
        return reading.graph()
    except InputError as error:
        return error


class PlainLayout(NamedTuple):
    """An edge table whose columns are source, target and perhaps weight."""

    first_line: int
    delimiter: str | None
    width: int
    notes: list[str]


def plain_edge_layout(head: Source, options: ReadOptions) -> PlainLayout | None:
    """Judge a long table by its `head`. None means that only the whole can tell."""
    try:
        sheet = Sheet.parse(head, options)
        layout = find_layout(sheet, options)
    except InputError:
        return None
    columns = (layout.source, layout.target, layout.weight, layout.width)
    if columns not in ((0, 1, None, 2), (0, 1, 2, 3)) or layout.start == len(sheet.rows):
        return None
    notes = [*sheet.notes, *layout.notes]
    return PlainLayout(sheet.lines[layout.start], sheet.delimiter, layout.width, notes)
