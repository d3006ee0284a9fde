"""Writing a graph in any format."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
from dataclasses import replace

from lapbtw.errors import InputError
from lapbtw.inputs.formats import registry
from lapbtw.inputs.source import extension_of
from lapbtw.outputs.atomic import write_atomically
from lapbtw.problem.graph import Graph


def output_format(path: str | os.PathLike[str], name: str | None) -> str:
    """Return the format that was named, or else that of the path's extension."""
    if os.fspath(path).lower().endswith(".zip"):
        raise InputError("cannot write zip; use .gz, .bz2 or .xz", os.fspath(path))
    name = name or registry.by_extension(extension_of(os.fspath(path)))
    if name is None:
        raise InputError("cannot tell the format to write; name it with --to", os.fspath(path))
    _writable(name)
    return name


def _writable(name: str) -> registry.Format:
    if (entry := registry.named(name)).writer is None:
        raise InputError(f"{name} files can be read, but not written; use csv or graphml")
    return entry


def graph_text(graph: Graph, name: str) -> tuple[str, list[str]]:
    """Return the file's text, and notes on what the format cannot keep."""
    entry, notes = _writable(name), []
    if graph.weighted and not entry.has_weights:
        if (graph.weights != 1).any():
            raise InputError(f"{name} files have no weights; drop them with --no-weights")
        graph = replace(graph, weighted=False)
    is_numbered = len(graph.labels) == 0 or all(a == b for a, b in enumerate(graph.labels, start=1))
    if not entry.has_labels and not is_numbered:
        notes.append(f"{name} files have no labels; the vertices are numbered in their order")
    if graph.weighted and name in ("mtx", "hb", "matrix"):
        notes.append("a matrix's values count as weights only if it is read with --weights")
    return entry.write(graph), notes + _notes_on_lengths(graph, name)


def _notes_on_lengths(graph: Graph, name: str) -> list[str]:
    if graph.lengths is None or (graph.lengths == 1).all():
        return []
    if not registry.named(name).has_lengths:
        return [f"{name} files have no lengths, so they are lost; srflp keeps them"]
    if (graph.lengths == graph.lengths[0]).all():
        return [
            f"the lengths are all {graph.lengths[0]}, which lapbtw reads back as 1; "
            "give --lengths again for the same costs"
        ]
    return []


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Save `text`, compressed if the path's extension says so."""
    data = text.encode()
    for extension, module in ((".gz", gzip), (".bz2", bz2), (".xz", lzma)):
        if os.fspath(path).lower().endswith(extension):
            data = module.compress(data)
    write_atomically(path, data)
