"""The vertices' labels as a picture shows them, and the fonts that have their characters."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from lapbtw.display import printable
from lapbtw.errors import counted

MAX_LABELS = 120
"""The most labels along the line. More would overlap, so only every few vertices get one."""

MAX_LABEL_WIDTH = 24


@dataclass(frozen=True)
class Lettering:
    """The `texts` for every `step`-th vertex of an order, and the font families to set them in."""

    step: int
    texts: list[str]
    families: list[str]
    notes: list[str]

    @staticmethod
    def of(order: Sequence[Hashable], *, viewer_has_fonts: bool) -> Lettering:
        """Letter `order`. A label that would come out as boxes gives way to its place."""
        step = max(1, -(-len(order) // MAX_LABELS))
        texts = list(map(_short, order[::step]))
        families, missing = _families(set("".join(texts)))
        lost = [at for at, text in enumerate(texts) if not missing.isdisjoint(text)]
        if viewer_has_fonts or not lost:
            return Lettering(step, texts, families, [])
        for at in lost:
            texts[at] = f"#{at * step + 1}"
        note = (
            f"no installed font can show {counted(len(lost), 'label')}, so #k stands for the "
            f"label at place k; install a font with U+{ord(min(missing)):04X}, or save as .svg"
        )
        return Lettering(step, texts, families, [note])

    @property
    def style(self) -> dict[str, Any]:
        """Matplotlib's text properties. Labels are the user's text: "$" starts no formula."""
        return _style(self.families)

    def inches(self, font_size: float) -> float:
        """Measure the widest of the texts, set at `font_size` points."""
        from matplotlib.font_manager import FontProperties
        from matplotlib.textpath import text_to_path

        font = FontProperties(family=self.families, size=font_size)
        sizes = (text_to_path.get_text_width_height_descent(t, font, False) for t in self.texts)
        return max((width for width, _, _ in sizes), default=0) / 72


def plain_text(text: str) -> tuple[str, dict[str, Any]]:
    """Return a title that may hold the user's text, and the properties that keep it text."""
    text = printable(text)
    return text, _style(_families(set(text))[0])


def _style(families: list[str]) -> dict[str, Any]:
    return {"fontfamily": families, "parse_math": False, "usetex": False}


def width_of(text: str) -> int:
    """Count the characters, and those of East Asian scripts twice."""
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _short(label: object) -> str:
    text = printable(str(label).replace("\u3000", " ").replace("\xa0", " "))
    if width_of(text) <= MAX_LABEL_WIDTH:
        return text
    text = text[:MAX_LABEL_WIDTH]
    while width_of(text) >= MAX_LABEL_WIDTH:
        text = text[:-1]
    return f"{text}…"


def _families(characters: set[str]) -> tuple[list[str], set[str]]:
    """Return the usual font families and those to fall back on, and the characters in none."""
    from matplotlib import font_manager, rcParams

    def lacking(path: str, wanted: set[str]) -> set[str]:
        font = font_manager.get_font(path)
        return {character for character in wanted if not font.get_char_index(ord(character))}

    families = list(rcParams["font.family"])
    for family in families:
        usual = font_manager.findfont(font_manager.FontProperties(family=[family]))
        characters = lacking(usual, characters)
    for family, path in _installed_fonts() if characters else ():
        with suppress(OSError, RuntimeError, ValueError):
            if (left := lacking(path, characters)) != characters:
                families.append(family)
                characters = left
        if not characters:
            break
    return families, characters


def _installed_fonts() -> Iterator[tuple[str, str]]:
    """Yield the family and file of each upright font, regular and sans-serif ones first."""
    from matplotlib import font_manager

    manager = font_manager.fontManager
    # Matplotlib's own list is a cache, which lacks the fonts that were installed since.
    for path in sorted(set(font_manager.findSystemFonts()) - {f.fname for f in manager.ttflist}):
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    seen = set()
    for font in sorted(
        manager.ttflist, key=lambda f: (f.weight != 400, "Sans" not in f.name, f.name)
    ):
        # A font of last resort has a box for every character.
        is_boxes = "lastresort" in font.name.lower().replace(" ", "")
        if font.style == "normal" and not is_boxes and font.name not in seen:
            seen.add(font.name)
            yield font.name, font.fname
