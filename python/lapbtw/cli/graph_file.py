"""The arguments of every command that reads a graph."""

from __future__ import annotations

import argparse

from lapbtw.formats import FORMATS, read
from lapbtw.graph import Graph


def add_graph_arguments(parser: argparse.ArgumentParser) -> None:
    """Add ``FILE``, ``--format`` and ``--weights``."""
    parser.add_argument("file", metavar="FILE", help="the graph: a .lap or Matrix Market file")
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--format", choices=FORMATS, help="the format of FILE (default: from content or extension)"
    )
    group.add_argument(
        "--weights",
        action=argparse.BooleanOptionalAction,
        help="use the file's values as weights (default: yes for graphs, no for matrices)",
    )


def read_graph(options: argparse.Namespace) -> Graph:
    """Read the graph that those arguments name."""
    return read(options.file, format=options.format, weights=options.weights)
