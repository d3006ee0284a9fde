"""What stands below and among the edges of a table: totals, remarks, and other tables."""

from __future__ import annotations

import re
from dataclasses import replace

from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.table.cells import is_caption, is_number
from lapbtw.inputs.table.edge_table import EdgeColumns
from lapbtw.inputs.table.edge_totals import EdgeRows, subtotals_note

_REMARK = re.compile(
    r"[(\[]?\d+ (rows?|records?|edges?)\b|\S+( \S+){0,2}:( |$)|.*\b\d{1,4}([-/.])\d\d?\4\d{2,4}\b"
    r"|(printed|generated|exported|created|page \d|end of)\b",
    re.IGNORECASE,
)
"""How a line begins that counts the rows, or says where and when they come from."""

_CLOSING = re.compile(r"all|average|avg|mean|median|count|m(ax|in)(imum)?|end|eof", re.IGNORECASE)
"""Words that close a table, in a row that is no edge."""


def without_footer(body: Sheet, columns: EdgeColumns) -> tuple[Sheet, list[str]]:
    """Return the rows that must be edges, and notes on those that are left out."""
    rows = _Rows(body, columns)
    end = rows.footer_start()
    notes = body.skipped(0, end)
    for at in rows.strangers(end):
        if at + 1 < end:
            cause = f"{body.shown(at)} may be an edge, or begin another table"
            raise body.blame(at, f"{cause}; remove it, or the blank row above it")
        notes.append(f"the last row, {body.shown(at)}, is read as an edge and not as a footer")
    table = body.part(0, end)
    if subtotals := set(rows.subtotals(end)):
        notes.append(subtotals_note(len(subtotals)))
        kept = [at for at in range(end) if at not in subtotals]
        table = replace(
            table, rows=[body.rows[at] for at in kept], lines=[body.lines[at] for at in kept]
        )
    return table, notes


class _Rows(EdgeRows):
    """Tests of single rows. None that may be an edge is skipped on its looks alone."""

    def __init__(self, body: Sheet, columns: EdgeColumns) -> None:
        super().__init__(body.rows, columns)
        self.body = body

    def footer_start(self) -> int:
        """Return the index of the first row below the table."""
        end, at = len(self.rows), len(self.rows) - 1
        # Rows that are no edges belong to the footer only if one above them begins it.
        while at > 0 and (self._is_remark(at) or not self._fits(at)):
            if self._is_remark(at) or (self.body.follows_gap(at) and self._is_text(at)):
                end = at
            at -= 1
        return end

    def strangers(self, end: int) -> list[int]:
        """Return the rows of text that follow a blank one and share no label with any other."""
        if self.columns.weight is not None or not self.body.blanks:
            return []
        gaps = [at for at in range(1, end) if self.body.follows_gap(at)]
        if 2 * len(gaps) >= end:
            return []
        texts = (at for at in gaps if self._fits(at) and not all(map(is_number, self.ends(at))))
        return list(filter(self._is_stranger, texts))

    def _is_remark(self, at: int) -> bool:
        """Tell whether a row is a total, a count, a date or a sentence."""
        row = list(filter(None, self.rows[at]))
        if self.is_headed_total(at):
            is_apart = self._is_stranger(at) or self._is_unlike(at, start=0)
            is_heading = is_apart and not row[0].islower()
            return not self._fits(at) or is_heading or self._is_unlike(at, start=1)
        follows_gap = self.body.follows_gap(at) and not self.body.follows_gap(1)
        is_weighted_edge = self._fits(at) and self.has_weight(at)
        if is_weighted_edge and not follows_gap:
            return False
        ends = self.ends(at)
        words = (end for end in ends if end and not is_number(end))
        if any(self.mentions[word] > ends.count(word) for word in words):
            return False
        if is_caption(row, is_set_apart=follows_gap):
            return True
        is_worded = bool(_REMARK.match(" ".join(row)))
        if not self._fits(at):
            is_closing = bool(_CLOSING.fullmatch(row[0])) and all(map(is_number, row[1:]))
            return is_worded or is_closing or self._is_sentence(row) or not any(ends)
        if is_weighted_edge:
            return False
        if self.body.follows_gap(at):
            return is_worded or (self._is_text(at) and self._is_unlike(at, start=0))
        return is_worded and self.body.delimiter is None and self._is_unlike(at, start=0)

    def _is_sentence(self, cells: list[str]) -> bool:
        if self.body.delimiter is None and not is_number(cells[0]):
            return len(cells) > max(self.columns.width, 3)
        return len(cells) == 1 and " " in cells[0]

    def _is_unlike(self, at: int, start: int) -> bool:
        """Tell whether a row has numbers where the first one has text, or the other way round."""
        pairs = zip(self.rows[at][start:], self.rows[0][start:], strict=False)
        return any(is_number(ours) != is_number(theirs) for ours, theirs in pairs)

    def _is_text(self, at: int) -> bool:
        """Tell a row of words that name no vertex from an edge that lacks a cell."""
        return self._is_stranger(at) and bool(re.search(r"[^\W\d]{4}", "".join(self.rows[at])))

    def _fits(self, at: int) -> bool:
        has_cells = all(self.ends(at)) and len(self.rows[at]) <= self.columns.width
        return has_cells and (self.columns.weight is None or self.has_weight(at))

    def _is_stranger(self, at: int) -> bool:
        ends = self.ends(at)
        return all(self.mentions[end] == ends.count(end) for end in ends if end)
