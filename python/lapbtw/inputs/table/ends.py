"""Which two columns of a table are the ends of its edges."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TypeAlias

from lapbtw.errors import InputError, option, quote, worded
from lapbtw.inputs.table.cells import is_number, labels_of
from lapbtw.inputs.table.columns import (
    IGNORED,
    WEIGHT,
    counts_rows,
    find_ends,
    find_paired_ends,
    is_numbering,
    shared_labels,
    simplified,
)
from lapbtw.inputs.table.table import Table

Ends: TypeAlias = Sequence[int]
"""The indices of the source and the target column."""

SAMPLE_ROWS = 100
"""How many of a table's first rows are searched for labels that two columns share."""

_LETTER_PAIRS = ("xy", "uv", "ab", "ij")
"""Letters that name two ends, whichever letter heads the numbers before them."""

_FRACTION = re.compile(r"[.,]\d*[1-9]|[eE]-")


def end_columns(table: Table) -> Ends:
    """Return the ends by the first rule that finds them, or raise `InputError`.

    Where names do not tell, a file's ends go by position, since the option `columns` can settle
    the rest. Python objects have no such option, so more of their names and types are weighed.
    """
    if table.is_text:
        rules = [_beside_counts, _by_paired_names, _by_position]
    else:
        rules = [_beside_counts, _among_three, _by_paired_names, _by_elimination]
    if ends := find_ends(table.names) or next(filter(None, (rule(table) for rule in rules)), None):
        return ends
    hint = f"; {seriate_instead()}" * (table.width > 2)
    if table.is_text:
        heading = quote(" ".join(filter(None, table.names or table.texts(1)[0])))
        remedy = f"name them with {option('columns')}, or the format with {option('format')}{hint}"
        raise table.blame_heading(f"cannot tell the ends of an edge in {heading}; {remedy}")
    raise InputError(
        f"which of the columns {table.listed(range(table.width))} are the ends of an edge? Name "
        f"them 'source' and 'target', or give a matrix to Graph.from_matrix{hint}"
    )


def seriate_instead() -> str:
    """Return the advice for a table of features that was given as a graph."""
    return f"to order a table of features, use {_seriate()}"


def condensed_cause() -> str:
    """Return the cause for refusing a vector that has a number for each pair of some items."""
    cause = "this looks like condensed distances, as pdist lists them"
    return f"{cause}; use {_seriate()}, or give the square matrix"


def _seriate() -> str:
    return worded(command="lapbtw seriate", python="lapbtw.seriate")


def has_names(table: Table) -> bool:
    """Tell whether the columns have names, other than pandas's 0, 1, 2."""
    return bool(table.names) and not is_numbering(list(filter(None, map(str, table.names))))


def are_twins(table: Table, first: int, second: int) -> bool:
    """Tell whether two columns are named alike, as `x` and `y` or `caller` and `callee` are."""
    ours, theirs = simplified(table.name(first)), simplified(table.name(second))
    if find_paired_ends([ours, theirs]):
        return True
    return len(ours) == len(theirs) and sum(map(str.__ne__, ours, theirs)) == 1


def is_guess(table: Table, ends: Ends) -> bool:
    """Tell whether `ends` were chosen under letters such as ``n,x,y`` that the cells leave open."""
    if (letters := _lettered_columns(table)) is None:
        return False
    counts, pair = letters
    if any(_has_fractions(table, at) for at in ends):
        return True
    if any(_has_fractions(table, at) for at in (counts, *pair)):
        return False
    is_plain = _is_weight(table, counts) or all(_has_words(table, at) for at in ends)
    return counts in ends or not is_plain


def _by_paired_names(table: Table) -> Ends | None:
    return find_paired_ends(table.names)


def _beside_counts(table: Table) -> Ends | None:
    """Return the ends under letters such as ``n,x,y``, if the cells bear out that n counts.

    Whole numbers may be either. Then only a frame, which has no option to say so, goes by an ``n``
    before a usual pair.
    """
    if (letters := _lettered_columns(table)) is None:
        return None
    counts, ends = letters
    if any(_has_fractions(table, at) for at in ends):
        return None
    if _has_fractions(table, counts):
        return ends
    are_words = all(_has_words(table, at) for at in ends)
    if table.is_text:
        return ends if are_words else None
    heading = "".join(map(simplified, table.names))
    is_usual = heading[0] == "n" and heading[1:] in _LETTER_PAIRS
    is_linked = are_words and shared_labels(table.texts(SAMPLE_ROWS), *ends) > 0
    return ends if is_usual or is_linked else None


