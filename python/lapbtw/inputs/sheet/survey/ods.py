"""The survey of an OpenDocument workbook, in which a cell or a row may stand for many."""

from __future__ import annotations

import re

from lapbtw.inputs.sheet.survey.findings import Allowance, Block, Findings
from lapbtw.inputs.sheet.survey.package import Attributes, Package

_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = tuple(f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-"))
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|Err:\d+")
"""How a formula's error is shown. Some programs store a 0 with it, and no other mark."""


def survey(data: bytes, allowance: Allowance) -> list[Findings]:
    """Return the findings in each sheet. The library loads the hidden ones too."""
    reader = _Reader(allowance)
    Package(data, allowance).parse("content.xml", reader.start, reader.end, reader.texts.append)
    return reader.sheets


class _Reader:
    """The handlers of the XML. Names keep their usual prefixes, as the library knows no others."""

    def __init__(self, allowance: Allowance) -> None:
        self.sheets: list[Findings] = []
        self.texts: list[str] = []
        self._allowance = allowance
        self._rows = self._columns = self._declared_columns = range(0)
        self._cell: Attributes = {}
        self._spans: dict[int, int] = {}
        """For each column, the place in the sheet's `merged` of the last block that began in it."""
        self._depth = 0
        """How many cells are open. A drawing in a cell may hold a table of its own."""
        self._paragraphs = self._spaces = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        """Note where a cell or a row is, and what is hidden."""
        if self._depth:
            self._depth += tag in _CELLS
            self._paragraphs += tag == "text:p"
            self._spaces += max(0, int(attributes.get("text:c", 0)))
        elif tag in _CELLS:
            self._columns = _following(self._columns, attributes, "columns")
            self._cell, self._depth, self._paragraphs, self._spaces = attributes, 1, 0, 0
            self.texts.clear()
        elif tag == "table:table-row":
            self._rows, self._columns = _following(self._rows, attributes, "rows"), range(0)
            if _is_hidden(attributes):
                self.sheets[-1].hidden_rows.append(self._rows)
        elif tag == "table:table-column":
            self._declared_columns = _following(self._declared_columns, attributes, "columns")
            if _is_hidden(attributes):
                self.sheets[-1].hidden_columns.append(self._declared_columns)
        elif tag == "table:table":
            self.sheets.append(Findings(attributes.get("table:name", ""), self._allowance))
            self._rows = self._declared_columns = range(0)
            self._spans.clear()

    def end(self, tag: str) -> None:
        """Count a cell once its content is known."""
        if tag in _CELLS:
            self._depth -= 1
            if not self._depth:
                self._add_cell(self.sheets[-1], "".join(self.texts), is_covered=tag == _CELLS[1])

    def _add_cell(self, sheet: Findings, text: str, *, is_covered: bool) -> None:
        cell = self._cell
        stored = next((cell[name] for name in _VALUES if name in cell), None)
        kind, formula = cell.get("office:value-type"), cell.get("table:formula", "")
        if stored is None and not kind and not formula:
            return
        has_value = "error" not in (kind, cell.get("calcext:value-type"))
        if formula and has_value:
            # A program that calculates a formula also writes the paragraph that shows its value.
            is_shown = self._paragraphs > 0 and (stored is not None or kind == "string" or not text)
            has_value = (is_shown or stored not in (None, "", "0")) and not _ERROR.fullmatch(text)
        characters = len(stored or text) + len(formula) + self._spaces + self._paragraphs
        sheet.add_block(Block(self._rows, self._columns), characters, has_value=has_value)
        if not is_covered and (stored or text):
            self._merge(sheet.merged, self._rows[0], self._columns[0])

    def _merge(self, merged: list[Block], top: int, left: int) -> None:
        """Let a filled cell end the block above it, and begin its own if it spans rows.

        For the number of rows that a cell spans, pandas writes the index of the last one.
        """
        if (above := self._spans.pop(left, None)) is not None:
            rows, columns = merged[above]
            merged[above] = Block(range(rows.start, min(rows.stop, top)), columns)
        if (height := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            width = max(1, int(self._cell.get("table:number-columns-spanned", 1)))
            self._spans[left] = len(merged)
            merged.append(Block(range(top, top + height), range(left, left + width)))


def _following(previous: range, attributes: Attributes, noun: str) -> range:
    """Return the rows or columns that an element stands for, after the `previous` ones."""
    count = int(attributes.get(f"table:number-{noun}-repeated", 1))
    if count < 1:
        raise ValueError(f"{noun} are repeated {count} times")
    return range(previous.stop, previous.stop + count)


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get("table:visibility") in ("collapse", "filter")
