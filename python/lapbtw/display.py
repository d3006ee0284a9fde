"""How numbers and orders are shown to people."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from decimal import ROUND_FLOOR, Context, Decimal

_HEADING_WIDTH = 13
"""The characters kept for a heading: the longest, ``lower bound``, and two spaces."""

_SHOWN_LABELS = 40
"""The most labels of an order that are shown, since more are of no use on a screen."""

_SMALLEST_GAP = 1e-4
"""The smallest gap that shows in a percentage with two decimals."""


def printable(text: str) -> str:
    """Return `text` with escapes for what would break a line or send codes to a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def format_cost(cost: float) -> str:
    """Return an integer or a half in full, and any other float to twelve digits."""
    return str(cost) if isinstance(cost, int) or cost % 1 == 0.5 else f"{cost:.12g}"


def format_bound(bound: float) -> str:
    """Return a lower bound as `format_cost` does, but rounded down, so that it stays one."""
    if isinstance(bound, int) or bound % 1 == 0.5:
        return str(bound)
    return format_cost(float(Context(12, ROUND_FLOOR).plus(Decimal(str(bound)))))


def format_figures(cost: float, bound: float) -> tuple[str, str]:
    """Return a cost and its lower bound. If they are equal, both get the digits to look so."""
    shown = format_cost(cost), format_bound(bound)
    return (str(cost),) * 2 if cost == bound and shown[0] != shown[1] else shown


def format_gap(gap: float) -> str:
    """Return a percentage that reads as zero only if the gap is closed."""
    return f"<{_SMALLEST_GAP:.2%}" if 0 < gap < _SMALLEST_GAP else f"{gap:.2%}"


def format_order(order: Sequence[Hashable], *, whole: bool = False) -> str:
    """Return the labels on one line, cut short if there are many, unless `whole` is set."""
    names = [printable(str(label)) for label in (order if whole else order[:_SHOWN_LABELS])]
    separator = ", " if any(" " in name for name in names) else " "
    shown = separator.join(names)
    hidden = len(order) - len(names)
    return f"{shown} ... ({hidden:,} more)" if hidden > 0 else shown


def format_rows(rows: Iterable[tuple[str, str]]) -> str:
    """Return one line for each heading and value, with the values aligned."""
    return "\n".join(f"{heading:<{_HEADING_WIDTH}}{value}".rstrip() for heading, value in rows)


def html_rows(rows: Iterable[tuple[str, str]]) -> str:
    """Return a table for a notebook, with a row for each heading and value."""
    cells = (
        f'<tr><th>{heading}</th><td style="text-align:left">{html_text(value)}</td></tr>'
        for heading, value in rows
    )
    return f"<table>{''.join(cells)}</table>"


def html_text(text: str) -> str:
    """Return HTML that a notebook shows as `text`."""
    import html

    # Notebooks typeset what stands between dollar signs, unless the signs are in separate elements.
    return html.escape(text).replace("$", "<span>$</span>")
