"""Finds the reading of a file that a version 1 certificate is for.

The release that wrote those read some files differently. A candidate is only ever taken if its
digest is the certificate's, and the proof is then checked on it like any other. Anyone can write
such a digest, so the caller must accept an earlier reading only if the user has asked for that.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from lapbtw import checker
from lapbtw.errors import InputError
from lapbtw.inputs.formats import registry
from lapbtw.inputs.legacy.literal_tables import literal_readings
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.reading import GraphFile
from lapbtw.inputs.source import Source
from lapbtw.problem.graph import Graph

Reading: TypeAlias = tuple[str, Callable[[], Graph]]
"""A description, and a function that makes the graph or raises `InputError`."""

_NOT_TABLES = "lap|mtx|hb|graphml|gml|dot|pajek|dimacs|pace|rnd|gra|srflp|graph6|sparse6"
"""The formats that were recognised then. Any other text could be taken for a table."""

_DOT_NAME = r'(?:"[^"]*"|[\w.]+)'


class Certified(NamedTuple):
    """A file's graph as a certificate has it."""

    graph: Graph
    earlier_reading: str | None = None
    """A description of the reading, unless it is today's."""


def read_as_certified(
    path: str | os.PathLike[str], options: ReadOptions, index: int | None, certificate: bytes
) -> Certified:
    """Read a graph as usual, unless `certificate` is for an earlier reading of the file."""
    stated = _version_1_digest(certificate)
    if stated is None or options.values or options.repeats:
        return Certified(GraphFile.open(path, options).select(index))
    source, format = Source.open(path, options.encoding), options.format
    today: Graph | InputError
    try:
        with source.named_in_errors():
            format = format or registry.detect(source)
        registry.named(format)
        today = GraphFile(source, format, options).select(index)
    except InputError as error:
        today = error
    if not source.is_binary and not (isinstance(today, Graph) and _digest(today) == stated):
        for description, make in readings(source, format, options, index):
            with suppress(InputError):
                if _digest(graph := make()) == stated:
                    return Certified(replace(graph, notes=()), description)
    if isinstance(today, InputError):
        raise today
    return Certified(today)


def _version_1_digest(certificate: bytes) -> Any:
    if certificate.startswith(checker.MAGIC + b"1\n"):
        with suppress(LookupError, RecursionError, TypeError, ValueError):
            return json.loads(certificate.split(b"\n", 2)[1])["graph"]
    return None


def _digest(graph: Graph) -> dict[str, Any]:
    edges = graph.edges.astype(np.int64)
    return checker.fingerprint(checker.Problem(range(graph.n), edges, graph.weights))


def readings(
    source: Source, format: str | None, options: ReadOptions, index: int | None
) -> Iterator[Reading]:
    """Yield the ways in which the file may have been read, given the `format` that it has today."""

    def read(format: str, text: Source = source, **changes: Any) -> Callable[[], Graph]:
        return partial(GraphFile(text, format, replace(options, **changes)).select, index)

    is_table = not re.fullmatch(_NOT_TABLES, format or "")
    if format in ("graphml", "gml"):
        yield "the edges' values are ignored", read(format, weights=False)
    elif format == "dot":
        for description, text in _dot_texts(source.text()):
            data = text.encode(errors="surrogateescape")
            yield description, read(format, replace(source, data=data))
    elif format in ("mtx", "hb") and not options.weights:
        yield "the matrix's values are ignored", read(format, weights=False)
    if is_table and index in (None, 1):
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
    last_end = r'-[->]\s*(?:"[^"]*"|[\w.]+(?![\w.]))(?!\s*(?:-[->]|[:{]))'
    yield (
        "a default weight replaces that of an edge which is stated again",
        re.sub(f"{setting}|{last_end}", with_default, anonymous),
    )
