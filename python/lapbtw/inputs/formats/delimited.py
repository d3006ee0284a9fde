"""Tables of text: CSV, TSV and plain edge lists, holding an edge list or a matrix."""

from __future__ import annotations

from dataclasses import replace

from lapbtw.errors import InputError
from lapbtw.inputs.formats import number_square, numbered
from lapbtw.inputs.options import ReadOptions
from lapbtw.inputs.ratings import are_letters, ratings_remedy
from lapbtw.inputs.sheet import notations
from lapbtw.inputs.sheet.bare_matrix import bare_square
from lapbtw.inputs.sheet.corner import labelled_tables
from lapbtw.inputs.sheet.edge_list import edge_rows, first_rows
from lapbtw.inputs.sheet.header import find_header, known_header
from lapbtw.inputs.sheet.routings import refuse_routings
from lapbtw.inputs.sheet.sheet import Sheet
from lapbtw.inputs.source import Source
from lapbtw.inputs.table import bare_matrix, labelled_matrix
from lapbtw.inputs.table.edge_table import edge_columns, graph_of_texts
from lapbtw.inputs.table.grid import is_hollow
from lapbtw.inputs.table.readings import Doubt, Reading, chosen_graph, refusal
from lapbtw.problem.graph import Graph


def parse(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table of either kind."""
    if options.values == "ratings":
        return graph_of(Sheet.parse(source, options), options)
    quick = None if options.format == "matrix" else numbered.parse(source, options)
    if quick := quick or number_square.parse(source, options):
        return quick
    written = None if source.is_binary else notations.parse(source.text(), options)
    return graph_of(written or Sheet.parse(source, options), options)


def parse_edges(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to list edges."""
    return parse(source, replace(options, format="edges"))


def parse_matrix(source: Source, options: ReadOptions) -> Graph:
    """Return the graph of a table that is known to be a matrix."""
    return parse(source, replace(options, format="matrix"))


def graph_of(sheet: Sheet, options: ReadOptions) -> Graph:
    """Return the graph of the one reading that fits `sheet`, or raise `InputError`."""
    if options.values == "ratings":
        from lapbtw.inputs.sheet.rating_chart import rated_graph

        return rated_graph(sheet, options)
    refuse_routings(sheet, options)
    try:
        return _graph_of_numbers(sheet, options)
    except InputError as error:
        refuse_routings(sheet, options, error)
        if not are_letters([row[-1] for row in sheet.rows[1:] if not is_hollow(row[-1])]):
            raise
        raise InputError(f"{error.cause}; {ratings_remedy()}", error.file, error.line) from None


def _graph_of_numbers(sheet: Sheet, options: ReadOptions) -> Graph:
    matrix = edges = None
    if options.format == "matrix" or (options.format != "edges" and options.columns is None):
        matrix = _as_matrix(sheet, options)
    if options.format != "matrix" and not (matrix and matrix.is_confirmed):
        edges = _as_edges(sheet, options)
    return chosen_graph([reading for reading in (matrix, edges) if reading], sheet.lines[0])


def _as_matrix(sheet: Sheet, options: ReadOptions) -> Reading | None:
    if labelled := labelled_matrix.find(labelled_tables(sheet), options):
        return labelled
    try:
        square = bare_square(sheet, options)
    except Doubt as doubt:
        return refusal(doubt, is_confirmed=False)
    return None if square is None else bare_matrix.find(square, options)


def _as_edges(sheet: Sheet, options: ReadOptions) -> Reading:
    """Return the reading as edges, which the usual names of the ends confirm."""

    def graph() -> Graph:
        header = find_header(sheet, options)
        columns = edge_columns(first_rows(sheet, header, options), options)
        return graph_of_texts(edge_rows(sheet, header, columns), options)

    return Reading(graph, is_confirmed=known_header(sheet, options) is not None)
