"""The parts of a workbook that is a zip archive."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable
from typing import NamedTuple
from xml.parsers import expat

from lapbtw.inputs.sheet.survey.findings import Allowance
from lapbtw.inputs.sheet_names import find_sheet

Attributes = dict[str, str]


class SheetPart(NamedTuple):
    """A sheet that Excel's workbook lists, with the identifier of the part that holds it."""

    name: str
    relation: str
    is_visible: bool


def to_load(sheets: list[SheetPart], wanted: str | None) -> list[SheetPart]:
    """Return the sheet that is `wanted`, or else the visible ones. The library loads no others."""
    if wanted is None:
        return [sheet for sheet in sheets if sheet.is_visible]
    name = find_sheet(wanted, [sheet.name for sheet in sheets])
    return [sheet for sheet in sheets if sheet.name == name]


class LocalNames(dict[str, str]):
    """Maps the name of an element or an attribute to that name without its prefix."""

    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2]
        return self[name]


class Package:
    """An archive whose parts are charged to an allowance. Their names ignore case."""

    def __init__(self, data: bytes, allowance: Allowance) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._allowance = allowance
        members = self._archive.infolist()
        self._members = {part.filename.replace("\\", "/").lower(): part for part in members}
        self._unread = set(self._members)
        # The library also reads parts that the survey does not, such as the styles.
        allowance.bytes.spend(sum(part.file_size for part in members))

    def read(self, name: str) -> bytes:
        """Return a part, or nothing if there is none of this name."""
        if (part := self._members.get(name := name.lower())) is None:
            return b""
        if name not in self._unread:
            self._allowance.bytes.spend(part.file_size)
        self._unread.discard(name)
        with self._archive.open(part) as stream:
            return stream.read(part.file_size)

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Call the handlers for the elements of an XML part. Names keep their prefixes."""

        def refuse_entity(*_: object) -> None:
            raise ValueError("entity declarations are not allowed")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = text, refuse_entity
        if data := self.read(name).lstrip():
            parser.Parse(data, True)

    def elements(self, name: str, tag: str) -> list[Attributes]:
        """Return the attributes of each element `tag` in an XML part, without prefixes."""
        found, local = [], LocalNames()

        def start(element: str, attributes: Attributes) -> None:
            if local[element] == tag:
                found.append({local[key]: value for key, value in attributes.items()})

        self.parse(name, start)
        return found

    def related(self, workbook: str) -> dict[str, str]:
        """Return the parts that Excel's part `workbook` refers to, by identifier and by kind."""
        parts = {}
        for relation in self.elements(f"xl/_rels/{workbook}.rels", "Relationship"):
            target = relation.get("Target", "")
            path = target.lstrip("/") if target.startswith(("/", "xl/")) else f"xl/{target}"
            kind = relation.get("Type", "").rpartition("/")[2]
            parts[kind] = parts[relation.get("Id", "")] = path
        return parts
