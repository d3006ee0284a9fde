"""The arguments of every command that reads a graph."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, TypeAlias

from lapbtw.cli.console import report_notes, report_warnings
from lapbtw.errors import InputError
from lapbtw.inputs.formats.registry import FORMATS
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.reading import GraphFile
from lapbtw.inputs.source import STANDARD_STREAM
from lapbtw.inputs.weighing import REPEATS, VALUES
from lapbtw.problem.graph import Graph

if TYPE_CHECKING:
    from lapbtw.inputs.length_file import LengthFile

Reader: TypeAlias = Callable[[ReadOptions], Graph]


def add_graph_arguments(parser: argparse.ArgumentParser) -> argparse.Action:
    """Add ``FILE``, which is returned, and the options on how to read it."""
    file = parser.add_argument(
        "file", metavar="FILE", help="the graph; FILE#SHEET for one sheet, or - for standard input"
    )
    add_reading_options(parser).add_argument(
        "--index", type=int, metavar="K", help="take graph K, from 1, of a file of several"
    )
    return file


def add_reading_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the options that `reading_options` and `length_file` collect."""
    group = parser.add_argument_group("reading")
    add, switch = group.add_argument, argparse.BooleanOptionalAction
    add(
        "--format",
        choices=FORMATS,
        metavar="F",
        help=f"{', '.join(FORMATS)} (default: from content and extension)",
    )
    add(
        "--weights",
        action=switch,
        help="use the file's values as weights (default: yes, except for most matrices)",
    )
    add(
        "--values",
        choices=VALUES,
        help="weigh by size; by max d - d; with signs, "
        "so that negative values keep apart; "
        "or by the letters A, E, I, O, U, X",
    )
    add("--repeats", choices=REPEATS, help="count an unweighted edge each time that it is listed")
    add("--lengths", metavar="FILE", help="a table with each vertex and its length")
    add("--columns", metavar="U,V[,W]", help="a table's columns, by name or by number from 1")
    add_table_options(group)
    return group


def add_table_options(group: argparse._ArgumentGroup) -> None:
    """Add the options on how the text of a table is split into cells."""
    add, switch = group.add_argument, argparse.BooleanOptionalAction
    add("--encoding", metavar="NAME", help="the code page, if not UTF-8 or UTF-16; such as cp1252")
    add("--header", action=switch, help="whether a table's first row names its columns")
    add("--delimiter", metavar="C", help="the character between a table's cells, or 'tab'")
    add("--decimal", choices=(".", ","), metavar="MARK", help="a table's decimal mark: . or ,")


def delimiter_of(options: argparse.Namespace) -> str | None:
    """Return the character that ``--delimiter`` names, if it is given."""
    return "\t" if options.delimiter in ("tab", "\\t") else options.delimiter


def reading_options(options: argparse.Namespace) -> ReadOptions:
    """Return how the user wants files to be read."""
    columns = (
        None if options.columns is None else [name.strip() for name in options.columns.split(",")]
    )
    return ReadOptions(
        options.format,
        options.weights,
        options.encoding,
        columns,
        options.header,
        delimiter_of(options),
        options.decimal,
        options.values,
        options.repeats,
    )


def length_file(options: argparse.Namespace, *graph_files: str) -> LengthFile | None:
    """Open the file of ``--lengths``, if there is one."""
    if options.lengths is None:
        return None
    if options.lengths == STANDARD_STREAM and STANDARD_STREAM in graph_files:
        raise InputError("the graph and the lengths cannot both come from standard input")
    from lapbtw.inputs.length_file import LengthFile

    return LengthFile.open(options.lengths, reading_options(options))


def read_graph(options: argparse.Namespace, read: Reader | None = None) -> Graph:
    """Read the graph that the arguments name, with its lengths, and print any warning.

    `read` takes the place of the usual reading of the file.
    """
    lengths = length_file(options, options.file)
    reading = reading_options(options)
    graph = read(reading) if read else GraphFile.open(options.file, reading).select(options.index)
    report_warnings(graph.notes)
    if lengths is None:
        return graph
    measured = lengths.attach(graph)
    report_warnings(note for note in measured.notes if note not in graph.notes)
    return measured


def read_order_file(path: str, graph: Graph, options: argparse.Namespace) -> list[Hashable]:
    """Read an order of `graph`, and print the notes on it."""
    from lapbtw.inputs.order_file import read_order

    notes: list[str] = []
    order = read_order(path, graph, options.encoding, notes)
    report_notes(notes)
    return order
