"""Finding a relationship chart in a sheet.

Its cells are letters, as its labels may be, so the readers of numbers cannot tell its layout.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lapbtw.errors import option, quote
from lapbtw.inputs.assemble import GraphFields
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.ratings import assemble_ratings, is_rating
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.triangle import padded, square_of
from lapbtw.inputs.table.cells import labels_of, unguarded
from lapbtw.inputs.table.columns import find_column, find_ends
from lapbtw.inputs.table.edge_table import labelled_ends
from lapbtw.inputs.table.grid import has_hollow_diagonal
from lapbtw.inputs.table.rating_table import (
    check_distinct,
    graph_of_chart,
    is_unrated,
    pair_columns,
)
from lapbtw.inputs.table.table import Table
from lapbtw.problem.graph import Graph


def rated_graph(sheet: Sheet, options: ReadOptions) -> Graph:
    """Return the graph of the chart in `sheet`, or raise `InputError`."""
    if options.format != "edges" and options.columns is None:
        is_bare = all(is_rating(cell) or is_unrated(cell) for row in sheet.rows for cell in row)
        if (table := _bare(sheet, options) if is_bare else _labelled(sheet, options)) is not None:
            return Graph(*_by_label(table))
    if options.format == "matrix":
        raise sheet.blame(0, "expected ratings in a square, or with the same labels on both sides")
    return Graph(*_pairs(sheet, options))


def _bare(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Return the matrix in a sheet that has only ratings, some of which may yet be labels."""
    headed = None if options.header is False else _under_heading(sheet, 0, options)
    if headed is not None and len(set(headed.names)) == headed.width:
        if options.header:
            return headed
        cause = f"{sheet.shown(0)} may be labels or ratings; say {option('header', True, False)}"
        raise sheet.blame(0, cause)
    if (square := square_of(sheet, None)) is None:
        return None
    names = [str(at + 1) for at in range(len(square[0]))]
    table = sheet.matrix(*square, names, names)
    return table if has_hollow_diagonal(table) else None


def _labelled(sheet: Sheet, options: ReadOptions) -> Table | None:
    """Return the matrix below any title, with labels on both sides or on its rows."""
    for top in range(min(len(sheet.rows) - 1, MAX_TITLE_ROWS + 1)):
        if (table := _under_heading(sheet, top, options)) is not None:
            return table
    names, rows = [row[0] for row in sheet.rows], [row[1:] for row in sheet.rows]
    cells = padded(rows, len(rows), sheet)
    if cells is None or not all(names) or max(map(len, rows)) < max(len(rows) - 1, 2):
        return None
    table = sheet.matrix(cells, sheet.lines, names, names)
    # Rows of pairs have a vertex in the second column.
    is_rated = all(is_rating(row[0]) or is_unrated(row[0]) for row in cells)
    return table if is_rated and has_hollow_diagonal(table) else None


def _under_heading(sheet: Sheet, top: int, options: ReadOptions) -> Table | None:
    """Return the matrix whose columns the row `top` labels, if it does."""
    heading, end = sheet.rows[top], top + 1
    while end < len(sheet.rows) and not (sheet.follows_gap(end) and end > top + 1):
        end += 1
    if any(row[0] in heading[1:] for row in sheet.rows[end:]):
        end = len(sheet.rows)
    body = sheet.part(top + 1, end)
    rows = [row[0] for row in body.rows]
    spelling = {name.casefold(): name for name in rows}
    heading = [name if name in rows else spelling.get(name.casefold(), name) for name in heading]
    # Without a corner, the heading begins with the first vertex. A triangle may lack its row.
    lacks_corner = heading[0] == rows[0] or (sheet.delimiter is None and heading[1:2] == rows[:1])
    names = heading if lacks_corner else heading[1:]
    is_counted = names == [str(at + 1) for at in range(len(rows))] and len(rows) > 2
    is_matched = len(set(names) & set(rows)) >= max(len(names) - 1, len(set(rows)) - 1, 1)
    # A short list of pairs may have the labels of a matrix by chance.
    may_be_pairs = len(heading) <= 3 and heading[0] and options.format != "matrix"
    if not (is_counted or is_matched) or (may_be_pairs and names != rows):
        return None
    if not all(rows) or not all(names):
        return None
    if (cells := padded([row[1:] for row in body.rows], len(names), body)) is None:
        raise body.blame(0, f"cannot tell which cell is under which of the {len(names)} labels")
    table = body.matrix(cells, body.lines, rows, names if is_matched else rows)
    if may_be_pairs and not has_hollow_diagonal(table):
        return None
    return replace(table, heading_line=sheet.lines[top]).noting(*sheet.skipped(top, end))


def _by_label(table: Table) -> GraphFields:
    rows, columns = table.row_labels, table.names
    check_distinct(table, rows)
    check_distinct(table, columns)
    # A triangle may leave out the first vertex on one side, and the last on the other.
    first, second = (columns, rows) if columns[0] not in rows else (rows, columns)
    if lone := {*first[1:]} - {*second} | {*second[:-1]} - {*first}:
        raise table.blame_heading(f"the label {quote(min(lone))} is on one side of the chart only")
    index = {name: at for at, name in enumerate(dict.fromkeys([*first, *second]))}
    labels = labels_of(map(unguarded, index))
    check_distinct(table, labels)
    return graph_of_chart(
        table, labels, *([index[name] for name in side] for side in (rows, columns))
    )


def _first_pair(sheet: Sheet) -> int:
    """Return the first row below the title and the header of a list of pairs."""
    for at, row in enumerate(sheet.rows[:-1][: MAX_TITLE_ROWS + 1]):
        if find_ends(row) and not any(map(is_rating, row)):
            return at + 1
    top = next((at for at, row in enumerate(sheet.rows) if any(map(is_rating, row[2:]))), None)
    if top is None:
        raise sheet.blame(0, "expected the ratings A, E, I, O, U and X, in a matrix or by pairs")
    # Rows above the first rating are pairs too, if they name vertices.
    vertices = {cell for row in sheet.rows[top:] for cell in row[:2]}
    while top and vertices.intersection(sheet.rows[top - 1][:2]):
        top -= 1
    return top


def _pairs(sheet: Sheet, options: ReadOptions) -> GraphFields:
    """Return the graph of a list with two vertices and a rating in each row."""
    top = _first_pair(sheet)
    if options.header is not None:
        top = max(top, 1) if options.header else 0
    names, body = sheet.rows[top - 1] if top else [], sheet.part(top)
    if names and options.header is None and all(map(is_rating, names)):
        raise sheet.blame(top - 1, "cannot tell the layout of these ratings; label both sides")
    table = body.table(max(3, len(names), *map(len, body.rows)), names)
    table = replace(table, heading_line=sheet.lines[max(top - 1, 0)])
    if options.columns is None:
        source, target, rating = pair_columns(table)
    elif len(options.columns) == 3:
        source, target, rating = (find_column(names, table.width, at) for at in options.columns)
    else:
        raise table.blame_heading("name three columns: two of vertices, and one of ratings")
    for at in np.flatnonzero(table.blanks(source) | table.blanks(target))[:1]:
        raise table.blame(at, f"an end of the pair is missing in {body.shown(at)}")
    notes = [*sheet.notes, *sheet.skipped(max(top - 1, 0), len(sheet.rows))]
    if names:
        notes.append(f"the ratings are the column {table.listed([rating])}")
    labels, ends = labelled_ends(table, table.columns[source], table.columns[target])
    return assemble_ratings(labels, ends, list(table.columns[rating]), table.blame, notes)
