"""XML as a tree of elements that know their line. Entities are refused, not expanded."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from lapbtw.errors import InputError, option
from lapbtw.inputs.source import Source


@dataclass
class Element:
    """An element, whose tag has no namespace, and whose text is that before its first child."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    """The text, in the pieces in which the parser found it."""

    @property
    def text(self) -> str:
        """The text before the first child."""
        return "".join(self.pieces)

    def require(self, name: str) -> str:
        """Return an attribute that must be there."""
        if name not in self.attributes:
            raise InputError(f"the {self.tag} has no {name}", line=self.line)
        return self.attributes[name]

    def find(self, tag: str) -> list[Element]:
        """Return the children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def descendants(self, *through: str) -> Iterator[Element]:
        """Yield what is inside, in the file's order; if tags are given, only `through` those."""
        waiting = self.children[::-1]
        while waiting:
            element = waiting.pop()
            yield element
            if not through or element.tag in through:
                waiting += element.children[::-1]


def opens_with(source: Source, tag: bytes) -> bool:
    """Tell whether the file is XML with this element near its start."""
    start = source.data[:4096].lstrip()
    return start.startswith(b"<") and bool(re.search(rb"<(\w+:)?%b\b" % tag, start))


def parse_xml(source: Source) -> Element:
    """Return the root element."""
    parser, stack = expat.ParserCreate("utf-8"), [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        stack.append(Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber))
        stack[-2].children.append(stack[-1])

    def add_text(text: str) -> None:
        if not stack[-1].children:
            stack[-1].pieces.append(text)

    def refuse_entity(*_: object) -> None:
        raise source.error("entity declarations are not allowed", parser.CurrentLineNumber)

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = add_text
    parser.EntityDeclHandler = refuse_entity
    # Blank lines before the declaration are common, though XML forbids them.
    data = re.sub(rb"\A(\s*)<\?xml[^>]*>", rb"\1", source.data)
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = f"bad XML: {expat.ErrorString(error.code)}"
        if not data.isascii():
            cause += f"; if it is not UTF-8, name the code page with {option('encoding')}"
        raise source.error(cause, error.lineno) from None
    return stack[0].children[0]
