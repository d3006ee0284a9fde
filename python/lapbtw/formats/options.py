"""How to read a file, where the file itself leaves room for doubt."""

from __future__ import annotations

import codecs
from collections.abc import Sequence
from dataclasses import dataclass

from lapbtw.errors import InputError, quote


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `lapbtw.read`. None means that the file decides."""

    format: str | None = None
    weights: bool | None = None
    encoding: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.encoding is not None:
            try:
                b"a".decode(codecs.lookup(self.encoding).name, errors="replace")
            except (LookupError, TypeError, ValueError):
                raise InputError(f"unknown encoding {quote(self.encoding)}") from None
        if self.columns is not None and (
            isinstance(self.columns, str) or len(self.columns) not in (2, 3)
        ):
            raise InputError("columns must list the source, the target and perhaps the weight")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"the delimiter must be one character, not {quote(self.delimiter)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be '.' or ',', not {quote(self.decimal)}")

    def keeps_weights(self, available: bool, notes: list[str]) -> bool:
        """Tell whether a graph format's weights count, and note it if that may surprise."""
        if available and self.weights is False:
            notes.append("the file's weights are ignored")
        if self.weights and not available:
            notes.append("the file has no weights")
        return available and self.weights is not False
