"""The known formats, and the choice among them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from lapbtw.errors import InputError, quote
from lapbtw.formats import (
    delimited,
    dimacs,
    dot,
    gml,
    gra,
    graph6,
    graphml,
    harwell_boeing,
    lap,
    matrix_market,
    metis,
    pajek,
    rnd,
    srflp,
)
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.source import Source
from lapbtw.graph import Graph

Scan = Callable[[Source, ReadOptions], Iterable[Callable[[], Graph]]]


@dataclass(frozen=True)
class Format:
    """How to recognise, read and write one format."""

    scan: Scan
    """Yields, for each graph in the file, a function that makes it."""
    write: Callable[[Graph], str]
    extensions: tuple[str, ...] = ()
    announces: Callable[[Source], bool] = lambda _: False
    """Whether a text declares itself to be in this format. That outranks the extension."""
    resembles: Callable[[Source], bool] = lambda _: False
    """Whether a text with an unknown extension has this format's shape."""
    has_labels: bool = False
    has_weights: bool = True


def _one(parse: Callable[[Source, ReadOptions], Graph]) -> Scan:
    return lambda source, options: [partial(parse, source, options)]


FORMATS = {
    "lap": Format(_one(lap.parse), lap.write, (".lap",), resembles=lap.resembles),
    "mtx": Format(
        _one(matrix_market.parse), matrix_market.write, (".mtx", ".mm"), matrix_market.has_banner
    ),
    "hb": Format(
        _one(harwell_boeing.parse),
        harwell_boeing.write,
        harwell_boeing.EXTENSIONS,
        harwell_boeing.announces,
    ),
    "graphml": Format(
        graphml.scan, graphml.write, (".graphml", ".xml"), graphml.announces, has_labels=True
    ),
    "gml": Format(gml.scan, gml.write, (".gml",), gml.announces, has_labels=True),
    "dot": Format(dot.scan, dot.write, (".dot", ".gv"), dot.announces, has_labels=True),
    "pajek": Format(pajek.scan, pajek.write, (".net", ".paj"), pajek.announces, has_labels=True),
    "dimacs": Format(
        _one(dimacs.parse), dimacs.write, (".col", ".clq", ".dimacs"), dimacs.announces
    ),
    "pace": Format(_one(dimacs.parse), dimacs.write_pace, (".gr",), has_weights=False),
    "rnd": Format(
        _one(rnd.parse), rnd.write, (".rnd",), resembles=rnd.resembles, has_weights=False
    ),
    "gra": Format(
        _one(gra.parse), gra.write, (".gra",), resembles=gra.resembles, has_weights=False
    ),
    "srflp": Format(_one(srflp.parse), srflp.write, (".srflp",), resembles=srflp.resembles),
    "graph6": Format(
        graph6.scan, graph6.write, (".g6", ".graph6"), resembles=graph6.resembles, has_weights=False
    ),
    "sparse6": Format(graph6.scan, graph6.write_sparse, (".s6", ".sparse6"), has_weights=False),
    "metis": Format(
        _one(metis.parse), metis.write, (".graph", ".metis", ".chaco"), resembles=metis.resembles
    ),
    "csv": Format(_one(delimited.parse), delimited.write_csv, (".csv",), has_labels=True),
    "tsv": Format(_one(delimited.parse), delimited.write_tsv, (".tsv", ".tab"), has_labels=True),
    "edges": Format(
        _one(delimited.parse_edges),
        delimited.write_edges,
        (".edges", ".edgelist", ".el"),
        has_labels=True,
    ),
    "matrix": Format(_one(delimited.parse_matrix), delimited.write_matrix, has_labels=True),
}


def named(name: str) -> Format:
    """Return the format that the user has named."""
    if name not in FORMATS:
        raise InputError(f"unknown format {quote(name)}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


def by_extension(extension: str) -> str | None:
    """Return the name of the format with this extension."""
    return next((name for name, entry in FORMATS.items() if extension in entry.extensions), None)


def detect(source: Source) -> str:
    """Return the name of the format of `source`. What looks like no other is a table."""
    for name, entry in FORMATS.items():
        if entry.announces(source):
            return name
    resembling = (name for name, entry in FORMATS.items() if entry.resembles(source))
    return by_extension(source.extension) or next(resembling, "csv")
