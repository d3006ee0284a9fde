"""Where an edge table begins, and which of its columns mean what."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from lapbtw.errors import quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.header import Header, counts_rows, find_header
from lapbtw.inputs.sheet.reading import Doubt
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.sheet.splitting import shared_labels
from lapbtw.inputs.table.cells import is_number, labels_of
from lapbtw.inputs.table.columns import (
    IGNORED,
    WEIGHT,
    find_column,
    find_ends,
    find_paired_ends,
    simplified,
)

SAMPLE_ROWS = 100


@dataclass(frozen=True)
class Layout:
    """The indices of the first row of edges and of the columns, and how wide a row may be."""

    start: int
    source: int
    target: int
    weight: int | None
    width: int
    names: list[str]
    notes: list[str]


def find_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    """Work the layout out, or raise an error that names the option which settles it."""
    header = find_header(sheet, options)
    names, body = header.names, sheet.rows[header.start :]
    sample = body[:SAMPLE_ROWS]
    width = len(names or body[0])
    if names or options.columns:
        # A cell under an empty heading has not slipped there, if its row is no longer than that.
        written = sheet.widths[sheet.lines[header.top]]
        rows = zip(body, sheet.lines[header.start :], strict=True)
        lengths = (len(row) for row, line in rows if not names or sheet.widths[line] == written)
        width = max(width, max(lengths, default=0))
    layout = Layout(header.start, 0, 1, None, width, names, header.notes)

    if options.columns is not None:
        source, target, *weight = (find_column(names, width, name) for name in options.columns)
        return replace(layout, source=source, target=target, weight=next(iter(weight), None))
    named = header.is_named and (find_ends(names) or find_paired_ends(names))
    if not (ends := named or _unnamed_ends(header, sample, width)):
        cause = f"cannot tell the ends of an edge in {sheet.shown(header.top)}"
        remedy = "name them with --columns, or the format with --format"
        raise sheet.blame(header.top, f"{cause}; {remedy}")
    others = [column for column in range(width) if column not in ends]
    layout = replace(layout, source=ends[0], target=ends[1])
    if not header.is_named:
        if ends[0] and not names:
            layout.notes.append("the first column numbers the rows, and is ignored")
        return replace(layout, weight=next((at for at in others if at > ends[1]), None))
    headings = {column: "".join(names[column : column + 1]) for column in others}
    column = _weight_column(sheet.after(header.top), headings, sample, options)
    filled = [at for at in others if headings[at] or any(any(row[at : at + 1]) for row in body)]
    if ignored := [quote(headings[at] or at + 1) for at in filled if at != column]:
        layout.notes.append(f"columns ignored: {', '.join(ignored)}")
    return replace(layout, weight=column)


def _unnamed_ends(header: Header, sample: list[list[str]], width: int) -> tuple[int, int] | None:
    """Return the first two columns that may be ends, if nothing speaks against them."""
    rows = [row for row in sample if len(row) == width]
    names = list(map(simplified, header.names))
    first = 0
    while first < width - 2 and _is_no_end(names, rows, first):
        first += 1
    rows, names = [row[first:] for row in rows], names[first:]
    if width - first not in (2, 3) or any(name in (WEIGHT[0], *IGNORED) for name in names[:2]):
        return None
    if names[:1] == ["rowlabels"]:  # Excel has put both ends in one column.
        return None
    if width - first == 3 and rows and not any(is_number(row[2]) for row in rows):
        return None
    return None if width == 3 and not names and _is_tagged(rows) else (first, first + 1)


def _is_no_end(names: list[str], rows: list[list[str]], column: int) -> bool:
    """Tell whether a column before the ends is a margin, an index, or the weight."""
    is_linked_later = shared_labels(rows, column + 1, column + 2) > shared_labels(rows)
    if not (name := "".join(names[column : column + 1])):
        is_before_text = not any(is_number(end) for row in rows for end in row[column + 1 :][:2])
        may_be_index = bool(names) or (is_before_text and is_linked_later)
        return not any(row[column] for row in rows) or (may_be_index and counts_rows(rows, column))
    return name in (*WEIGHT, *IGNORED) and is_linked_later


def _is_tagged(rows: list[list[str]]) -> bool:
    """Tell whether the first column seems a tag or a weight before the ends, as in ``e 1 2``."""
    if not rows or not all(
        len(row) == 3 and row[1].isdecimal() and row[2].isdecimal() for row in rows
    ):
        return False
    firsts = {row[0] for row in rows}
    is_tag = len(firsts) == 1 < len(rows) and not is_number(rows[0][0])
    is_weight = all(map(is_number, firsts)) and isinstance(labels_of(firsts)[0], str)
    return (is_tag or is_weight) and shared_labels(rows, 1, 2) > 0


def _weight_column(
    table: Sheet, headings: dict[int, str], sample: list[list[str]], options: ReadOptions
) -> int | None:
    exact = {column: simplified(name) for column, name in headings.items()}
    without_unit = {at: simplified(re.sub(r"[(\[].*", "", name)) for at, name in headings.items()}
    for names in (exact, without_unit):
        for known in WEIGHT:
            found = [column for column, name in names.items() if name == known]
            if len(found) > 1:
                cause = f"two columns are called {quote(known)}; choose with --columns"
                raise table.blame(0, cause)
            if found:
                return found[0]

    def holds_numbers(column: int) -> bool:
        found = sum(is_number(cell) for row in sample for cell in row[column : column + 1])
        if headings[column]:
            return found > 0 and exact[column] not in IGNORED
        return column > 1 and 2 * found > len(sample)

    numeric = list(filter(holds_numbers, headings))
    if options.weights and len(numeric) == 1:
        return numeric[0]
    if numeric and options.weights is not False and not options.repeats:
        name = quote(headings[numeric[0]] or numeric[0] + 1)
        remedy = "--columns" if options.weights else "--weights, --no-weights or --columns"
        raise Doubt(f"the column {name} may hold weights; say {remedy}", line=table.lines[0])
    return None
