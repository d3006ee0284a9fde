"""The known formats, and the choice among them.

A format's module is imported when it is needed, which keeps start-up quick. It has a reader,
and may have a writer and two tests of a `Source`: ``announces``, for a text that declares its
format, and ``resembles``, for one that only has its shape.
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
"""No format that announces itself begins so."""


class Format(NamedTuple):
    """Where to find the code of one format, and what its files can hold."""

    module: str
    extensions: tuple[str, ...] = ()
    reader: str = "parse"
    """A function that returns the graph; or ``scan``, which yields one such function a graph."""
    writer: str | None = "write"
    """None for a format that is only read."""
    has_labels: bool = False
    has_weights: bool = True
    has_lengths: bool = False

    def scan(self, source: Source, options: ReadOptions) -> Iterable[Callable[[], Graph]]:
        """Yield, for each graph in the file, a function that makes it."""
        read = partial(self._function(self.reader), source, options)
        return read() if self.reader == "scan" else [read]

    def write(self, graph: Graph) -> str:
        """Return the text of a file. The format must have a writer."""
        assert self.writer is not None
        return str(self._function(self.writer)(graph))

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
    "graphml": Format("graphml", (".graphml", ".xml"), "scan", has_labels=True),
    "gml": Format("gml", (".gml",), "scan", has_labels=True),
    "dot": Format("dot", (".dot", ".gv"), "scan", has_labels=True),
    "pajek": Format("pajek", (".net", ".paj"), "scan", has_labels=True),
    "dimacs": Format("dimacs", (".col", ".clq", ".dimacs")),
    "pace": Format("dimacs", (".gr",), writer="write_pace", has_weights=False),
    "rnd": Format("rnd", (".rnd",), has_weights=False),
    "gra": Format("gra", (".gra",), has_weights=False),
    "srflp": Format("srflp", (".srflp",), has_lengths=True),
    "graph6": Format("graph6", (".g6", ".graph6"), "scan", has_weights=False),
    "sparse6": Format("graph6", (".s6", ".sparse6"), "scan", "write_sparse", has_weights=False),
    "json": Format("json_graph", (".json", ".cyjs", ".jsonl", ".ndjson"), "scan", None),
    "gexf": Format("gexf", (".gexf",), "scan", None),
    "lgl": Format("lgl", (".lgl",), writer=None),
    "tgf": Format("tgf", (".tgf",), writer=None),
    "adjlist": Format("adjacency", (".adjlist", ".adj", ".multiline_adjlist"), writer=None),
    "conllu": Format("treebank", (".conllu", ".conll", ".conllx", ".conllup"), "scan", None),
    "heads": Format("head_vectors", (".hv", ".heads"), "scan", None),
    "fcidump": Format("fcidump", (".fcidump",), writer=None),
    "csv": Format("delimited", (".csv",), writer="write_csv", has_labels=True),
    "tsv": Format("delimited", (".tsv", ".tab"), writer="write_tsv", has_labels=True),
    "edges": Format(
        "delimited", (".edges", ".edgelist", ".el"), "parse_edges", "write_edges", has_labels=True
    ),
    "matrix": Format("delimited", (), "parse_matrix", "write_matrix", has_labels=True),
    "xlsx": Format("spreadsheet", (".xlsx", ".xlsm", ".xlsb", ".xls"), "scan", None),
    "ods": Format("spreadsheet", (".ods",), "scan", None),
    "npy": Format("arrays", (".npy",), writer=None),
    "npz": Format("arrays", (".npz",), "scan", None),
}
"""Tests are tried in this order. A regular METIS graph has the shape of a ``lap`` file too."""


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
