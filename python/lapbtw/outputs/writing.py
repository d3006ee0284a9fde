"""Writing a graph in any format."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from lapbtw.errors import InputError, quote
from lapbtw.inputs.formats import registry
from lapbtw.inputs.source import extension_of
from lapbtw.outputs.atomic import write_atomically
from lapbtw.outputs.formats import graph6, harwell_boeing, labelled, numbered, tables
from lapbtw.problem.graph import Graph
from lapbtw.problem.restatement import has_negative_weights


class Writer(NamedTuple):
    """The function that returns the text of one format, and what that text can hold."""

    write: Callable[[Graph], str]
    has_labels: bool = False
    has_weights: bool = True
    has_lengths: bool = False
    is_matrix: bool = False
    """Whether the text is read back as a matrix, of which by default only the pattern counts."""
    misread_labels: str = ""
    """A pattern found in the labels that the format holds, but that NetworkX reads wrongly."""


WRITERS = {
    "metis": Writer(numbered.write_metis),
    "lap": Writer(numbered.write_lap),
    "mtx": Writer(numbered.write_mtx, is_matrix=True),
    "hb": Writer(harwell_boeing.write_hb, is_matrix=True),
    "graphml": Writer(labelled.write_graphml, has_labels=True),
    "gml": Writer(labelled.write_gml, has_labels=True, misread_labels=r"\A(\(\)|\[\])\Z"),
    "dot": Writer(labelled.write_dot, has_labels=True),
    "pajek": Writer(labelled.write_pajek, has_labels=True, misread_labels=r"\\(\\|\Z)"),
    "dimacs": Writer(numbered.write_dimacs),
    "pace": Writer(numbered.write_pace, has_weights=False),
    "rnd": Writer(numbered.write_rnd, has_weights=False),
    "gra": Writer(numbered.write_gra, has_weights=False),
    "srflp": Writer(numbered.write_srflp, has_lengths=True),
    "graph6": Writer(graph6.write_graph6, has_weights=False),
    "sparse6": Writer(graph6.write_sparse6, has_weights=False),
    "csv": Writer(tables.write_csv, has_labels=True),
    "tsv": Writer(tables.write_tsv, has_labels=True),
    "edges": Writer(tables.write_edges, has_labels=True, misread_labels="#"),
    "matrix": Writer(tables.write_matrix, has_labels=True, is_matrix=True),
}
"""The formats that can be written, under the names that their readers have in `registry`."""


def output_format(path: str | os.PathLike[str], name: str | None) -> str:
    """Return the format that was named, or else that of the path's extension."""
    if os.fspath(path).lower().endswith(".zip"):
        raise InputError("cannot write zip; use .gz, .bz2 or .xz", os.fspath(path))
    name = name or registry.by_extension(extension_of(os.fspath(path)))
    if name is None:
        raise InputError("cannot tell the format to write; name it with --to", os.fspath(path))
    if name not in WRITERS:
        raise InputError(f"{name} files can be read, but not written; use csv or graphml")
    return name


def graph_text(graph: Graph, name: str) -> tuple[str, list[str]]:
    """Return the file's text, and notes for the command's user on what the format cannot keep."""
    writer, notes = WRITERS[name], []
    if graph.weighted and not writer.has_weights:
        if (graph.weights != 1).any():
            raise InputError(f"{name} files have no weights; drop them with --no-weights")
        graph = replace(graph, weighted=False)
    if not writer.has_labels and any(a != b for a, b in enumerate(graph.labels, start=1)):
        notes.append(f"{name} files have no labels; the vertices are numbered in their order")
    if has_negative_weights(graph):
        notes.append("some weights are negative, so read the file with --values signed")
    elif graph.weighted and writer.is_matrix:
        notes.append("a matrix's values count as weights only if it is read with --weights")
    labels = map(str, graph.labels) if writer.misread_labels else ()
    if odd := next(filter(re.compile(writer.misread_labels).search, labels), None):
        notes.append(f"NetworkX misreads labels such as {quote(odd)} in {name} files; use graphml")
    return writer.write(graph), notes + _notes_on_lengths(graph, name)


def _notes_on_lengths(graph: Graph, name: str) -> list[str]:
    if graph.lengths is None or (graph.lengths == 1).all():
        return []
    if not WRITERS[name].has_lengths:
        return [f"{name} files have no lengths, so they are lost; srflp keeps them"]
    if graph.lengths[0] and (graph.lengths == graph.lengths[0]).all():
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
