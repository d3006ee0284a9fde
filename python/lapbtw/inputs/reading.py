"""Reading the graphs in a file."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from lapbtw.errors import counted, option, quote
from lapbtw.inputs.formats import registry
from lapbtw.inputs.formats.binary import SPREADSHEETS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source, undecoded
from lapbtw.problem.graph import Graph
from lapbtw.problem.notes import warn_of

_SLIPS = re.compile(r"\.0*$|(?<!\d) | (?!\d)")
"""What two labels may differ in by a slip: a needless decimal point, or a space outside numbers."""


def read(
    path: str | os.PathLike[str],
    format: str | None = None,
    weights: bool | None = None,
    *,
    index: int | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    values: str | None = None,
    repeats: str | None = None,
) -> Graph:
    """Read a graph from a file. Options are needed only where the file is ambiguous.

    Parameters
    ----------
    path
        The file, which may be compressed, or ``"-"`` for standard input. ``"FILE#SHEET"`` is one
        sheet of a workbook.
    format
        A name such as ``"mtx"`` or ``"csv"``. By default it follows from content and extension.
    weights
        Whether to use the file's values as weights. By default a graph format's weights are used,
        and a matrix is read as its pattern, unless that is complete or it is a from-to chart.
    index
        Which graph to take from a file of several, counted from 1.
    encoding
        The code page of a file that is neither UTF-8 nor UTF-16, such as ``"cp1252"``.
    columns
        A table's source, target and perhaps weight column, by name or by number from 1.
    header
        Whether a table's first row names its columns.
    delimiter, decimal
        The character between a table's cells, and its decimal mark.
    values
        ``"signed"`` lets negative weights keep their ends apart. ``"ratings"`` reads the
        closeness letters A, E, I, O, U and X as the signed weights 4, 3, 2, 1, 0 and -1.
        ``"magnitudes"`` counts signed values by their size. ``"distances"`` gives a pair at the
        distance d the weight max d - d. Each implies `weights`.
    repeats
        ``"sum"`` counts an edge without a weight each time that it is listed.

    Returns
    -------
    Graph
        With notes on how the file was read.

    Raises
    ------
    InputError
        If the file is unreadable, malformed, ambiguous, truncated or too large.
    """
    options = ReadOptions(
        format, weights, encoding, columns, header, delimiter, decimal, values, repeats
    )
    graph = GraphFile.open(path, options).select(index)
    warn_of(graph.notes)
    return graph


@dataclass(frozen=True)
class GraphFile:
    """A file whose format is known, and which may hold several graphs."""

    source: Source
    format: str
    options: ReadOptions

    @staticmethod
    def open(path: str | os.PathLike[str], options: ReadOptions) -> GraphFile:
        """Read the file's text, and settle its format."""
        if options.format is not None:
            registry.named(options.format)
        source = Source.open(path, options.encoding)
        with source.named_in_errors():
            # For an array or a workbook, these two formats tell only how its cells are meant.
            is_layout = source.is_binary and options.format in ("matrix", "edges")
            name = None if is_layout else options.format
            return GraphFile(source, name or registry.detect(source), options)

    def __iter__(self) -> Iterator[Callable[[], Graph]]:
        """Yield, for each graph, a function that makes it or raises `InputError`."""
        is_empty = True
        with self.source.named_in_errors():
            for make in registry.FORMATS[self.format].scan(self.source, self.options):
                is_empty = False
                yield partial(self._checked, make)
        if is_empty:
            raise self.source.error_at_end(f"there is no graph in this {self.format} file")

    def select(self, index: int | None) -> Graph:
        """Return the graph at `index`, counted from 1, or else the only one."""
        chosen, count = None, 0
        for count, make in enumerate(self, start=1):
            if count == (1 if index is None else index):
                chosen = make
        if chosen is None:
            raise self.source.error(
                f"there is no graph {index}: the file has {counted(count, 'graph')}"
            )
        if index is None and count > 1:
            cause = f"the file has {count:,} graphs; choose one with {option('index')}"
            raise self.source.error(cause + self._choices())
        return chosen()

    def _choices(self) -> str:
        if self.source.extension not in SPREADSHEETS or not self.source.is_binary:
            return ""
        from lapbtw.inputs.sheet.workbook import Workbook

        names = enumerate(Workbook.open(self.source).sheets, start=1)
        listed = ", ".join(f"{index} for {quote(name)}" for index, name in names)
        return f": {listed}; or name it as FILE#SHEET"

    def _checked(self, make: Callable[[], Graph]) -> Graph:
        with self.source.named_in_errors():
            graph = make()
        if not isinstance(graph.labels, range) and not self.source.data.isascii():
            for label in graph.labels:
                if isinstance(label, str) and (cause := undecoded(label)):
                    offset = max(0, self.source.data.find(label.encode(errors="surrogateescape")))
                    raise self.source.error(cause, self.source.data.count(b"\n", 0, offset) + 1)
        return _with_look_alikes_noted(graph)


def _with_look_alikes_noted(graph: Graph) -> Graph:
    """Point out labels that differ only in case, spacing or encoding: it may be a slip."""
    if not (graph.n and isinstance(graph.labels[0], str)):
        return graph
    seen: dict[str, str] = {}
    for label in map(str, graph.labels):
        plain = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
        plain = _SLIPS.sub("", plain)
        if (other := seen.setdefault(plain, label)) != label:
            note = f"labels such as {other!a} and {label!a} look alike, but are different vertices"
            return replace(graph, notes=(*graph.notes, note))
    return graph
