"""Splitting a text into tokens that know their line."""

from __future__ import annotations

import re
from typing import NamedTuple

from lapbtw.errors import InputError, quote


class Token(NamedTuple):
    """A piece of text, with the name of the pattern's group that matched it."""

    kind: str
    text: str
    line: int


class Tokens:
    """A text's tokens, one ahead. Those of the group ``skip`` are left out."""

    def __init__(self, text: str, pattern: re.Pattern[str]) -> None:
        self.text = text
        self.position = 0
        self._pattern = pattern
        self._line = 1
        self.next = self._scan()

    def take(self) -> Token:
        """Return the next token. There must be one."""
        token = self.next
        if token.kind == "end":
            raise InputError("truncated: the file ends inside a graph", line=token.line)
        self.next = self._scan()
        return token

    def accept(self, *marks: str) -> bool:
        """Take the next token if it is one of these marks."""
        return self.next.kind == "mark" and self.next.text in marks and bool(self.take())

    def unexpected(self, wanted: str) -> InputError:
        """Return the error for a next token that is not what is `wanted`."""
        found = "the end of the file" if self.next.kind == "end" else quote(self.next.text)
        return InputError(f"expected {wanted}, found {found}", line=self.next.line)

    def _scan(self) -> Token:
        while self.position < len(self.text):
            match, line = self._pattern.match(self.text, self.position), self._line
            if match is None:
                found = quote(self.text[self.position : self.position + 20])
                raise InputError(f"cannot read {found}", line=line)
            kind, start = match.lastgroup or "", self.position
            self.position = self._end_of_markup(start) if kind == "markup" else match.end()
            self._line += self.text.count("\n", start, self.position)
            if kind != "skip":
                return Token(kind, self.text[start : self.position], line)
        return Token("end", "", self._line)

    def _end_of_markup(self, start: int) -> int:
        """Find the ``>`` that closes a ``<``. They nest, which no pattern can follow."""
        depth = 0
        for bracket in re.compile("[<>]").finditer(self.text, start):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                return bracket.end()
        raise InputError("truncated: a '<' is never closed", line=self._line)
