"""The known formats, and the choice among them."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath

from lapbtw.errors import InputError, quote
from lapbtw.formats import lap, matrix_market
from lapbtw.formats.source import Source
from lapbtw.graph import Graph


@dataclass(frozen=True)
class Format:
    """How to recognise and read one format.

    Attributes
    ----------
    parse
        Makes the graph, given the text and the `weights` argument of `read`.
    extensions
        The endings of file names, in lower case.
    announces
        Whether a text declares itself to be in this format, for formats whose files do.
    """

    parse: Callable[[Source, bool | None], Graph]
    extensions: tuple[str, ...]
    announces: Callable[[Source], bool] | None = None


FORMATS = {
    "lap": Format(lap.parse, (".lap",)),
    "mtx": Format(matrix_market.parse, (".mtx", ".mm"), matrix_market.has_banner),
}


def read(
    path: str | os.PathLike[str], format: str | None = None, weights: bool | None = None
) -> Graph:
    """Read a graph from a file.

    Parameters
    ----------
    path
        The file.
    format
        ``"lap"`` or ``"mtx"``. By default it follows from the content or else the extension.
    weights
        Whether to use the file's values as weights. By default a graph format's weights are used,
        and a matrix is read as its pattern.

    Raises
    ------
    InputError
        If the file is unreadable, malformed, truncated or too large.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {quote(format)}; choose from {', '.join(FORMATS)}")
    source = Source.open(path)
    parse = (_detect(source) if format is None else FORMATS[format]).parse
    with source.named_in_errors():
        return parse(source, weights)


def _detect(source: Source) -> Format:
    for candidate in FORMATS.values():
        if candidate.announces and candidate.announces(source):
            return candidate
    extension = PurePath(source.name).suffix.lower()
    for candidate in FORMATS.values():
        if extension in candidate.extensions:
            return candidate
    raise source.error(
        f"cannot tell the format; name it with --format or format= ({', '.join(FORMATS)})"
    )