def _lettered_columns(table: Table) -> tuple[int, Ends] | None:
    """Return the counts and the ends that three letters such as ``n,x,y`` or ``x,n,y`` suggest."""
    names = list(map(simplified, table.names))
    if table.width != 3 or list(map(len, names)) != [1, 1, 1] or names[2] in WEIGHT:
        return None
    counts, ends = (1, (0, 2)) if names[1] == "n" else (0, (1, 2))
    letter, source, target = (names[at] for at in (counts, *ends))
    is_pair = source + target in _LETTER_PAIRS or (letter == "n" and ord(target) == ord(source) + 1)
    is_series = ord(source) == ord(letter) + 1
    return (counts, ends) if is_pair and not is_series and table.is_numeric(counts) else None


def _has_fractions(table: Table, column: int) -> bool:
    """Tell whether a column has a number that is not whole."""
    cells = set(map(str, table.columns[column]))
    return any(map(is_number, filter(_FRACTION.search, cells)))


def _has_words(table: Table, column: int) -> bool:
    """Tell whether most of a column's first cells are text that is no number."""
    cells = [row[column] for row in table.texts(SAMPLE_ROWS) if row[column]]
    return 2 * sum(map(is_number, cells)) < len(cells)


def _by_position(table: Table) -> Ends | None:
    """Return the first two columns that may be ends, if nothing speaks against them."""
    rows, width = [row for row in table.texts(SAMPLE_ROWS) if row[-1]], table.width
    names = list(map(simplified, table.names))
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
    if not rows or not all(len(row) == 3 and all(map(str.isdecimal, row[1:])) for row in rows):
        return False
    firsts = {row[0] for row in rows}
    is_tag = len(firsts) == 1 < len(rows) and not is_number(rows[0][0])
    is_weight = all(map(is_number, firsts)) and isinstance(labels_of(firsts)[0], str)
    return (is_tag or is_weight) and shared_labels(rows, 1, 2) > 0


def _among_three(table: Table) -> Ends | None:
    """Return the first two of two or three columns, unless two others are the likelier pair."""
    # Letters pair by chance, as in u, i, v for user, item and value. Words do not.
    if (paired := _by_paired_names(table)) and len(simplified(table.name(paired[0]))) > 1:
        return paired
    if table.width == 2 or (table.width == 3 and _is_in_usual_order(table)):
        return 0, 1
    is_later = table.width == 3 and are_twins(table, 1, 2) and not are_twins(table, 0, 1)
    return (1, 2) if is_later else None


def _is_in_usual_order(table: Table) -> bool:
    """Tell whether nothing speaks against reading three columns as ``(u, v, weight)``."""
    if not (is_numeric := table.is_numeric(2)) or _is_weight(table, 2):
        return is_numeric
    if table.name(0) in ("Index", "Unnamed: 0"):
        return False
    # After v, a column w is a vertex.
    if _is_weight(table, 0) or (_is_weight(table, 1) and not are_twins(table, 0, 1)):
        return False
    return are_twins(table, 0, 1) or not (are_twins(table, 1, 2) and table.is_numeric(0))


def _by_elimination(table: Table) -> Ends | None:
    """Return the two columns that are left beside weights, identifiers and other numbers."""
    rest = [at for at in range(table.width) if not _is_weight(table, at)]
    if len(rest) > 2:
        rest = [at for at in rest if simplified(table.name(at)) not in IGNORED]
    if len(rest) <= 2:
        return rest if len(rest) == 2 else None
    texts = [at for at in rest if not table.is_numeric(at)]
    is_pair = len(texts) == 2 and len(rest) == 3
    is_linked = is_pair and shared_labels(table.texts(SAMPLE_ROWS), *texts) > 0
    if are_twins(table, *rest[:2]) and not is_linked:
        return rest[:2]
    return texts if is_pair else None


def _is_weight(table: Table, column: int) -> bool:
    return simplified(table.name(column)) in WEIGHT and table.is_numeric(column)
