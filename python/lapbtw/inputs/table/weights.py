"""Which column of a table is the weight."""

from __future__ import annotations

import re

import numpy as np

from lapbtw.errors import option, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.ratings import are_letters, ratings_remedy
from lapbtw.inputs.table.cells import is_blank, is_number, is_real
from lapbtw.inputs.table.columns import IGNORED, WEIGHT, choose_weight, find_ends, simplified
from lapbtw.inputs.table.ends import Ends, has_names
from lapbtw.inputs.table.readings import Doubt
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note, NoteKind

_IDENTIFIER = re.compile(r"Unnamed: \d+|.*[\W_](?i:id)|.*[a-z]I[dD]")
"""What pandas calls an index that was saved, and names such as ``trip_id``."""

_NUMERAL = re.compile(r"\W*\d[\d,. ]*\W*")
_UNIT = re.compile(r"[(\[].*")


def ignored_numbers(listed: str, holder: str) -> Note:
    """Return the warning on numbers that go unused in a `holder`, such as ``"a column"``."""
    cause = f"every edge counts as 1, and the numbers in {listed} are ignored"
    return Note.warning(f"{cause}; name {holder} 'weight' to use it", NoteKind.IGNORED_VALUES)


def weight_column(table: Table, ends: Ends, options: ReadOptions, notes: list[str]) -> int | None:
    """Return the column of weights, if there is one, and add to `notes` what goes unused."""
    others = [at for at in range(table.width) if at not in ends]
    if table.is_text and not has_names(table):
        return next((at for at in others if at > ends[1]), None)
    filled = [at for at in others if not table.blanks(at).all()]
    numeric = [at for at in filled if _has_quantities(table, at)]
    names = {at: str(table.name(at)) for at in (others if table.is_text else filled)}
    chosen = choose_weight(names) or choose_weight(
        {at: _UNIT.sub("", names[at]) for at in names if table.is_text or table.is_numeric(at)},
        numeric if _takes_unusual_name(table, others, numeric, options) else (),
    )
    if table.is_text:
        _refuse_doubts(table, chosen, numeric, options)
    elif not chosen and numeric:
        notes.append(ignored_numbers(table.listed(numeric), "a column"))
        others = [at for at in others if at not in numeric]
    elif chosen and has_names(table) and simplified(names[chosen[0]]) not in WEIGHT:
        notes.append(f"the weights are the column {table.listed(chosen[:1])}")
    # A file's last column has a cell somewhere, though perhaps not in the rows at hand.
    shown = [at for at in others if at in filled or table.name(at) != "" or at == table.width - 1]
    if ignored := [at for at in shown if at not in chosen[:1]]:
        notes.append(f"columns ignored: {table.listed(ignored)}")
    if not chosen and options.weights is not False:
        notes += _unread_ratings(table, ignored)
    return chosen[0] if chosen else None


def _unread_ratings(table: Table, ignored: list[int]) -> list[str]:
    """Return a warning if one of the `ignored` columns holds a relationship chart's letters."""
    if not any(are_letters(table.columns[at]) for at in ignored):
        return []
    return [Note.warning(f"every edge counts as 1; {ratings_remedy()}")]


def _has_quantities(table: Table, column: int) -> bool:
    """Tell whether a column has numbers, or text that is written so, which are no identifiers."""
    cells = table.columns[column]
    if table.is_text and not table.name(column):
        return column > 1 and 2 * sum(map(is_number, cells)) > len(cells)
    if _is_identifier(table, column):
        return False
    is_numeral = is_number if table.is_text else _NUMERAL.fullmatch
    filled = (cell for cell in cells if not is_blank(cell))
    return any(is_numeral(cell) if isinstance(cell, str) else is_real(cell) for cell in filled)


def _is_identifier(table: Table, column: int) -> bool:
    name = str(table.name(column))
    return simplified(name) in IGNORED or (not table.is_text and bool(_IDENTIFIER.fullmatch(name)))


def _takes_unusual_name(
    table: Table, others: list[int], numeric: list[int], options: ReadOptions
) -> bool:
    """Tell whether a lone column of numbers is the weight, whatever it is called.

    In a file it is if the user says so. In a frame it is if only identifiers stand beside it.
    """
    if table.is_text:
        return bool(options.weights)
    if len(numeric) != 1 or numeric != [at for at in others if not _is_identifier(table, at)]:
        return False
    # Beside named ends, text and truth values describe an edge. Elsewhere they must weigh it.
    is_truth = isinstance(table.columns[numeric[0]][0], bool | np.bool_)
    return not find_ends(table.names) or (table.is_numeric(numeric[0]) and not is_truth)


def _refuse_doubts(
    table: Table, chosen: list[int], numeric: list[int], options: ReadOptions
) -> None:
    """Raise an error if an option must settle the weights of a file."""
    if len(chosen) > 1:
        name = quote(simplified(_UNIT.sub("", table.names[chosen[0]])))
        raise table.blame_heading(f"two columns are called {name}; choose with {option('columns')}")
    if numeric and not chosen and options.weights is not False and not options.repeats:
        remedy = option("columns")
        if not options.weights:
            remedy = f"{option('weights', True)}, {option('weights', False)} or {remedy}"
        cause = f"the column {table.listed(numeric[:1])} may hold weights; say {remedy}"
        raise Doubt(cause, line=table.heading_line)
