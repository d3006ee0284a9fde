"""First and last rows that have the shape of an edge, but may be a title, a total or an end mark.

Such a row gives itself away by ends that occur in no other row.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, takewhile
from operator import countOf

from lapbtw.errors import InputError, counted, option, quote
from lapbtw.inputs.table.cells import is_like_total, is_number
from lapbtw.inputs.table.grid import amount
from lapbtw.inputs.table.matrix_totals import TOTAL_TOLERANCE
from lapbtw.inputs.table.readings import Doubt
from lapbtw.inputs.table.table import Table
from lapbtw.problem.notes import Note

YEAR = re.compile(r"(19|20)\d\d")

_MAX_CLOSING_ROWS = 5
"""How many of the last rows are searched for a total."""

_END_MARK = re.compile(r"-1|-9+|9{3,}|0|\*|end|eof|mean|average", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{3}")


def without_closing_rows(edges: Table) -> Table:
    """Return sources, targets and perhaps weights without a closing row, or with a warning on it.

    A row is skipped only if its cells prove its role: it adds up the others, or is their only
    negative number.
    """
    rows, last = _Rows(edges), edges.height - 1
    if last < 2:
        return edges
    ends, shown = rows.ends(last), f"the last row, {rows.shown(last)},"
    is_loop, is_named = ends[0] == ends[1], any(map(is_like_total, ends))
    if is_loop and is_named and len(margins := rows.naming(ends[0])) > 1:
        note = f"the totals under {quote(ends[0])} are skipped: {counted(len(margins), 'row')}"
        return edges.without_rows(margins, note) if rows.adds_up_all_but(margins) else edges
    is_mark = is_loop and bool(_END_MARK.fullmatch(ends[0]))
    if not (is_named or is_mark or (edges.is_text and not is_loop)) or not rows.is_apart(last):
        return _with_earlier_total_doubted(edges)
    adds_up = rows.adds_up_all_but([last])
    if is_named and adds_up:
        return edges.without_rows([last], f"{shown} is skipped as a total")
    if is_mark and [end for end in rows.mentions if end.startswith("-")] == [ends[0]]:
        note = Note.warning(f"{shown} is skipped as an end mark; if it is a vertex, move it up")
        return edges.without_rows([last], note)
    if is_named or is_mark or rows.stands_out(last):
        cause = f"{shown} is read as an edge, though no other row has its ends"
        return edges.noting(Note.warning(f"{cause}; if it only closes the table, remove it"))
    return _with_earlier_total_doubted(edges)


def _with_earlier_total_doubted(edges: Table) -> Table:
    """Return the edges with a warning if a total stands above a few further rows of figures."""
    rows = _Rows(edges)
    for at in range(max(2, edges.height - _MAX_CLOSING_ROWS), edges.height - 1):
        if any(map(is_like_total, rows.ends(at))):
            above = _Rows(replace(edges, columns=[cells[: at + 1] for cells in edges.columns]))
            if above.adds_up_all_but([at]):
                cause = f"{rows.shown(at)} is read as an edge, though it adds up the rows above"
                remedy = "if it is a total, remove it and the rows below"
                return edges.noting(Note.warning(f"{cause}; {remedy}"))
    return edges


def with_title_doubted(edges: Table) -> Table:
    """Return a file's edges with a warning if the first may be a title. Refuse a likely one."""
    rows = _Rows(edges)
    if edges.height < 3 or not rows.is_apart(0) or not rows.stands_out(0):
        return edges
    first, *weights = edges.columns[2] if edges.width > 2 else [""]
    is_dated = YEAR.fullmatch(first) and all(len(re.split("[.,]", w)[0]) < 4 for w in weights)
    cause = f"{rows.shown(0)} may be a title, or an edge whose ends no other row has"
    remedy = f"remove it, or say {option('header', False)}"
    if is_dated or all(map(is_number, rows.mentions.keys() - rows.ends(0))):
        raise Doubt(f"{cause}; {remedy}", line=edges.lines[0] if edges.lines else None)
    return edges.noting(Note.warning(f"{cause}, and is read as an edge; {remedy}"))


class _Rows:
    """Tests of the rows of a table of sources, targets and perhaps weights."""

    def __init__(self, edges: Table) -> None:
        self.edges = edges

    def ends(self, at: int) -> list[str]:
        return [str(cells[at]) for cells in self.edges.columns[:2]]

    def shown(self, at: int) -> str:
        return quote(" ".join(str(cells[at]) for cells in self.edges.columns).strip())

    def naming(self, label: str) -> list[int]:
        """Return the rows that have `label` at an end."""
        return [at for at in range(self.edges.height) if label in self.ends(at)]

    @cached_property
    def mentions(self) -> Counter[str]:
        """How often each text is an end."""
        sources, targets = (Counter(map(str, cells)) for cells in self.edges.columns[:2])
        return sources + targets

    def is_apart(self, at: int) -> bool:
        """Tell whether no other row has either end of this one."""
        ends = self.ends(at)
        texts = partial(chain, *self.edges.columns[:2])
        return all(countOf(map(str, texts()), end) == ends.count(end) for end in ends)

    def stands_out(self, at: int) -> bool:
        """Tell whether a row has words, and only a few at the top or the bottom are apart."""
        ends, pairs = self.ends(at), map(self.ends, range(self.edges.height))
        if ends[0] == ends[1] or not any(map(_WORD.search, ends)):
            return False
        apart = [all(self.mentions[end] == pair.count(end) for end in pair) for pair in pairs]
        top, bottom = (len(list(takewhile(bool, run))) for run in (apart, reversed(apart)))
        inner = apart[top : len(apart) - bottom]
        return len(inner) > top + bottom + 1 and not any(inner)

    def adds_up_all_but(self, skipped: list[int]) -> bool:
        """Tell whether the last weight is the sum of two or more rows, those not `skipped`."""
        if self.edges.width < 3 or self.edges.height - len(skipped) < 2:
            return False
        try:
            weights = [amount(str(cell), self.edges.delimiter) for cell in self.edges.columns[2]]
        except (InputError, OverflowError):
            return False
        total = sum(weights) - sum(weights[at] for at in skipped)
        return total != 0 and math.isclose(total, weights[-1], rel_tol=TOTAL_TOLERANCE)
