"""Rules files: a table with the rows ``pin,V,PLACE``, ``before,U,V`` and ``together,U,V,...``."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from typing import get_args

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats.number_lines import COMMENTS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.sheet.remarks import without_remarks
from lapbtw.inputs.sheet.sheet import MAX_TITLE_ROWS, Sheet
from lapbtw.inputs.sheet.splitting import DELIMITERS
from lapbtw.inputs.source import Source
from lapbtw.inputs.table.columns import simplified
from lapbtw.inputs.table.rule_words import RuleWords
from lapbtw.problem.notes import Note
from lapbtw.problem.rules import Kind, Rule

_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}

_HEADINGS = ("rule", "kind", "type", "constraint", "keyword")
"""How the heading of the keywords may begin."""

_REMARK = re.compile(r"(^|\s+)#(\s.*|$)", re.DOTALL)
"""A comment at the end of a row. Without the space it could be a label, such as ``#cats``."""


def parse_rules(source: Source, words: RuleWords) -> tuple[list[Rule], list[str]]:
    """Return the rules in a file and notes on how it was read, or raise `InputError`."""
    # Rules may all be commented out, but a blank file is what a failed export leaves.
    if not source.is_binary and source.data.strip() and not any(source.lines(COMMENTS)):
        return [], ["the rules file has no rules"]
    rules = []
    with source.named_in_errors():
        sheet, warnings = without_remarks(_sheet(source), words.names)
        sheet = _body(_cleaned(sheet, words), words)
        for at, (keyword, *rest) in enumerate(sheet.rows):
            if (kind := _KINDS.get(keyword.casefold())) is None:
                raise sheet.blame(at, f"expected pin, before or together, found {quote(keyword)}")
            try:
                rules.append(words.rule(kind, rest))
            except InputError as error:
                raise sheet.blame(at, error.cause) from None
    notes: list[str] = [Note.of(note).within("the rules") for note in sheet.notes + warnings]
    return rules, notes if rules else [*notes, "the rules file has no rules"]


def _sheet(source: Source) -> Sheet:
    """Split at the delimiter that sets most keywords apart: rows differ too much in width."""

    def keywords(sheet: Sheet) -> int:
        return sum(cell.casefold() in _KINDS for row in sheet.rows for cell in row[:2])

    if source.is_binary:
        return Sheet.parse(source, ReadOptions(), "rule")
    sheets = []
    for delimiter in (*DELIMITERS, " "):
        with suppress(InputError):
            sheets.append(Sheet.parse(source, ReadOptions(delimiter=delimiter)))
    best = max(sheets, key=keywords, default=None)
    return best if best is not None and keywords(best) else Sheet.parse(source, ReadOptions())


def _cleaned(sheet: Sheet, words: RuleWords) -> Sheet:
    """Return `sheet` without comments, empty cells and a first column that numbers the rules."""
    rows, lines = [], []
    for row, line in zip(sheet.rows, sheet.lines, strict=True):
        cells = _before_remark([cell for cell in row if cell], words)
        if len(cells) > 1 and cells[0].isdecimal() and cells[1].casefold() in _KINDS:
            cells = cells[1:]
        if cells and not cells[0].startswith(COMMENTS):
            rows.append(cells)
            lines.append(line)
    # No rule begins as a comment does, so skipping those needs no note.
    return replace(sheet, rows=rows, lines=lines, notes=[])


def _before_remark(cells: list[str], words: RuleWords) -> list[str]:
    for at, cell in enumerate(cells):
        if (remark := _REMARK.search(cell)) and cell not in words.names:
            return cells[:at] + ([cell[: remark.start()]] if remark.start() else [])
    return cells


def _body(sheet: Sheet, words: RuleWords) -> Sheet:
    """Return the rows below title and header."""
    top = 0
    while top < min(len(sheet.rows), MAX_TITLE_ROWS + 1) and _is_heading(sheet.rows[top], words):
        top += 1
    doubtful = [at for at in range(top) if not _is_header(sheet.rows[at])]
    if doubtful and top == len(sheet.rows):
        return sheet.part(doubtful[0])
    for at in doubtful:
        title = quote(sheet.rows[at][0])
        sheet.notes.append(f"line {sheet.lines[at]} is skipped as a heading: {title}")
    return sheet.part(top)


def _is_header(row: list[str]) -> bool:
    # A DataFrame without names is saved under the numbers of its columns.
    return simplified(row[0]).startswith(_HEADINGS) or row == list(map(str, range(len(row))))


def _is_heading(row: list[str], words: RuleWords) -> bool:
    """Tell a title or header from a rule, even one that is misspelt and must not be lost."""
    if _is_header(row):
        return True
    first_word = re.split(r"[\s,;|]", row[0].casefold())[0]
    if get_close_matches(first_word, _KINDS, n=1, cutoff=0.75):
        return False
    return all(cell not in words.names for cell in row)
