"""The graphs of a batch, each with a name and a fingerprint."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lapbtw.errors import InputError
from lapbtw.inputs.length_file import LengthFile
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.reading import GraphFile
from lapbtw.problem.graph import Graph


@dataclass(frozen=True)
class Job:
    """A graph, or the reason why it could not be read."""

    file: str
    index: int
    """The place of the graph among those of its file, counted from 1."""
    graph: Graph | str
    fingerprint: str
    """A digest of the graph as read, its lengths and the settings, to tell an outdated record."""


def find_jobs(
    inputs: Iterable[str],
    reading: ReadOptions,
    options: dict[str, Any],
    skipped: set[Path],
    lengths: LengthFile | None = None,
) -> Iterator[Job]:
    """Yield the graphs in files and folders, each once. `skipped` files are the batch's own."""
    # Other threads or memory do not outdate a result. The journal retries those short of memory.
    deciding = {
        key: value for key, value in options.items() if key not in ("threads", "memory_limit")
    }
    settings = json.dumps(deciding, sort_keys=True).encode()
    for file in _files(inputs, skipped):
        for index, graph in enumerate(_graphs(file, reading, lengths), start=1):
            yield Job(file, index, graph, _fingerprint(graph, settings))


def _files(inputs: Iterable[str], skipped: set[Path]) -> Iterator[str]:
    for name in inputs:
        if not Path(name).is_dir():
            yield os.path.normpath(name)
        for folder, subfolders, files in os.walk(name):
            subfolders[:] = sorted(entry for entry in subfolders if not entry.startswith("."))
            paths = (Path(folder, entry) for entry in sorted(files) if not entry.startswith("."))
            yield from (
                os.path.normpath(path)
                for path in paths
                if path.is_file() and path.resolve() not in skipped
            )


def _graphs(file: str, reading: ReadOptions, lengths: LengthFile | None) -> Iterator[Graph | str]:
    try:
        for make in GraphFile.open(file, reading):
            try:
                yield make() if lengths is None else lengths.attach(make())
            except InputError as error:
                yield str(error)
    except InputError as error:
        yield str(error)


def _fingerprint(graph: Graph | str, settings: bytes) -> str:
    if isinstance(graph, str):
        parts = [ascii(graph).encode()]
    else:
        parts = [
            settings,
            ascii((graph.labels, graph.m, graph.weights.dtype.kind)).encode(),
            graph.edges.tobytes(),
            graph.weights.tobytes(),
        ]
        if graph.lengths is not None:
            parts += [graph.lengths.dtype.kind.encode(), graph.lengths.tobytes()]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:32]
