"""The known formats, and the choice among them.

A format's module is imported when it is needed, which keeps start-up quick. It has a reader,
and may have two tests of a `Source`: ``announces``, for a text that declares its format,
and ``resembles``, for one that only has its shape.
"""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

_NUMBERS_FIRST = re.compile(rb"\s*\d[\d \t]*\n\s*\d[\d \t.]*\n(?!\s*[A-Za-z])")
"""Two lines of numbers at the start of a file, which rule out all formats that announce theirs."""


class Format(NamedTuple):
    """Where to find the reader of one format, and the extensions of its files."""

    module: str
    extensions: tuple[str, ...] = ()
    reader: str = "parse"
    """The name of the function that returns the graph. ``scan`` yields a maker of each graph."""

    def scan(self, source: Source, options: ReadOptions) -> Iterable[Callable[[], Graph]]:
        """Yield, for each graph in the file, a function that makes it."""
        read = partial(self._function(self.reader), source, options)
        return read() if self.reader == "scan" else [read]

    def passes(self, test: str, source: Source) -> bool:
        """Tell whether the format has this test, and `source` passes it."""
        return bool((function := self._function(test)) and function(source))

    def _function(self, name: str) -> Any:
        return getattr(importlib.import_module(f"lapbtw.inputs.formats.{self.module}"), name, None)


_BOEING = (".hb", ".rb", *(f".{field}{symmetry}a" for field in "rcp" for symmetry in "suhz"))

FORMATS = {
    "metis": Format("metis", (".graph", ".metis", ".chaco")),
    "lap": Format("lap", (".lap",)),
    "mtx": Format("matrix_market", (".mtx", ".mm")),
    "hb": Format("harwell_boeing", _BOEING),
    "graphml": Format("graphml", (".graphml", ".xml"), "scan"),
    "gml": Format("gml", (".gml",), "scan"),
    "dot": Format("dot", (".dot", ".gv"), "scan"),
    "pajek": Format("pajek", (".net", ".paj"), "scan"),
    "dimacs": Format("dimacs", (".col", ".clq", ".dimacs")),
    "pace": Format("dimacs", (".gr",)),
    "rnd": Format("rnd", (".rnd",)),
    "gra": Format("gra", (".gra",)),
    "srflp": Format("srflp", (".srflp",)),
    "graph6": Format("graph6", (".g6", ".graph6"), "scan"),
    "sparse6": Format("graph6", (".s6", ".sparse6"), "scan"),
    "json": Format("json_graph", (".json", ".cyjs", ".jsonl", ".ndjson"), "scan"),
    "gexf": Format("gexf", (".gexf",), "scan"),
    "lgl": Format("lgl", (".lgl",)),
    "tgf": Format("tgf", (".tgf",)),
    "adjlist": Format("adjacency", (".adjlist", ".adj", ".multiline_adjlist")),
    "conllu": Format("treebank", (".conllu", ".conll", ".conllx", ".conllup"), "scan"),
    "heads": Format("head_vectors", (".hv", ".heads"), "scan"),
    "fcidump": Format("fcidump", (".fcidump",)),
    "csv": Format("delimited", (".csv",)),
    "tsv": Format("delimited", (".tsv", ".tab")),
    "edges": Format("delimited", (".edges", ".edgelist", ".el"), "parse_edges"),
    "matrix": Format("delimited", (), "parse_matrix"),
    "routes": Format("routes", (), "scan"),
    "xlsx": Format("spreadsheet", (".xlsx", ".xlsm", ".xlsb", ".xls"), "scan"),
    "ods": Format("spreadsheet", (".ods",), "scan"),
    "npy": Format("arrays", (".npy",)),
    "npz": Format("arrays", (".npz",), "scan"),
}
"""The formats by name. Detection tries them in this order, since a regular METIS graph has the
shape of a ``lap`` file too."""


def named(name: str) -> Format:
    """Return the format that the user has named."""
    if name not in FORMATS:
        raise InputError(f"unknown format {quote(name)}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


def by_extension(extension: str) -> str | None:
    """Return the name of the format with this extension."""
    return next((name for name, entry in FORMATS.items() if extension in entry.extensions), None)


def detect(source: Source) -> str:
    """Go by what the text announces, or else its extension, or else its shape; or take a table."""

    def first_to_pass(test: str) -> str | None:
        return next((name for name, entry in FORMATS.items() if entry.passes(test, source)), None)

    if source.is_binary:
        return str(by_extension(source.extension))
    announced = None if _NUMBERS_FIRST.match(source.data) else first_to_pass("announces")
    if name := announced or by_extension(source.extension):
        return name
    from lapbtw.inputs.formats import unsupported

    unsupported.refuse_known(source)
    return first_to_pass("resembles") or "csv"
