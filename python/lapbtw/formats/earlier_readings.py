"""Finds the reading of a file that a version 1 certificate is for.

The release that wrote those read some files differently. A candidate is only ever taken if its
digest is the certificate's, and the proof is then checked on it like any other.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from lapbtw import checker
from lapbtw.errors import InputError
from lapbtw.formats import registry
from lapbtw.formats.options import ReadOptions
from lapbtw.formats.reading import GraphFile
from lapbtw.formats.source import Source
from lapbtw.problem.graph import Graph

Reading: TypeAlias = tuple[str, Callable[[], Graph]]
"""A description, and a function that makes the graph or raises `InputError`."""

_NOT_TABLES = "lap|mtx|hb|graphml|gml|dot|pajek|dimacs|pace|rnd|gra|srflp|graph6|sparse6"
"""The formats that were recognised then. Any other text could be taken for a table."""

_DOT_NAME = r'(?:"[^"]*"|[\w.]+)'


def read_as_certified(
    path: str | os.PathLike[str], options: ReadOptions, index: int | None, certificate: bytes
) -> Graph:
    """Read a graph as usual, unless `certificate` is for an earlier reading, which a note names."""
    stated = _version_1_digest(certificate)
    if stated is None or options.values or options.repeats:
        return GraphFile.open(path, options).select(index)
    source, format = Source.open(path, options.encoding), options.format
    today: Graph | InputError
    try:
        with source.named_in_errors():
            format = format or registry.detect(source)
        registry.named(format)
        today = GraphFile(source, format, options).select(index)
    except InputError as error:
        today = error
    if not source.is_binary and not (isinstance(today, Graph) and _has_digest(today, stated)):
        for description, make in _readings(source, format, options, index):
            with suppress(InputError):
                if _has_digest(graph := make(), stated):
                    note = f"the certificate is for an earlier reading of the file: {description}"
                    return replace(graph, notes=(f"{note}; it says nothing of today's reading",))
    if isinstance(today, InputError):
        raise today
    return today


def _version_1_digest(certificate: bytes) -> Any:
    if certificate.startswith(checker.MAGIC + b"1\n"):
        with suppress(LookupError, RecursionError, TypeError, ValueError):
            return json.loads(certificate.split(b"\n", 2)[1])["graph"]
    return None


def _has_digest(graph: Graph, stated: Any) -> bool:
    return bool(checker.fingerprint(graph.n, graph.edges, graph.weights) == stated)


def _readings(
    source: Source, format: str | None, options: ReadOptions, index: int | None
) -> Iterator[Reading]:
    def read(format: str, text: Source = source, **changes: Any) -> Callable[[], Graph]:
        return partial(GraphFile(text, format, replace(options, **changes)).select, index)

    is_table = not re.fullmatch(_NOT_TABLES, format or "")
    if format in ("graphml", "gml"):
        yield "the edges' values are ignored", read(format, weights=False)
    elif format == "dot":
        for description, text in _dot_texts(source.text()):
            data = text.encode(errors="surrogateescape")
            yield description, read(format, replace(source, data=data))
    elif is_table or format in ("mtx", "hb"):
        matrix = "matrix" if is_table else str(format)
        if options.weights:
            larger = read(matrix, larger_direction=True)
            yield "a pair weighs the larger of its two directions, not their sum", larger
        else:
            yield "the matrix's values are ignored", read(matrix, weights=False)
    if is_table and index in (None, 1):
        from lapbtw.formats.literal_tables import literal_readings

        yield from literal_readings(source.text(), options)


def _dot_texts(text: str) -> Iterator[tuple[str, str]]:
    """Yield texts that mean today what `text` meant then."""
    default = ""

    def with_default(found: re.Match[str]) -> str:
        nonlocal default
        default = found["default"] or default
        return found[0] if found["default"] or not default else f"{found[0]} [weight={default}]"

    anonymous = re.sub(rf"(?i)\bsubgraph\s+{_DOT_NAME}\s*(?=\{{)", "subgraph ", text)
    yield "a subgraph that is opened again starts empty", anonymous
    setting = rf"\bedge\s*\[[^\]]*?\bweight\s*=\s*(?P<default>{_DOT_NAME})"
    last_end = rf"-[->]\s*(?>{_DOT_NAME})(?!\s*(?:-[->]|[:{{]))"
    yield (
        "a default weight replaces that of an edge which is stated again",
        re.sub(f"{setting}|{last_end}", with_default, anonymous),
    )
