"""Tables as programs print them: with ruled lines, or with columns lined up by spaces."""

from __future__ import annotations

import re

from lapbtw.inputs.table.cells import is_number

_RULED_LINE = re.compile(r"(?m)^[ \t|+:]*[-=_─-╿]{3}[-=_─-╿ \t|+:]*$|^```\w*$")
"""What databases and Markdown draw under a header or around a table, and a code fence."""

_BARS = str.maketrans("│┃┆", "|||")

_R_ROW = re.compile(r"(?m)^ *\[\d+,\]")
_R_COLUMNS = re.compile(r"(?m)^( +\[,\d+\])+ *$")
"""How R numbers the rows and columns of a matrix that has no names for them."""

_HEAD = 10_000


def without_drawing(text: str) -> str:
    """Return `text` without ruled lines and R's numbering, and with plain bars."""
    if _R_ROW.search(text, 0, _HEAD):
        text = _R_ROW.sub("", _R_COLUMNS.sub("#", text, count=1))
    if _RULED_LINE.search(text, 0, _HEAD):
        return _RULED_LINE.sub("#", text).translate(_BARS)
    return text


def aligned_rows(text: str) -> list[tuple[int, list[str]]] | None:
    """Return each line's cells, if only the alignment shows blank cells or labels with spaces."""
    if "  " not in text[:_HEAD] or '"' in text or "\t" in text:
        return None
    lines = {at: line for at, line in enumerate(text.split("\n"), 1) if line.strip("# ")}
    if len(lines) < 3 or len(set(map(len, lines.values()))) > 1:
        return None
    first, *counts = (len(line.split()) for line in lines.values())
    is_triangle = len(set(counts)) > 1 and not re.search(r"[^\W\d]", text)
    if set(counts) == {first} or is_triangle:
        return None
    spans = _column_spans(list(lines.values()))
    rows = [(at, [line[start:end].strip() for start, end in spans]) for at, line in lines.items()]
    is_run_together = any(_are_several(cell) for _, row in rows for cell in row if " " in cell)
    return None if len(spans) < 2 or is_run_together else rows


def _column_spans(lines: list[str]) -> list[tuple[int, int]]:
    """Return where the columns start and end. A heading's first word is no column of its own."""
    ink = "".join(" " if set(place) == {" "} else "x" for place in zip(*lines, strict=True))
    spans, start = [], 0
    for end in (run.end() for run in re.finditer("x+", ink)):
        if any(line[start:end].strip() for line in lines[2:]):
            spans.append((start, end))
            start = end
    return [*spans[:-1], (spans[-1][0], len(ink))] if spans else []


def _are_several(cell: str) -> bool:
    return "  " in cell or sum(map(is_number, cell.split())) > 1
